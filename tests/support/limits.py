"""The catamaran under other rule sets, with just the signals that a test names."""

from tests.support.ships import changed_ship
from tests.support.watch import Bench

AT_SEA = {"mode.sea": 1}


def ship_with(folder, rules, signals=(), change=lambda ship: None, **tables):
    """Each of `tables` is merged into the ship file's table of that name; `figures` go under [rules]."""

    def rig(ship):
        points = [{"signal": name, "topic": name} for name in dict.fromkeys([*AT_SEA, *signals])]
        ship["sources"] = [{"id": "plc", "protocol": "mqtt", "host": "127.0.0.1", "points": points}]
        ship["ship"]["rules"], ship["doors"], ship["duties"] = list(rules), [], {}
        ship["tanks"][2]["contents"] = "Sewage"
        for key, table in tables.items():
            key = "rules" if key == "figures" else key
            ship[key] = ship.get(key, {}) | table
        change(ship)

    return changed_ship(folder, rig)


def bench_with(folder, rules, values, computes=False, **tables):
    return Bench(ship_with(folder, rules, values, **tables), AT_SEA | values, computes=computes)


def limit(bench, limit_id):
    (found,) = (each for each in bench.state["limits"] if each["id"] == limit_id)
    return found


def status(bench, limit_id):
    return limit(bench, limit_id)["status"]
