"""The ship that `onboard init` writes, and the edits that a user makes to her."""

import re

from config.starter import write_starter


def starter(folder, *, wired=False):
    write_starter(folder)
    path = folder / "ship.toml"
    if wired:
        path.write_text(re.sub(r"(?m)^#(?=[^ :\n]|  \{)", "", path.read_text()))
    return path


def edit(path, old, new):
    """Gives the line on which it stood."""
    text = path.read_text()
    path.write_text(text.replace(old, new, 1))
    return text[: text.index(old)].count("\n") + 1


def recast(path, change, *columns):
    """Every figure of these columns of a CSV file."""
    header, *rows = (line.split(",") for line in path.read_text().splitlines())
    rows = [
        [f"{change(float(c)):.8g}" if h in columns else c for h, c in zip(header, row, strict=True)] for row in rows
    ]
    path.write_text("".join(",".join(row) + "\n" for row in (header, *rows)))
