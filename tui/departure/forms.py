"""The forms of the departure check."""

import base64
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from config import words
from config.errors import InputError
from config.files import file_and_part
from tui import look, typed
from tui.departure.panels import worst_first
from tui.errands import PRINT
from tui.form import PIN, Fields, Form, Order, filled, refusal
from tui.log_forms import masters_name
from tui.panel import State

_NAME = {"author": "Your name (optional)"}
_LARGEST_BYTES = 2 * 2**20


def start(conditions: State, begin: Callable[[State], None]) -> Form:
    drafts = {"last": conditions["last"]} | {str(at): each["draft"] for at, each in enumerate(conditions["saved"])}
    choices = {"last": f"The last loading: {conditions['last']['name']}", "file": "A spreadsheet"}
    for at, each in enumerate(conditions["saved"]):
        choices[str(at)] = f"{'From the booklet' if each['source'] == 'booklet' else 'Saved'}: {each['name']}"

    own = {each["name"]: each["name"] for each in conditions["saved"] if each["source"] != "booklet"}
    choices |= {"delete": "Delete a saved one"} if own else {}

    def deleted(name: str, answers: Fields) -> list[Order]:
        return [("departure/conditions/remove", {"name": name, **filled(answers, "author")})]

    def imported(_: str, answers: Fields) -> list[Order]:
        return [("departure/import", _upload(answers["file"]))]

    def order(choice: str, _: Fields) -> list[Order] | Form:
        if choice == "file":
            labels, blamed = {"file": "Condition file, CSV or XLSX"}, {"": "file"}
            return Form("A spreadsheet", {}, labels, imported, aliases=blamed, then=lambda got: begin(got["draft"]))
        if choice == "delete":
            return Form("Delete a saved loading", own, _NAME, deleted)
        begin(drafts[choice])
        return []

    return Form("Start the loading from", choices, {}, order)


def _upload(name: str) -> dict[str, Any]:
    try:
        path, _ = file_and_part(named := Path(name).expanduser())
        if not path.is_file():
            raise refusal("file", "There is no such file")
        if path.stat().st_size > _LARGEST_BYTES:
            raise refusal("file", "Expected a file of up to 2 MB")
        return {"filename": named.name, "content_base64": base64.b64encode(path.read_bytes()).decode()}
    except (OSError, RuntimeError) as error:
        raise refusal("file", f"It cannot be read: {error}") from error


def weight(add: Callable[[dict[str, Any]], None]) -> Form:
    labels = {
        "item": "What it is",
        "mass_t": "Tonnes",
        "lcg_m": "Metres forward of the aft perpendicular",
        "side": "Metres off the centreline, such as 2 port (empty for none)",
        "vcg_m": "Metres from the keel up to its centre of gravity",
    }

    def order(_: str, answers: Fields) -> list[Order]:
        if not answers["item"]:
            raise refusal("item", "Expected a name for it")
        figures = {key: typed.number(answers[key], key) for key in ("mass_t", "lcg_m", "vcg_m")}
        add({"item": answers["item"], **figures, "tcg_m": 0.0 - typed.sided(answers["side"] or "0", "side")})
        return []

    return Form("Add a weight that has no place of its own", {}, labels, order)


def marks(state: State) -> Form:
    labels = {
        "aft_m": "Aft, in metres",
        "fwd_m": "Forward",
        "port_m": "Amidships to port",
        "starboard_m": "Amidships to starboard",
        "heel_deg": "Or the list in degrees, such as 1.5 port",
    }

    def order(_: str, answers: Fields) -> list[Order]:
        read = {
            key: typed.sided(text, key) if key == "heel_deg" else typed.number(text.removesuffix("m").strip(), key)
            for key, text in filled(answers, *labels).items()
        }
        if not read and not are_read:
            raise refusal("aft_m", "Expected the draughts as read")
        return [("departure/marks" if read else "departure/marks/withdraw", {**read, **filled(answers, "author")})]

    are_read = state["departure"]["draughts"]["source"] == "marks"
    notes = ["Leave all empty to withdraw the marks that were read."] if are_read else []
    return Form("Read the draught marks", {}, {**labels, **_NAME}, order, notes)


def sign(present: Callable[[], State]) -> Form:
    """It signs what it shows. Should that change, it says so, and Enter shows the new check with what was typed."""
    state = present()
    check = state["departure"]
    if check["computing"]:
        raise InputError("The new loading is being computed; sign when its result is shown")
    if not any(member["role"] == "master" for member in state["crew"]):
        raise InputError("No master is registered to sign; begin with `onboard crew add NAME --role master`")
    wanting = [item for item in worst_first(check["items"]) if item["status"] != "pass"]
    notes = [", ".join(f"{look.mark(item['status'])} {item['title']}" for item in wanting)] if wanting else []
    notes += [f"! {caution}" for caution in check["cautions"]]
    notes += [item["text"] for item in check["items"] if item["id"] == "persons" and item["status"] == "pass"]
    labels = {} if check["ready"] else {"reason": "Why she sails all the same; this goes in the logbook"}
    master = masters_name(state)
    labels |= ({} if master else {"author": "The master's name"}) | {
        PIN: f"PIN of {master.get('author', 'the master')}"
    }

    def lapsed(now: State | None) -> str:
        if now is None:
            return "Without a connection the check is not known. What you typed is kept."
        is_same = now["departure"]["seen"] == check["seen"] and not now["departure"]["computing"]
        return "" if is_same else "The check has changed. Press Enter to read it anew."

    def order(_: str, answers: Fields) -> list[Order] | Form:
        if lapsed(present()):
            return replace(sign(present), values=filled(answers, "reason", "author"))
        return [("departure/sign", {**master, **filled(answers, *labels), "seen": check["seen"]})]

    return Form(f"Sign the departure check: {check['verdict']}", {}, labels, order, notes, lapsed=lapsed)


def printout(checks: Sequence[State]) -> Form:
    if not checks:
        raise InputError("No departure check has been signed yet")
    choices = {
        str(each["seq"]): f"{words.moment(each['time'])[:16]} {'NOT ' * (not each['ready'])}READY, {each['author']}"
        for each in checks
    }
    return Form("Print a signed check", choices, {}, lambda choice, _: [(PRINT, {"seq": int(choice)})])
