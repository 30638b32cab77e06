"""Every watched limit, the worst first, and her circumstances."""

from collections.abc import Mapping

from rich.text import Text
from textual.binding import Binding

from config import limit_words, rule_words, words
from tui import circumstances, keys, look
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
        circumstances.KEY,
        keys.key("i", "ice", "Ice", "Add the ice allowance to the loading"),
        *keys.shown("n"),
        Binding("enter", "chosen", show=False, priority=True),
    ]

    def show(self, state: State | None) -> None:
        tally = limit_words.tally(state.get("limits", ())) if state else ""
        self.picker.entitle(look.text(f"Limits: {tally}" if tally else "Limits"))
        super().show(state)

    def things(self, state: State) -> Mapping[str, State]:
        now = state.get("circumstances", {}).items()
        limits = {each["id"]: each for each in limit_words.worst_first(state.get("limits", ()))}
        failing = {key: each for key, each in limits.items() if each["status"] == "fail"}
        return {**failing, **{f"mode {key}": {**each, "id": key} for key, each in now}, **limits}

    def line(self, thing: State) -> Text:
        if "choices" in thing:
            is_known = thing["value"] is not None
            badge = look.text(f"· {thing['text']}", look.QUIET) if is_known else look.text("? NOT KNOWN", look.UNKNOWN)
            return Text(" ").join([look.padded(badge, _BADGE), look.text(thing["title"])])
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
        if "choices" in thing:
            yield "Now", rule_words.circumstance(thing)
            yield "Since", thing["since"] and f"{words.moment(thing['since'])} UTC"
            yield "Change", "Press Enter" if thing["choices"] else None
            return
        yield "Found", "; ".join(filter(None, (thing["found"], thing["reason"])))
        yield "Offered", thing["offers"] and "Press i to add the ice allowance to the loading"
        yield "Limit", limit_words.bound(thing)
        yield "Clause", f"{thing['clause']}. {thing['applies']}: {thing['priority']}"
        yield "Edition", thing["edition"]

    def action_circumstance(self) -> None:
        self.frame.open_form(circumstances.form)

    def action_ice(self) -> None:
        self.frame.open_form(_ice_allowance)

    def action_chosen(self) -> None:
        if (chosen := self.chosen) and "choices" in chosen:
            self.frame.open_form(lambda state: circumstances.form(state, chosen["id"]))
        elif chosen and chosen["offers"]:
            self.action_ice()


def _ice_allowance(state: State) -> Form:
    def order(_: str, fields: Fields) -> list[Order]:
        return [("loading/ice-allowance", filled(fields, "author"))]

    notes = ["Her stability is then judged with ice on her decks and sides. Its row is removed on the Departure page."]
    return Form("Add the ice allowance to the loading", {}, _NAME, order, notes)
