"""How large a user's files may be. `docs/tables.md` states the same figures."""

MB = 1_000_000

TEXT_BYTES = 5 * MB
"""A ship file, or any other that is read as text."""
TABLE_BYTES, TABLE_ROWS, COLUMNS = 20 * MB, 100_000, 500
CONDITION_ROWS = 10_000
UNPACKED_BYTES, SHEET_CELLS = 100 * MB, 1_000_000
RECORDING_BYTES, RECORDING_ROWS = 4000 * MB, 50_000_000
MESH_BYTES, TRIANGLES = 300 * MB, 2_000_000
