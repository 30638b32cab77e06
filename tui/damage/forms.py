"""What an officer enters about flooding, real or for exercise."""

import re
from collections.abc import Collection, Mapping
from urllib.parse import quote

from config.errors import InputError, suggestion
from tui.form import Fields, Form, Order, Ticks, filled, refusal, ticked
from tui.panel import State
from tui.typed import number

_NAME = {"author": "Your name (optional)"}


def mark(state: State) -> Form:
    spaces = _spaces(state)

    def order(_: str, fields: Fields) -> list[Order]:
        return [("flooding/mark", {"spaces": _chosen(spaces, fields), **filled(fields, "author")})]

    notes = ["For REAL flooding: it is logged, and withdraws her stability verdict. To try a damage, press Esc and e."]
    asked = {**_space_fields(spaces, state["flooding"]["marked"]), **_NAME}
    return Form("Mark the spaces that are open to the sea", {}, asked, order, notes)


def exercise(state: State) -> Form:
    spaces, running = _spaces(state), state["flooding"]["exercise"] or {"spaces": [], "open_doors": []}
    doors = {door_id: door["name"] for door_id, door in state["doors"].items() if door["kind"] == "watertight-door"}

    def order(_: str, fields: Fields) -> list[Order]:
        if not (chosen := _chosen(spaces, fields)):
            raise refusal("spaces", "Tick or type at least one space")
        opened = [door for door, is_open in zip(doors, ticked(fields.get("doors", "")), strict=True) if is_open]
        return [("flooding/exercise", {"spaces": chosen, "open_doors": opened, **filled(fields, "author")})]

    asked = _space_fields(spaces, running["spaces"])
    if doors:
        labels = [_label(door_id, name) for door_id, name in doors.items()]
        supposed = [door_id in running["open_doors"] for door_id in doors]
        asked["doors"] = Ticks("Doors supposed open, besides those that are", labels, supposed)
    notes = ["Nothing live changes, and no alarm sounds. It is logged as an exercise."]
    return Form("EXERCISE: suppose these spaces open to the sea", {}, {**asked, **_NAME}, order, notes)


def sounding(state: State) -> Form:
    followed = state["flooding"]["compartments"]
    sources = {name: each["source"] for name, each in followed.items()}
    listed = sorted(_plan(state)["compartments"], key=lambda each: each["id"] not in followed)
    choices = {each["id"]: _label(each["id"], each["name"]) for each in listed if sources.get(each["id"]) != "sensor"}
    if not choices:
        raise InputError("No compartment needs sounding by hand")

    def order(name: str, fields: Fields) -> list[Order]:
        level_m = number(fields["level_m"].removesuffix("m").strip(), "level_m")
        return [(f"compartments/{quote(name)}/sound", {"level_m": level_m, **filled(fields, "author")})]

    asked = {"level_m": "Depth of water in metres, above its lowest point; 0 if it is dry", **_NAME}
    return Form("Sound a compartment", choices, asked, order)


def _plan(state: State) -> State:
    plan: State | None = state["plan"]
    if not plan:
        raise InputError("The ship's description has not come yet; try again")
    return plan


def _spaces(state: State) -> dict[str, str]:
    plan = _plan(state)
    if not (spaces := {each["id"]: each["name"] for each in (*plan["compartments"], *plan["tanks"])}):
        raise InputError("The ship file lists no compartments or tanks")
    return spaces


def _label(name: str, said: str) -> str:
    return name if said == name else f"{name}  {said}"


def _space_fields(spaces: Mapping[str, str], already: Collection[str]) -> dict[str, str | Ticks]:
    labels = [_label(name, said) for name, said in spaces.items()]
    return {
        "spaces": "Type their ids, with spaces or commas between",
        "ticks": Ticks("Or tick them", labels, [name in already for name in spaces]),
    }


def _chosen(spaces: Mapping[str, str], fields: Fields) -> list[str]:
    spelt = {name.casefold(): name for name in spaces}
    chosen = [name for name, is_ticked in zip(spaces, ticked(fields["ticks"]), strict=True) if is_ticked]
    for word in filter(None, re.split(r"[\s,]+", fields["spaces"])):
        if word.casefold() not in spelt:
            raise refusal("spaces", f"There is no '{word}'; {suggestion(word, spaces)}")
        chosen.append(spelt[word.casefold()])
    return chosen
