"""The working ship that `onboard init` writes, for a user to make their own."""

from collections.abc import Iterator
from pathlib import Path

from config.errors import InputError
from config.files import absence, read_bytes, replacing
from config.json_schema import ship_schema_text
from config.ship_file import ShipFile

_FOLDER = Path(__file__).parent / "ships" / "starter"
_HER_NAME, _SCHEMA = "Example Ferry", "ship.schema.json"


def write_starter(folder: Path) -> list[str]:
    """The names of the files. Nothing is written if any is there already."""
    sources = sorted(each for each in _FOLDER.rglob("*") if each.is_file())
    contents = {str(each.relative_to(_FOLDER)): each.read_bytes() for each in sources}
    contents[_SCHEMA] = ship_schema_text().encode()
    try:
        for name in ("ship.toml", *contents):
            if (folder / name).exists() or (folder / name).is_symlink():
                raise InputError(f"{folder / name} is there already, and nothing was written; name another folder")
        for name in contents:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be made a folder: {error.strerror}") from error
    for name, content in contents.items():
        with replacing(folder / name) as file:
            file.write(content)
    return list(contents)


def leftovers(file: ShipFile) -> Iterator[str]:
    """The invented tables that a ship with another name is still judged by."""
    ship = file.ship
    if ship.ship.name == _HER_NAME or not file.has(_SCHEMA):
        return
    invented = {each.read_bytes() for each in _FOLDER.rglob("*.csv")}
    names = {f"booklet.{key}": name for key, name in ship.booklet.files.items()}
    names |= {f"tanks[{tank.id}].table": tank.table for tank in ship.tanks if tank.table}
    for key, name in names.items():
        path = file.beside(name)
        if not absence(path) and path.stat().st_size in map(len, invented) and read_bytes(path) in invented:
            yield f"{key}: {name} is still the invented table that `onboard init` wrote"
