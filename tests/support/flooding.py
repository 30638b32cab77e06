"""A watch that has its damage jobs answered, and a box whose few cases are soon worked out.

The box is 60 × 12 × 5 m at 2 m draught, in six compartments of 10 m. She survives any one of them.
With the door between the aftermost two open, she has 40 m of buoyancy whose centre is 10 m from her weight,
and two cases sink her.
"""

from functools import cache

from config.condition import LoadRow
from onboard.service.surveys import Surveys
from onboard.watch.departure.orders import ApplyDraft, Declaration
from tests.support.damage import door, row_of_spaces, subdivided_box, tank
from tests.support.ships import box_load
from tests.support.watch import Bench

CARGO = box_load(2.0, 3.0)
DRY = {"mode.sea": 0, "door.WT.closed": 1, "door.RAMP.closed": 1, "tank.WB.fill": 0} | {
    f"compartment.C{number}.level": 0 for number in (1, 2, 3)
}
COST = "WT open: 2 of 6 damage cases are no longer survived"
_CASES = [{"id": f"C{number}", "flooded": [f"C{number}"]} for number in range(1, 7)]
surveys_of = cache(Surveys)


def flooding_box(folder, wired=True, leaks=False, **tables):
    """Without wires, an officer confirms her doors."""
    indicators = {"indicators": ["closed"] if wired else []}
    points = [
        {"signal": name, "table": "input", "address": 2 * at, "type": "float32"}
        if name.endswith(("fill", "level"))
        else {"signal": name, "table": "discrete", "address": at}
        for at, name in enumerate([*DRY, *["door.WT.leak"] * leaks])
    ]
    watertight = door("WT", "C1", "C2") | indicators | ({"indicators": ["closed", "leak"]} if leaks else {})
    given = {
        "doors": [watertight, {"id": "RAMP", "kind": "shell-door"} | indicators],
        "tanks": [tank("WB", 32, 38, -2, 2, 0, 2)],
        "downflooding": [{"id": "VENT", "point": [30.0, 5.0, 8.0]}],
        "damage": {"persons": 100, "lifeboat_persons": 100, "cases": _CASES},
        "sources": [{"id": "plc", "protocol": "modbus-tcp", "host": "127.0.0.1", "points": points}] * wired,
    }
    ship = {"rules": ["is-general", "a265"]} | tables.pop("ship", {})
    return subdivided_box(folder, row_of_spaces(*range(0, 61, 10)), ship=ship, **(given | tables))


def draft(cargo=CARGO):
    return {"name": "voyage", "rows": [cargo | {"consumed_t": 0.0}], "crew": 8}


class DamageBench(Bench):
    surveys = True
    """Without it, the jobs wait."""

    def __init__(self, ship, values=DRY, **more):
        self.jobs = []
        super().__init__(ship, values, **more)

    def set(self, values):
        super().set(values)
        while self.surveys and (wanted := self.watch.damage.wanted):
            lane, job = next(iter(wanted.items()))
            self.jobs.append(job)
            self.watch.damage.accept(lane, surveys_of(self.model).answer(job))
            self.do(None)

    def order(self, command):
        self.do(command)
        self.set({})
        return self

    def apply(self, cargo=CARGO):
        return self.order(ApplyDraft("Mate", Declaration("voyage", (LoadRow(**draft(cargo)["rows"][0]),), crew=8)))

    def again(self, values=None):
        """After a restart."""
        return DamageBench(self.ship, self.values | (values or {}), entries=self.entries, start=self.now.utc)

    def item(self):
        items = self.state["departure"]["items"]
        return next(((each["status"], each["text"]) for each in items if each["id"] == "damage"), None)
