"""The units that a table's figures may be given in."""

import math
import re
import unicodedata

_FT, _LB, _LT = 0.3048, 0.45359237e-3, 1.0160469088

_UNITS: dict[str, dict[str, float]] = {
    "length": {
        "m|metre|metres|meter|meters|м": 1,
        "cm|centimetres|centimeters|см": 0.01,
        "mm|millimetres|millimeters|мм": 0.001,
    }
    | {"ft|foot|feet": _FT, "in|inch|inches": _FT / 12},
    "mass": {"t|mt|te|tonne|tonnes|metric tons|metric ton|т": 1, "kg|kgs|kilograms|kilogrammes|kilos|кг": 0.001}
    | {"lt|long ton|long tons": _LT, "st|short ton|short tons": 2000 * _LB, "lb|lbs|pounds": _LB},
    "area": {"m2|sq m|sqm|м2": 1, "ft2|sq ft": _FT**2},
    "volume": {"m3|cu m|cbm|м3": 1, "l|ltr|litre|litres|liter|liters|л": 0.001}
    | {"ft3|cu ft": _FT**3, "us gal": 3.785411784e-3, "imp gal": 4.54609e-3, "bbl": 0.158987294928},
    "inertia": {"m4|м4": 1, "ft4": _FT**4},
    "moment": {"tm|t m|mt|m t|mt m|tonne m|тм|т м": 1, "kgm|kg m": 0.001, "ft lt|lt ft": _FT * _LT},
    "density": {"t m3|mt m3|g cm3|kg l|kg dm3|т м3": 1, "kg m3|кг м3": 0.001, "lb ft3": _LB / _FT**3},
    "immersion": {"t cm|mt cm|т см": 1, "t m": 0.01, "lt in": _LT / 2.54},
    "trimming": {"tm cm|t m cm|mt cm|m t cm|mt m cm|тм см|т м см": 1, "tm m|t m m": 0.01}
    | {"ft lt in|lt ft in": _FT * _LT / 2.54},
    "angle": {"deg|degree|degrees|град": 1, "rad": 180 / math.pi},
    "share": {"pct|percent|per cent": 1},
    "number": {"no|nos|pcs|persons|pax|units": 1},
    "time": {"utc|z|gmt": 1},
}
_FACTORS = {
    quantity: {name: factor for names, factor in units.items() for name in names.split("|")}
    for quantity, units in _UNITS.items()
}
_BY_ENDING = {
    "_t_m3": "density",
    "_tm_cm": "trimming",
    "_t_cm": "immersion",
    "_tm": "moment",
    "_m": "length",
    "_t": "mass",
    "_m2": "area",
    "_m3": "volume",
    "_m4": "inertia",
    "_deg": "angle",
    "_pct": "share",
    "count": "number",
    "time": "time",
}
_IMPERIAL = re.compile(r"\b(ft\d?|f[eo]+t|in|inch|inches|[ls]t|lbs?|pounds|long|short|gal)\b")

SCALED = ("length", "mass", "area", "volume", "inertia", "moment", "density", "immersion", "trimming")
"""The quantities that have both metric and imperial units."""


def folded(text: str) -> str:
    """'Mass (t)' and 'MASS_T' are both 'mass t'."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).casefold().replace("^", "")
    text = text.replace("%", " pct ").replace("°", " deg ").replace("+", " + ")
    return " ".join(re.findall(r"(?:(?<!\w)-(?=\d))?(?:[^\W_]|(?<=\d)[.,](?=\d))+|[+#]", text))


def quantity_of(column: str) -> str | None:
    """A column's name ends in its unit."""
    return next((quantity for ending, quantity in _BY_ENDING.items() if column.endswith(ending)), None)


def stem_of(column: str) -> str:
    """Its name without the unit."""
    return folded(
        next((column.removesuffix(end) for end in _BY_ENDING if end[0] == "_" and column.endswith(end)), column)
    )


def factor_of(unit: str, quantity: str | None) -> float | None:
    """To the unit that onboard works in; None if it is no unit of this quantity."""
    return _FACTORS.get(quantity or "", {}).get(folded(unit))


def quantities_in(unit: str) -> list[str]:
    return [quantity for quantity, factors in _FACTORS.items() if folded(unit) in factors]


def is_imperial(unit: str) -> bool:
    return bool(_IMPERIAL.search(folded(unit)))


def expected_units(quantity: str | None) -> str:
    names = [names.split("|")[0] for names in _UNITS.get(quantity or "", {})]
    return f"expected {', '.join(names).replace('pct', '%')}" if names else "expected none"
