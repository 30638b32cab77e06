"""The forms for a duty: done, missed or partial, or extended; and for a defect put right."""

from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import quote

from config import state_words
from config.errors import InputError
from tui.form import FIND, PIN, Fields, Form, Order, Ticks, filled, refusal, ticked
from tui.panel import State

_NO_DEFECTS = {"none", "no", "nil", "no defects", "no defect"}
_DAY = "Date (YYYY-MM-DD; empty for today)"
_WHY = {"reason": "Why it was not held in full", "extent": "How much was done, if anything"}
_DATES = {
    "certificate_expires": "The new certificate's expiry (YYYY-MM-DD)",
    "anniversary": "If held before its window, the new anniversary as endorsed",
}
_GROUNDS = {
    "short-term": "Issued for less than five years (HSC 1.8.8)",
    "awaiting-certificate": "Surveyed, and awaiting the new certificate (HSC 1.8.9)",
    "passage": "To reach the place of survey (HSC 1.8.10)",
    "impracticable": "The service cannot be had in time",
}


def duty(state: State) -> Form:
    duties: dict[str, State] = {}
    for each in state_words.soonest_first(state["duties"]):
        if each["asks"]:
            duties.setdefault(each["id"], each)
    defects = {f"defect {each['id']}": each for each in state["defects"]}
    choices = {
        **{key: f"Close defect {each['id']}: {each['text']}" for key, each in defects.items()},
        **{key: f"{each['name']:<36} {_standing(each)}" for key, each in duties.items()},
    }
    if not choices:
        raise InputError("Her rule sets bring no drills or surveys")

    def go_on(choice: str, _: Fields) -> Form:
        return closing(state, defects[choice]) if choice in defects else outcome(state, duties[choice])

    return Form("Record a drill, survey or defect put right", choices, {FIND: "Type to find"}, go_on)


def _standing(duty: State) -> str:
    if duty["offered"]:
        return "seen; to confirm"
    return f"{state_words.duty_standing(duty):<8} {duty['due'] or ''}"


def outcome(state: State, duty: State) -> Form:
    if not duty["asks"]:
        raise InputError(f"{duty['name']} is not recorded by itself: it follows from a drill or the crew list")
    choices = {"done": "It was done, in full or in part" if duty["checklist"] else "It was done"}
    if "certificate_expires" in duty["asks"] and duty["extensions"]:
        choices["special"] = "It was done, and the new term counts from the survey (HSC 1.8.11)"
    choices["missed"] = "It was missed" if duty["checklist"] else "It was missed, or done only in part"
    choices |= {"extend": "The Administration extended it"} if duty["extensions"] else {}
    following: dict[str, Callable[[State, State], Form]] = {
        "done": _done,
        "special": partial(_done, special=True),
        "missed": _missed,
        "extend": _extension,
    }
    last = duty["last_done"] and not duty["person"] and f"Last done on {duty['last_done']}."
    notes = [f"{duty['clause']}: {duty['schedule']}. {last or ''}"]
    return Form(duty["name"], choices, {}, lambda choice, _: following[choice](state, duty), notes)


def _done(state: State, duty: State, special: bool = False) -> Form:
    asks, crew = duty["asks"], [member["name"] for member in state["crew"]]
    fields: dict[str, str | Ticks] = {}
    if "checklist" in asks:
        label = "Doors worked; the indicators ticked these" if any(duty["seen"] or ()) else "Checklist"
        fields["checklist"] = Ticks(label, duty["checklist"], duty["seen"] or ())
    if "scenario" in asks:
        fields["scenario"] = "Scenario" + "".join(f" (the last was: {each[:50]})" for each in duty["scenarios"][:1])
    if "participants" in asks:
        fields["participants"] = Ticks("Who took part", crew) if crew else "Who took part, with ; between names"
    fields |= {key: label for key, label in _DATES.items() if key in asks}
    own = {f"fields.{each['id']}": each for each in duty.get("fields", ())}
    fields |= {key: f"{each['name']} ({each['takes']})".removesuffix(" (text)") for key, each in own.items()}
    if "defects" in asks:
        fields["defects"] = "Defects found, with ; between them, or 'none'"

    def order(_: str, answers: Fields) -> list[Order] | Form:
        body: dict[str, Any] = filled(answers, "on", "remarks", "scenario", *_DATES) | _signature(answers)
        if own:
            body["fields"] = {each["id"]: answers[key] for key, each in own.items()}
        if typed := answers.get("defects"):
            body["defects"] = [] if typed.casefold().rstrip(".") in _NO_DEFECTS else _listed(typed) or None
        if typed := answers.get("participants"):
            present = [name for name, is_in in zip(crew, ticked(typed), strict=False) if is_in]
            body["participants"] = present if crew else _listed(typed)
        if "checklist" in answers:
            body["checklist"] = ticked(answers["checklist"])
            if not all(body["checklist"]):
                return _partial(duty, body)
        return [(_route(duty, "done"), {**body, "special_circumstances": special})]

    return Form(f"{duty['name']}: done", {}, {**fields, "on": _DAY, "remarks": "Remarks", **_signer(state)}, order)


def _partial(duty: State, body: dict[str, Any]) -> Form:
    left = [item for item, done in zip(duty["checklist"], body["checklist"], strict=True) if not done]
    notes = [f"Not ticked: {'; '.join(left)}.", "It will be recorded as partial, and stays due. Esc goes back."]
    extent = f"{len(body['checklist']) - len(left)} of {len(body['checklist'])} items"

    def order(_: str, answers: Fields) -> list[Order]:
        return [(_route(duty, "missed"), {**body, **answers})]

    return Form(f"{duty['name']}: partial", {}, _WHY, order, notes, {"extent": extent})


def _missed(state: State, duty: State) -> Form:
    def order(_: str, answers: Fields) -> list[Order]:
        return [(_route(duty, "missed"), {key: answers[key] for key in _WHY} | _dated(answers))]

    return Form(f"{duty['name']}: missed", {}, {**_WHY, "on": _DAY, **_signer(state)}, order)


def _extension(state: State, duty: State) -> Form:
    labels = {"until": "Extended until (YYYY-MM-DD)", "authority": "Granted by, and their reference"}

    def order(ground: str, answers: Fields) -> list[Order]:
        return [(_route(duty, "extend"), {"ground": ground, **{key: answers[key] for key in labels}} | _dated(answers))]

    grounds = {ground: _GROUNDS.get(ground, ground) for ground in duty["extensions"]}
    return Form(f"{duty['name']}: extended", grounds, {**labels, "on": _DAY, **_signer(state)}, order)


def closing(state: State, defect: State) -> Form:
    def order(_: str, answers: Fields) -> list[Order]:
        return [(f"defects/{quote(defect['id'])}/close", {"remedy": answers["remedy"], **_signature(answers)})]

    notes = [f"Found on {defect['opened'][:10]}: {defect['text']}"]
    return Form(f"Close defect {defect['id']}", {}, {"remedy": "How it was put right", **_signer(state)}, order, notes)


def _route(duty: State, action: str) -> str:
    return f"duties/{quote(duty['id'])}/{action}"


def _listed(typed: str) -> list[str]:
    return [part.strip() for part in typed.split(";") if part.strip()]


def _signer(state: State) -> dict[str, str]:
    return {"author": "Your name", **({PIN: "Your PIN, to sign it (optional)"} if state["crew"] else {})}


def _signature(answers: Fields) -> dict[str, str]:
    if not answers["author"]:
        raise refusal("author", "Expected your name")
    return filled(answers, "author", PIN)


def _dated(answers: Fields) -> dict[str, str]:
    return filled(answers, "on") | _signature(answers)
