"""The logbook: read, search, note, amend, sign, verify and export."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from config import words
from config.errors import OnboardError
from tui import errands, keys, log_forms, look
from tui.box import Box
from tui.listing import Facts, Listing
from tui.panel import State


class LogbookPage(Listing):
    TITLE, SHORT = "Logbook", "Log"
    EMPTY = "No entry found."
    HELP = "The latest 500 entries, or those that a search finds in the whole logbook. Nothing is ever erased."
    BINDINGS: ClassVar[list[BindingType]] = [
        keys.key("slash", "find", "Find", "Search the whole logbook: type words and press Enter; Esc clears"),
        keys.key("j", "note", "Note", "Write a note"),
        keys.key("e", "amend", "Amend", "Amend the chosen entry, or make it void"),
        keys.key("g", "sign", "Sign", "Sign the chosen entry", show=False),
        keys.key("v", "verify", "Verify", "The master's daily verification"),
        keys.key("c", "check", "Check", "Check that no entry has been altered or removed"),
        keys.key("x", "export", "Export", "Export the logbook as a PDF, a spreadsheet or sealed JSONL"),
        Binding("escape", "clear", show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._box = Box(placeholder="Press / to search the whole logbook", compact=True, max_length=200)
        self._entries: dict[str, State] = {}
        self._words, self._is_fetching = "", False
        self._fetched: object = None

    def compose(self) -> ComposeResult:
        yield self._box
        yield from super().compose()

    def things(self, state: State) -> Mapping[str, State]:
        return self._entries

    def line(self, thing: State) -> Text:
        amendments = thing["amendments"]
        mark = "VOID " if any(each["data"].get("void") for each in amendments) else "AMENDED " * bool(amendments)
        when = look.text(f"{thing['seq']:>5} {words.moment(thing['time'])[:16]} ", look.QUIET)
        return Text.assemble(when, (mark, look.WARY), look.text(thing["text"][:300]))

    def facts(self, thing: State) -> Facts:
        yield f"Entry {thing['seq']}", thing["text"]
        yield from (("Amended", f"{each['text']} (entry {each['seq']})") for each in thing["amendments"])
        yield "Written", f"{words.moment(thing['time'])} UTC, by {thing['author']}; {thing['kind']}"
        yield "Signed", ", ".join(thing["signed_by"])

    def show(self, state: State | None) -> None:
        """A search is made again only for what an officer writes, which may amend what it found."""
        if state:
            recent = state["logbook"]["recent"]
            own = max((each["seq"] for each in recent if each["author"] != "onboard"), default=0)
            wanted = (self._words, own if self._words else state["logbook"]["last_seq"], self.app.theme)
            if wanted != self._fetched and not self._is_fetching:
                self._fetched, self._is_fetching = wanted, True
                self.run_worker(self._fetch(self._words))
        else:
            self._fetched = None
            super().show(None)

    async def _fetch(self, wanted: str) -> None:
        link, title = self.frame.link, "Logbook, the latest first"
        try:
            if wanted:
                self.picker.border_title = "Searching"
                found = await link.client.search(wanted)
                entries = found["entries"]
                title = f"{'The latest ' * found['more']}{len(entries)} found for: {wanted}"
            else:
                entries = _with_remarks(await link.latest_entries())
        except OnboardError as error:
            entries, title = [], f"✗ Not read: {error}"
            self._fetched = self._fetched if wanted else None
        finally:
            self._is_fetching = False
        was_on_top = not self.picker.highlighted
        self._entries = {str(each["seq"]): each for each in reversed(entries)}
        self.picker.border_title = look.text(title)
        super().show(link.state)
        if was_on_top and self._entries:
            self.picker.highlighted = 0

    def on_input_submitted(self) -> None:
        self._words, self._fetched = self._box.value.strip(), None
        self.screen.set_focus(self.picker)
        self.picker.action_first()
        self.show(self.frame.link.state)

    def action_find(self) -> None:
        self.screen.set_focus(self._box)

    def action_clear(self) -> None:
        self._box.clear()
        self.on_input_submitted()

    def action_note(self) -> None:
        self.frame.open_form(lambda state: log_forms.if_signable(state, log_forms.note()))

    def action_amend(self) -> None:
        if chosen := self.chosen:
            self.frame.open_form(lambda state: log_forms.if_signable(state, log_forms.amendment(chosen)))

    def action_sign(self) -> None:
        if chosen := self.chosen:
            self.frame.open_form(lambda state: log_forms.if_signable(state, log_forms.signature(chosen)))

    async def action_verify(self) -> None:
        try:
            entries = await self.frame.link.latest_entries()
        except OnboardError as error:
            self.frame.say(str(error), is_bad=True)
        else:
            self.frame.open_form(lambda state: log_forms.if_signable(state, log_forms.verification(state, entries)))

    async def action_check(self) -> None:
        await self.frame.press(errands.CHECK)

    def action_export(self) -> None:
        self.frame.open_form(log_forms.export)


def _with_remarks(entries: Sequence[State]) -> list[State]:
    """As a search gives them. What amends or signs one of the latest entries is among the latest too."""
    about: dict[tuple[str, str], list[State]] = defaultdict(list)
    for entry in entries:
        about[entry["kind"], entry["subject"]].append(entry)

    def signers(entry: State) -> list[str]:
        own = [entry] if isinstance(entry["data"], dict) and entry["data"].get("signed") else []
        return list(dict.fromkeys(each["author"] for each in own + about["log.signed", str(entry["seq"])]))

    return [
        {**each, "amendments": about["amendment", str(each["seq"])], "signed_by": signers(each)} for each in entries
    ]
