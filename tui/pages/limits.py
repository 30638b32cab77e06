"""Every watched limit, the worst first, and the circumstances on which some depend."""

from collections.abc import Mapping
from urllib.parse import quote

from rich.text import Text
from textual.binding import Binding

from config import limit_words, words
from config.errors import InputError
from tui import keys, look
from tui.form import Fields, Form, Order, filled
from tui.listing import Facts, Listing
from tui.panel import State

_NAME = {"author": "Your name (optional)"}
_BADGE = 14
_QUIET = {"not-applicable": "- NOT IN FORCE", "not-measured": "? NOT MEASURED"}


class LimitsPage(Listing):
    TITLE = "Limits"
    EMPTY = "Neither her rule sets nor her ship file bring any."
    HELP = "A limit that is not measured or not assessed may be exceeded unseen. In doubt, a circumstance counts."
    BINDINGS = [  # noqa: RUF012
        keys.key("c", "circumstance", "Circumstance", "Say whether she is in ice, on gas, and the like"),
        keys.key("i", "ice", "Ice", "Add the ice allowance to the loading"),
        *keys.shown("n"),
        Binding("enter", "chosen", show=False, priority=True),
    ]

    def show(self, state: State | None) -> None:
        tally = limit_words.tally(state.get("limits", ())) if state else ""
        self.picker.border_title = look.text(f"Limits: {tally}" if tally else "Limits")
        super().show(state)

    def things(self, state: State) -> Mapping[str, State]:
        circumstances = state.get("circumstances", {}).items()
        limits = {each["id"]: each for each in limit_words.worst_first(state.get("limits", ()))}
        failing = {key: each for key, each in limits.items() if each["status"] == "fail"}
        return {**failing, **{f"mode {key}": {**each, "id": key} for key, each in circumstances}, **limits}

    def line(self, thing: State) -> Text:
        if "holds" in thing:
            word = {None: "? NOT KNOWN", True: "· YES", False: "· NO"}[thing["holds"]]
            badge = look.text(word, look.UNKNOWN if thing["holds"] is None else look.QUIET)
            return Text(" ").join([look.padded(badge, _BADGE), look.text(thing["name"])])
        standing = limit_words.standing(thing)
        badge = look.text(_QUIET[standing], look.QUIET) if standing in _QUIET else look.badge(standing)
        if standing == "fail" and thing["priority"] == "caution":
            badge = look.badge("caution")
        value = (thing["found"] or "").partition(",")[0]
        bound = limit_words.bound({**thing, "rule_limit": None}) if thing["limit"] is not None else ""
        figures = f"{value} {f'({bound})' * bool(bound)}{' by certificate' * (thing['rule_limit'] is not None)}".strip()
        title = look.text(limit_words.title(thing))
        return Text(" ").join([look.padded(badge, _BADGE), title, look.text(figures, look.QUIET)])

    def facts(self, thing: State) -> Facts:
        if "holds" in thing:
            yield "Now", f"{thing['name']}: {limit_words.circumstance(thing)}"
            yield "Since", thing["since"] and f"{words.moment(thing['since'])} UTC"
            yield "Change", thing["basis"] != "signal" and "Press Enter"
            return
        yield "Found", "; ".join(filter(None, (thing["found"], thing["reason"])))
        yield "Offered", thing["offers"] and "Press i to add the ice allowance to the loading"
        yield "Limit", limit_words.bound(thing)
        yield "Clause", f"{thing['clause']}. {thing['applies']}: {thing['priority']}"
        yield "Edition", thing["edition"]

    def action_circumstance(self) -> None:
        self.frame.open_form(_circumstance)

    def action_ice(self) -> None:
        self.frame.open_form(_ice_allowance)

    def action_chosen(self) -> None:
        if (chosen := self.chosen) and "holds" in chosen:
            self.frame.open_form(lambda state: _circumstance(state, chosen["id"]))
        elif chosen and chosen["offers"]:
            self.action_ice()


def _circumstance(state: State, only: str | None = None) -> Form:
    known = {key: each for key, each in state.get("circumstances", {}).items() if only in (None, key)}
    choices = {
        f"{key} {answer}": f"{each['name']}: {answer}"
        for key, each in known.items()
        if each["basis"] != "signal"
        for answer in (("no", "yes") if each["holds"] else ("yes", "no"))
    }
    if not choices:
        raise InputError("That is set by its signal" if known else "None of her limits depends on a circumstance")

    def order(choice: str, fields: Fields) -> list[Order]:
        key, answer = choice.split()
        return [(f"circumstances/{quote(key)}", {"holds": answer == "yes", **filled(fields, "author")})]

    notes = [f"{each['name']}: {limit_words.circumstance(each)}." for each in known.values()]
    return Form("Set a circumstance", choices, _NAME, order, notes)


def _ice_allowance(state: State) -> Form:
    def order(_: str, fields: Fields) -> list[Order]:
        return [("loading/ice-allowance", filled(fields, "author"))]

    notes = ["Her stability is then judged with ice on her decks and sides. Its row is removed on the Departure page."]
    return Form("Add the ice allowance to the loading", {}, _NAME, order, notes)
