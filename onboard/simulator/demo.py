"""The demo: the simulated ship in this process, and the daemon and the terminal each in their own."""

import asyncio
import contextlib
import os
import sys
from asyncio.subprocess import DEVNULL, PIPE, Process
from collections.abc import AsyncIterator, Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import NoReturn

from config import words
from config.client import Client
from config.endpoint import Endpoint
from config.errors import InputError, OnboardError
from config.ship_file import read_ship_file
from logbook.store import check_folder
from onboard.service.tasks import alongside, on_stop_signal
from onboard.simulator.craft import Craft
from onboard.simulator.demo_crew import MASTER, PIN, in_full, sign_on
from onboard.simulator.demo_ship import example_file, write_demo_ship
from onboard.simulator.rig import Rig, serve_ship
from onboard.simulator.scenario import Scenario
from onboard.stability.vessel import Model

_CREW = "Simulated crew"
_STEP_S = 0.2
_ACKNOWLEDGE_AFTER_S = 5


async def run_demo(scenario: Scenario, folder: Path, terminal: Sequence[str] | None, seconds: float | None) -> None:
    """With a `terminal` command, until that is closed; without, it prints the events until the scenario ends."""
    model = Model(read_ship_file(example_file(scenario.ship)))
    written = check_folder(folder, model.ship.ship.name, "simulated")
    loop, ended = asyncio.get_running_loop(), asyncio.Event()
    on_stop_signal(ended.set)
    async with serve_ship(model.ship) as rig, Client(lambda: Endpoint.read(folder), timeout_s=10) as client:
        ports = {source: served.port for source, served in rig.sources.items()}
        ship_file = write_demo_ship(folder / "demo-ship", ports, datetime.now(UTC).date(), scenario.ship)
        sign_on(folder, read_ship_file(ship_file).ship, datetime.now(UTC))
        stage = _Stage(Craft(model, scenario), rig)
        async with alongside(stage.play()), _daemon(ship_file, folder):
            stage.begin()
            if seconds:
                loop.call_later(seconds, ended.set)
            async with alongside(_act(scenario, client, stage, None if seconds or terminal else ended)):
                await (_show(terminal, ended) if terminal else _narrate(client, written, ended))


def say(line: str) -> bool:
    """False where nobody reads any more, as after `| head`. That is no error, and the rest goes nowhere."""
    try:
        print(words.plain(line), flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return False
    return True


class _Stage:
    """Keeps the devices alive with the opening scene until the daemon is watching."""

    def __init__(self, craft: Craft, rig: Rig) -> None:
        self._craft, self._rig = craft, rig
        self._clock = asyncio.get_running_loop().time
        self._began_s: float | None = None
        self._held_at_s: float | None = None
        self._waited_s = 0.0

    def begin(self) -> None:
        self._began_s = self._clock()

    def scenario_s(self) -> float:
        return self._shown_s() - self._waited_s if self._held_at_s is None else self._held_at_s

    @contextlib.contextmanager
    def held(self) -> Iterator[None]:
        """The scenario stands still, and the sensors go on speaking."""
        self._held_at_s = at_s = self.scenario_s()
        try:
            yield
        finally:
            self._waited_s, self._held_at_s = self._shown_s() - at_s, None

    def _shown_s(self) -> float:
        return 0.0 if self._began_s is None else self._clock() - self._began_s

    async def play(self) -> NoReturn:
        while True:
            at_s = self.scenario_s()
            await self._rig.show(self._craft.advance(at_s, self._shown_s() - at_s))
            await asyncio.sleep(_STEP_S)


@contextlib.asynccontextmanager
async def _daemon(ship_file: Path, folder: Path) -> AsyncIterator[None]:
    options = [f"--data={folder}", "--listen=127.0.0.1:0", "--simulated"]
    command = [sys.executable, "-P", "-m", "onboard", "run", *options, "--", str(ship_file)]
    # In a group of its own, so that Ctrl-C reaches the demo alone and it can stop things in order.
    process = await asyncio.create_subprocess_exec(*command, stdin=DEVNULL, stdout=PIPE, process_group=0)
    try:
        if not (process.stdout and await process.stdout.readline()):
            raise OnboardError("The daemon did not start")
        yield
    finally:
        await _stop(process)


async def _stop(process: Process) -> None:
    with contextlib.suppress(ProcessLookupError):
        process.terminate()
    await process.wait()


async def _act(scenario: Scenario, client: Client, stage: _Stage, ended: asyncio.Event | None) -> None:
    """`ended` is set when the scenario is over."""
    if (await client.state())["mode_basis"] == "speed":  # An earlier run was stopped with her at sea in harbour mode.
        with contextlib.suppress(InputError):
            await client.command("mode", {"mode": "harbour", "author": _CREW})
    for action in scenario.actions:
        await asyncio.sleep(action.at_s - stage.scenario_s())
        if action.route == "departure/sign":
            with stage.held():
                await _until_computed(client)
        family, _, rest = action.route.partition("/")
        answers = in_full(rest.removesuffix("/done"), await client.state()) if family == "duties" else {}
        signer = {"author": MASTER, "pin": PIN} if action.route == "departure/sign" else {"author": _CREW}
        # Someone at the terminal may have taken the departure check in hand.
        with contextlib.suppress(InputError) if family == "departure" else contextlib.nullcontext():
            await client.command(action.route, {**answers, **action.body, **signer})
    if ended:
        await asyncio.sleep(scenario.duration_s - stage.scenario_s())
        ended.set()


async def _until_computed(client: Client) -> None:
    """The master waits for the damage cases, however long this machine takes over them, and the ship for the master."""
    while True:
        damage = (await client.state())["damage"]
        if not any(each and each["computing"] for each in (damage, damage["arrival"])):
            return
        await asyncio.sleep(_STEP_S)


async def _show(terminal: Sequence[str], ended: asyncio.Event) -> None:
    process = await asyncio.create_subprocess_exec(*terminal)
    closed = asyncio.create_task(process.wait())
    closed.add_done_callback(lambda _: ended.set())
    try:
        await ended.wait()
    finally:
        await _stop(process)


async def _narrate(client: Client, after: int, ended: asyncio.Event) -> None:
    """Prints each entry. With nobody at a terminal, the crew acknowledges the alerts."""
    while not ended.is_set():
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(ended.wait(), _STEP_S)
        for entry in await client.entries(after):
            after, priority = entry["seq"], entry["data"].get("priority", "").upper()
            text = f"{priority}: {entry['text']}" if priority else entry["text"]
            if not say(f"{entry['time'][11:19]}  {entry['kind']:<18}  {text}"):
                return
        for alert in (await client.state())["alerts"]:
            waited_s = (datetime.now(UTC) - datetime.fromisoformat(alert["since"])).total_seconds()
            if alert["unanswered"] and waited_s > _ACKNOWLEDGE_AFTER_S:
                with contextlib.suppress(InputError):  # Someone at another terminal was quicker.
                    await client.command(f"alerts/{alert['id']}/acknowledge", {"author": _CREW})
