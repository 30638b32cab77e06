"""A key's fingerprint, as people copy it."""

import re

from config.errors import InputError


def as_fingerprint(given: str) -> str:
    """In groups of four, whatever its case and spacing."""
    digits = re.sub(r"[\s:-]", "", given.lower())
    if not re.fullmatch("[0-9a-f]{32}", digits):
        raise InputError(f"expected a fingerprint of 32 hexadecimal digits, found {given[:80]!r}")
    return "-".join(digits[at : at + 4] for at in range(0, 32, 4))
