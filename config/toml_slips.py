"""Parses TOML that was typed by hand, and says in a user's words what is wrong with it."""

import re
import tomllib
from pathlib import Path
from typing import Any

from config.errors import InputError

_MOST_SLIPS = 20
_PAIR = r"\s*[\w.-]+\s*=\s*"
_HINTS = {
    r"^[^#\"]*[“”„\u2018’]": 'use straight quotes, as in "text"',
    rf'^{_PAIR}"[^"]*\\': "write a path with / and not \\",
    rf"^{_PAIR}\d\d?[./]\d\d?[./]\d+": "write a date as 2027-01-31",
    rf"^{_PAIR}-?\d+,\d": "write a number with a decimal point, and no thousands separator",
    rf"^{_PAIR}-?(\.\d|\d+\.(\s|$))": "write a digit on each side of the decimal point",
    rf"^{_PAIR}-?[\d.]+\s+[^#\s]": "write the number alone, in the unit that its key ends in",
    rf"^{_PAIR}(True|False|TRUE|FALSE|[Yy]es|[Nn]o)\s*(#|$)": "write true or false",
    rf"^{_PAIR}[^\W\d]": 'put text in quotes, as in "text"',
    rf"^{_PAIR}(#|$)": "give it a value, or delete the line",
}


def parsed(path: Path, text: str) -> tuple[str, dict[str, Any]]:
    """With the text that was parsed. Raises InputError for each line that cannot be."""
    try:
        return text, tomllib.loads(text)
    except (ValueError, RecursionError):
        lines = re.sub("[\xa0\u202f]", " ", text).split("\n")  # As text from a web page has.
    slips: list[str] = []
    while len(slips) < _MOST_SLIPS:
        try:
            given = tomllib.loads(text := "\n".join(lines))
        except (ValueError, RecursionError) as error:
            if not (found := re.search(r"at line (\d+)", str(error))):
                slips.append(f"{path}: not valid TOML: {error}")
                break
            line = lines[at := int(found[1]) - 1]
            slips.append(f"{path}, line {found[1]}: not valid TOML: {error}{_hint(line, str(error))}")
            if not _stands_alone(lines, at):
                break
            lines[at] = ""
        else:
            if not slips:
                return text, given
            break
    raise InputError("\n".join(slips))


def _hint(line: str, error: str) -> str:
    if error.startswith(("Cannot overwrite", "Cannot declare")):
        return "; it is given twice"
    return next((f"; {hint}" for pattern, hint in _HINTS.items() if re.search(pattern, line)), "")


def _stands_alone(lines: list[str], at: int) -> bool:
    """Whether what follows can be judged without this line, as it cannot after a list that is left open."""
    line = lines[at]
    if not re.match(_PAIR, line) or line.count("[") != line.count("]") or re.search("\"{3}|'{3}", line):
        return False
    try:
        tomllib.loads("\n".join(lines[:at]))
    except (ValueError, RecursionError):
        return False
    return True
