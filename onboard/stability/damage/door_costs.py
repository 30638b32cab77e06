"""Which cases each open door costs her."""

from collections.abc import Callable, Iterator, Sequence

from config.ship import Ship
from onboard.stability.criteria.criterion import Status
from onboard.stability.damage.results import DamageCase, DoorCost

_WORST_FIRST = ("fail", "not-assessed", "pass")

Verdicts = Callable[[str, frozenset[str]], Status]
"""Of the case with this id, with these doors open."""


def costs(ship: Ship, doors: frozenset[str], cases: Sequence[DamageCase], verdict: Verdicts) -> Iterator[DoorCost]:
    ways = {door.id: set(door.between or ()) for door in ship.doors if door.id in doors}
    passed = {
        case.id: [door for door, way in ways.items() if way & set(case.flooded) - set(case.breached)] for case in cases
    }
    blamed = {case.id: _blamed(case.id, passed[case.id], doors, verdict) for case in cases}
    for door, way in ways.items():
        lost = tuple(case.id for case in cases if door in blamed[case.id])
        unknown = sum(
            case.verdict == "not-assessed" and case.id not in lost for case in cases if door in passed[case.id]
        )
        if not way or (not lost and (unknown or all(case.verdict == "not-assessed" for case in cases))):
            text = f"{door} open: what it costs after damage is not assessed"
            yield DoorCost(door=door, lost=None, cases=len(cases), text=text)
            continue
        text = f"{len(lost)} of {len(cases)} damage cases {'is' if len(lost) == 1 else 'are'} no longer survived"
        text += f", and {unknown} more not assessed" * bool(unknown)
        yield DoorCost(door=door, lost=lost, cases=len(cases), text=f"{door} open: {text}")


def _blamed(case: str, passed: list[str], doors: frozenset[str], verdict: Verdicts) -> list[str]:
    """Those whose shutting helps, or that lose the case alone. Failing that, all that the water passes."""

    def grade(open_doors: frozenset[str]) -> int:
        return _WORST_FIRST.index(verdict(case, open_doors))

    if not passed or (now := grade(doors)) >= (shut := grade(frozenset())):
        return []
    return [door for door in passed if grade(doors - {door}) > now or grade(frozenset([door])) < shut] or passed
