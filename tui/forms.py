"""What an officer can enter, and the command that each form becomes."""

import re
from pathlib import Path
from urllib.parse import quote

from config import state_words
from config.condition import read_condition_rows
from config.errors import InputError
from config.units import KNOT_M_S
from tui import look, tanks
from tui.form import FIND, PIN, Fields, Form, Order, filled, refusal
from tui.log_forms import masters_name
from tui.panel import State
from tui.typed import AMOUNTS, amount, number

_NAME = {"author": "Your name (optional)"}
_IN_SIGHT = 10


def mode(state: State) -> Form:
    choices = {"sea": "At sea", "harbour": "In harbour"}
    return Form("Set the mode", choices, _NAME, lambda choice, fields: [("mode", {"mode": choice, **_signed(fields)})])


def opening(state: State) -> Form:
    choices = {
        f"{door_id} {standing}": f"{standing.upper():<8}{door_id} {door['name']}"  # Where no long name can cut it off.
        for door_id, door in sorted(state["doors"].items(), key=lambda pair: pair[1]["state"] == "secured")
        if door["confirmed_by_officer"]
        for standing in ("secured", "open")
    }
    if not choices:
        raise InputError("Every opening has indicators; there is none to confirm")

    def order(choice: str, fields: Fields) -> list[Order]:
        door_id, standing = choice.split()
        return [(f"doors/{door_id}/confirm", {"secured": standing == "secured", **_signed(fields)})]

    return Form("Confirm an opening that has no indicator", choices, {**_finder(choices), **_NAME}, order)


def authorisation(state: State) -> Form:
    choices = {
        door_id: f"{door_id} {look.shortened(door['name'], 36)}: {state_words.door_remark(door) or door['state']}"
        for door_id, door in state["doors"].items()
        if door["may_be_authorised"]
    }
    labels = {"minutes": "For how many minutes (0 withdraws it)", "reason": "Reason", "author": "The master's name"}
    labels |= {PIN: "The master's PIN"} if state["crew"] else {}

    def order(choice: str, fields: Fields) -> list[Order]:
        minutes = number(fields["minutes"], "minutes")
        if not fields["author"]:
            raise refusal("author", "Expected the master's name")
        return [(f"doors/{choice}/authorise", {**filled(fields, "reason", "author", PIN), "minutes": minutes})]

    return Form("Authorise a watertight door to stand open", choices, labels, order, values=masters_name(state))


def weather(state: State) -> Form:
    labels = {"height": "Significant wave height in metres", "wind": "Wind in m/s, or in knots as '25 kn'"}

    def order(choice: str, fields: Fields) -> list[Order]:
        orders: list[Order] = []
        if fields["height"]:
            height_m = number(fields["height"].removesuffix("m").strip(), "height")
            orders.append(("wave-height", {"wave_height_m": height_m, **_signed(fields)}))
        if typed := fields["wind"].lower():
            figure = re.sub(r"\s*(kn|kts?|knots|m/s)$", "", typed)
            wind_m_s = number(figure, "wind") * (KNOT_M_S if "k" in typed else 1)
            orders.append(("wind", {"wind_m_s": round(wind_m_s, 2), **_signed(fields)}))
        if not orders:
            raise refusal("height", "Expected the wave height, the wind or both")
        return orders

    aliases = {"wave_height_m": "height", "wind_m_s": "wind"}
    return Form("Enter the wave height or wind", {}, {**labels, **_NAME}, order, aliases=aliases)


def alarm_test(state: State) -> Form:
    def order(choice: str, fields: Fields) -> list[Order]:
        return [("alerts/test", {"priority": choice, **_signed(fields)})]

    choices = {"alarm": "Alarm", "warning": "Warning", "emergency": "Emergency alarm"}
    return Form("Test the alarm on every terminal", choices, _NAME, order)


def loading(state: State) -> Form:
    labels = {"file": "Condition file, CSV or XLSX", "density": "Water density in t/m³ (empty for 1.025; inland 1)"}

    def order(choice: str, fields: Fields) -> list[Order]:
        if not fields["file"]:
            raise refusal("file", "Expected the name of a file")
        path = Path(fields["file"]).expanduser()
        lpp_m = (state.get("plan") or {}).get("lpp_m")
        rows = [row.model_dump(exclude_none=True) for row in read_condition_rows(path, lpp_m).values()]
        density = number(fields["density"], "density") if fields["density"] else None
        return [("loading", {"name": path.stem, "rows": rows, "water_density_t_m3": density, **_signed(fields)})]

    aliases = {"water_density_t_m3": "density", "": "file"}
    return Form("Enter a loading condition", {}, {**labels, **_NAME}, order, aliases=aliases)


def sounding(state: State) -> Form:
    if not state["tanks"]:
        raise InputError("The ship file lists no tanks")
    width = max(map(len, state["tanks"]))
    choices = {
        tank_id: f"{tank_id:<{width}} {tanks.level(tank):>7}  {tanks.origin(tank).plain}"
        for tank_id, tank in sorted(state["tanks"].items(), key=lambda pair: not pair[1]["needs_sounding"])
    }

    def order(tank_id: str, fields: Fields) -> list[Order]:
        if fields["level"].casefold() == "gauge":
            return [(f"tanks/{quote(tank_id)}/release", _signed(fields))]
        return [(f"tanks/{quote(tank_id)}/override", {**amount(fields["level"], "level"), **_signed(fields)})]

    level = "Level: 0.62 m, 0.4 m ullage, 45 %, 3 m3 or 2.5 t; or 'gauge' to go back"
    labels = {**_finder(choices), "level": level, **_NAME}
    return Form("Sound a tank", choices, labels, order, aliases=dict.fromkeys(AMOUNTS, "level"))


def ship_time(state: State) -> Form:
    def order(_: str, fields: Fields) -> list[Order]:
        return [("ship-time", {"zone": fields["zone"] or None, **_signed(fields)})]

    labels = {"zone": "Zone, such as Europe/Oslo or +02:00 (empty for none)", **_NAME}
    return Form("Set ship's time", {}, labels, order, values={"zone": (state["ship_time"] or {}).get("zone", "")})


def _finder(choices: Fields) -> dict[str, str]:
    return {FIND: "Type to find"} if len(choices) > _IN_SIGHT else {}


def _signed(fields: Fields) -> dict[str, str]:
    return filled(fields, "author")
