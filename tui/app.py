"""The terminal: asks the daemon for its state, shows it, and hands on what the officer enters."""

import asyncio
import math
import signal
import time
from collections.abc import Callable, Sequence
from typing import ClassVar
from urllib.parse import quote

from textual.app import App, ComposeResult
from textual.binding import BindingType

from config.endpoint import Endpoint
from config.errors import OnboardError
from tui import duty_forms, errands, forms, keys, log_forms, palettes
from tui.attention import Attention
from tui.dialog import Dialog
from tui.driver import Driver
from tui.form import Fields, Form, Order
from tui.help import Help
from tui.horn import Horn
from tui.key_line import KeyLine
from tui.link import SAVE_S, Link
from tui.masthead import Masthead
from tui.message_line import MessageLine
from tui.pages import PAGES
from tui.panel import State
from tui.sounder import Sounder
from tui.tabs import Tabs

_POLL_S, _LATE_S = 0.25, 0.5
_SILENCE_S = 30.0


class Bridge(App[None]):
    TITLE = "onboard"
    CSS_PATH = "bridge.tcss"
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    AUTO_FOCUS = None
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (120, "-wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-low"), (34, "-tall")]  # noqa: RUF012
    BINDINGS: ClassVar[list[BindingType]] = keys.EVERYWHERE

    def __init__(
        self, find: Callable[[], Endpoint], pin_notice: str = "", palette: str = "dusk", sounder: Sequence[str] = ()
    ) -> None:
        super().__init__(Driver)
        self.link, self._pin_notice = Link(find), pin_notice
        self._errands = errands.Errands(self.link.client, lambda news, is_bad: self.say(news, 60, is_bad=is_bad))
        self._horn = Horn(sounder, lambda problem: self.say(problem, is_bad=True)) if sounder else None
        self._trouble_silent_until_s = -math.inf
        """For ever, once the loss of the daemon is acknowledged."""
        self._sounder, self._attention = Sounder(), Attention()
        self._may_authorise, self._message = False, MessageLine()
        self._pages = [page() for page in PAGES]
        self._tabs = Tabs(self._pages)
        self._shown: object = None
        self._drawn_s = 0.0
        self.animation_level = "none"
        palettes.use(self, palette)

    def compose(self) -> ComposeResult:
        yield Masthead()
        yield self._tabs
        yield from self._pages
        yield self._message
        yield KeyLine()

    def on_mount(self) -> None:
        if not self.is_headless:  # Leave the terminal as it was found.
            asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, self.exit)
        self.action_page(0)
        self.run_worker(self._follow())
        self.run_worker(self._keep_the_beat())
        self.run_worker(self._follow_the_plan())
        if self._horn:
            self.run_worker(self._horn.drive())

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "authorise" or self._may_authorise

    def action_page(self, number: int) -> None:
        if number < len(self._pages):
            self._tabs.front = front = self._pages[number]
            for page in self._pages:
                page.display = page is front
            self._tabs.refresh()
            self.screen.set_focus(front.first_stop())
            self._draw()

    def action_help(self) -> None:
        self.push_screen(Help(self._tabs.front))

    def action_palette(self) -> None:
        """By a list, since a key that went round them all would flash the day palette on a dark bridge."""

        def use(name: str, _: Fields) -> list[Order]:
            palettes.use(self, name)
            return []

        choices = {name: palette.label for name, palette in palettes.PALETTES.items()}
        self.push_screen(Dialog(Form("Choose the light", choices, {}, use), self._save))

    async def action_acknowledge(self) -> None:
        """One alert at a time, the most pressing first."""
        if self.link.state is None:
            self._trouble_silent_until_s = math.inf
        elif alert_id := self._attention.alert_id(time.monotonic()):
            await self.press(f"alerts/{quote(alert_id)}/acknowledge")

    async def action_silence(self) -> None:
        if self.link.state is None:
            self._trouble_silent_until_s = max(self._trouble_silent_until_s, time.monotonic() + _SILENCE_S)
        else:
            await self.press("alerts/silence")

    def action_leave(self) -> None:
        """The key lies beside that which acknowledges, and a real sounder stops with its terminal."""

        def leave(choice: str, _: Fields) -> list[Order]:
            if choice == "quit":
                self.exit()
            return []

        if self._horn:
            choices = {"stay": "Stay", "quit": "Quit: the sounder will be silent"}
            self.push_screen(Dialog(Form("This terminal drives the sounder", choices, {}, leave), self._save))
        else:
            self.exit()

    def action_authorise(self) -> None:
        self.action_form("authorisation")

    def action_form(self, name: str) -> None:
        self.open_form(getattr(forms, name))

    def action_duty(self) -> None:
        self.open_form(duty_forms.duty)

    def action_pack(self) -> None:
        self.open_form(lambda state: log_forms.pack(state, self._errands.last_export))

    async def action_logbook(self) -> None:
        try:
            entries = await self.link.latest_entries()
        except OnboardError as error:
            self.say(str(error), is_bad=True)
        else:
            self.open_form(lambda state: log_forms.logbook(state, entries))

    def open_form(self, form: Callable[[State], Form], saved: Callable[[], None] | None = None) -> None:
        def closed(is_saved: bool | None) -> None:
            if is_saved and saved:
                self.call_later(saved)

        try:
            self.push_screen(Dialog(form(self.link.present()), self._save, self._pin_notice), closed)
        except OnboardError as error:
            self.say(str(error), is_bad=True)

    async def press(self, route: str) -> None:
        try:
            await self._save((route, {}), None)
        except OnboardError as error:
            self.say(str(error), is_bad=True)

    def say(self, message: str, seconds: float = 8, *, is_bad: bool = False) -> None:
        """Also over a draft, which covers the pages' own line."""
        for screen in self.screen_stack:
            for line in screen.query_children(MessageLine):
                line.say(message, seconds, is_bad=is_bad)

    async def _save(self, order: Order, timeout_s: float | None = SAVE_S) -> State:
        route, body = order
        if route in errands.ROUTES:
            if route in self._errands.running:
                raise OnboardError("Wait until the last one is done")
            self._errands.running.add(route)
            self.run_worker(self._errands.run(route, body))
            return {}
        answer = await self.link.command(route, body, timeout_s)
        self._draw()
        if route.startswith(("duties/", "defects/", "log/", "departure/sign")):
            self._message.read_back(answer["logbook"])
        return answer

    async def _follow(self) -> None:
        async with self.link.client:
            while True:
                await asyncio.sleep(_POLL_S - time.monotonic() % _POLL_S)
                await self.link.poll()
                if self.link.state:
                    self._trouble_silent_until_s = -math.inf
                self._draw()

    async def _keep_the_beat(self) -> None:
        """The flashing and the bell go on while an answer is awaited."""
        while True:
            await asyncio.sleep(max(self._drawn_s + _LATE_S - time.monotonic(), _POLL_S))
            if time.monotonic() >= self._drawn_s + _LATE_S:
                self._draw()

    async def _follow_the_plan(self) -> None:
        while True:
            await self.link.fetch_plan()
            await asyncio.sleep(1 if self.link.state else _POLL_S)

    def _draw(self) -> None:
        now_s, state, trouble = time.monotonic(), self.link.state, self.link.trouble
        self._drawn_s = now_s
        # A.686 5.2: about once a second, lit for half.
        lit = now_s % 1 < 0.5 or self._trouble_silent_until_s == math.inf
        for screen in self.screen_stack:
            for masthead in screen.query_children(Masthead):
                masthead.show(state, trouble, lit)
            if isinstance(screen, Dialog):
                screen.follow(state)
        self._attention.follow(state, now_s)
        unheard = "alarm" if trouble and now_s >= self._trouble_silent_until_s else None
        priority = state["sound"]["priority"] if state else unheard
        if self._sounder.rings(priority, now_s):
            self.bell()
        if self._horn:
            self._horn.sound(priority)
        self._draw_page(state, now_s)

    def _draw_page(self, state: State | None, now_s: float) -> None:
        """Figures move once a second. Whatever is logged or alerted shows at once."""
        news = state and (state["logbook"]["last_seq"], state["alerts"], state["doors"], state["departure"]["seen"])
        if (shown := (int(now_s), news, self._tabs.front, self.theme, self._message.display)) == self._shown:
            return
        self._shown = shown
        try:
            for page in self._pages:
                page.follow(state)
            self._tabs.front.show(state)
        except Exception as error:  # A page that fails must not take the top alert and the sounder with it.
            self._tabs.front.show(None)
            self.say(f"This page cannot be drawn: {error!r}", 2, is_bad=True)
        if state and self._may_authorise != any(door["may_be_authorised"] for door in state["doors"].values()):
            self._may_authorise = not self._may_authorise
            self.refresh_bindings()
