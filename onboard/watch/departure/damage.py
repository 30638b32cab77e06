"""What the departure check says of damage stability, and of water that is in her already."""

from collections.abc import Iterator, Mapping
from typing import Any

from config import words
from onboard.stability.criteria.criterion import Status
from onboard.watch.flooding.compartments import Compartments

_MOST_NAMED = 6


def damage_remarks(damage: Mapping[str, Any], compartments: Compartments) -> Iterator[tuple[Status, str]]:
    """None for a dry ship whose rules bring no cases: what is not judged earns no pass."""
    if wet := compartments.wet:
        yield "fail", f"There is water in {words.few(wet, _MOST_NAMED)}."
    if wet or not damage["required"]:
        return
    arrival, now = damage["arrival"], _said(damage, damage)
    if arrival is None or (arrival["verdict"] != "pass" and _said(arrival, damage) == now):
        yield damage["verdict"], now
    elif damage["verdict"] == arrival["verdict"] == "pass":
        yield "pass", f"{now.removesuffix('.')}, on departure and on arrival."
    else:
        yield damage["verdict"], f"On departure: {now}"
        yield arrival["verdict"], f"On arrival: {_said(arrival, damage)}"
    if damage["method"] == "booklet":
        yield "pass", "She is known by her booklet, so no damage is computed."


def _said(found: Mapping[str, Any], damage: Mapping[str, Any]) -> str:
    survived = f"All {found['cases']} cases are survived" if found["cases"] != 1 else "Her one case is survived"
    survived = survived if damage["method"] == "hull" else "She is within her limit curve"
    if found["verdict"] == "pass":
        return f"{survived}."
    if (shut := found["doors_shut"]) is None:
        return str(found["reason"])
    if shut["verdict"] != "pass":
        return str(found["reason"] if found["verdict"] == "fail" and shut["verdict"] != "fail" else shut["reason"])
    costs = "".join(f"{cost['text']}. " for cost in found["door_costs"] if cost["lost"])
    return f"{costs}{survived} only once these are secured: {words.few(damage['open_doors'], _MOST_NAMED)}."
