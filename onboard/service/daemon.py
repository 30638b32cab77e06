"""The daemon: one watch after another, and what outlasts each of them."""

import asyncio
import contextlib
import gc
import secrets
import socket
import ssl
import sys
from collections.abc import Callable
from functools import partial
from typing import NoReturn

from config.endpoint import Endpoint
from config.errors import OnboardError
from logbook.folder import keep_reserve
from logbook.writer import NotWrittenError, Writer, writing
from onboard.service import clock, faults, reloading
from onboard.service.gate import Gate
from onboard.service.hangup import keep_hearing_hangups
from onboard.service.listener import WebServer, bind
from onboard.service.secrecy import guard_secrets
from onboard.service.shift import Settings as Settings
from onboard.service.shift import Shift
from onboard.service.systemd import Notifier
from onboard.service.tasks import alongside, on_stop_signal
from onboard.service.tls import server_tls
from onboard.stability.vessel import Model
from onboard.watch.commands import SetLoading

_MOST_CRASHES = 5
"""Of the watch itself, in a row. A new process may do better than a new watch in this one."""


def run_daemon(model: Model, settings: Settings, loading: SetLoading | None, ready: Callable[[str], None]) -> None:
    """Until SIGTERM or SIGINT. `ready` is given the URL once the API answers."""
    folder = settings.folder
    listening, url = bind(settings.listen, settings.tls)
    keep_reserve(folder)
    with listening, writing(folder, model.ship.ship.name, settings.origin_of(model), clock.now().utc) as writer:
        Endpoint.withdraw(folder)  # One left by a daemon that was killed.
        try:
            tls, certificate = server_tls(folder, listening.getsockname()[0]) if settings.tls else (None, None)
            endpoint = Endpoint(url, secrets.token_urlsafe(32), certificate)
            gc.freeze()  # Or each full collection would walk the ship and the libraries, and hold up an alarm.
            sys.setswitchinterval(0.001)  # A commit needs the interpreter many times, and an alarm waits for it.
            asyncio.run(_Daemon(model, settings, writer).run(loading, listening, tls, endpoint, ready))
        finally:
            gc.unfreeze()
            Endpoint.withdraw(folder)


class _Daemon:
    def __init__(self, model: Model, settings: Settings, writer: Writer) -> None:
        self._model, self._settings, self._writer = model, settings, writer
        self._faults, self._systemd = faults.FaultList(), Notifier()
        self._shift: Shift
        """The latest that has had a state to show. Once it has ended, its state expires by itself."""
        self._running: Shift | None = None
        self._web: WebServer | None = None
        self._begun, self._stopping, self._reload_asked = asyncio.Event(), asyncio.Event(), asyncio.Event()
        self._reloading = asyncio.Lock()
        self._relief: tuple[Model, asyncio.Future[None]] | None = None
        """The ship that a reload has brought, until she is being watched or has been given up."""

    async def run(
        self,
        loading: SetLoading | None,
        listening: socket.socket,
        tls: ssl.SSLContext | None,
        endpoint: Endpoint,
        ready: Callable[[str], None],
    ) -> None:
        on_stop_signal(self._stop)
        guard_secrets(self._settings.folder, self._model.file, self._faults)
        gate = Gate(lambda: self._shift.app, self._settings.folder, endpoint.token)

        async def announce() -> None:
            await self._begun.wait()
            endpoint.write(self._settings.folder)
            ready(endpoint.url)
            self._systemd.tell("READY=1")

        async def serve_api() -> None:
            await self._begun.wait()
            self._web = WebServer(gate, tls)
            await self._web.serve_on(listening)

        async def feed_watchdog() -> NoReturn:
            await self._begun.wait()
            await self._systemd.keep_feeding(lambda: self._shift.loop.keeper.stepped_s)

        jobs: dict[str, faults.Job] = {
            "api": serve_api,
            "watchdog": feed_watchdog,
            "signals": partial(keep_hearing_hangups, self._reload_asked.set),
            "reload": self._keep_reloading,
        }
        kept = (faults.kept_running(name, job, self._faults) for name, job in jobs.items())
        async with alongside(announce(), *kept) as (_, api, *_):
            await self._keep_watch(loading)
            if self._web:
                self._web.should_exit = True
                await asyncio.wait([api], timeout=3)

    def _stop(self) -> None:
        self._systemd.tell("STOPPING=1")
        self._stopping.set()
        if self._running:
            self._running.is_last = True
            self._running.loop.stop()

    async def _keep_watch(self, loading: SetLoading | None) -> None:
        waits, crashes = faults.waits_s(), 0
        while not self._stopping.is_set():
            began_s, relief = clock.now().mono_s, self._relief
            try:
                await self._watch_once(relief[0] if relief else self._model, None if self._begun.is_set() else loading)
            except Exception as error:
                if relief and not relief[1].done():  # She could not be watched, so the one before her is.
                    self._relief = None
                    relief[1].set_exception(error)
                    continue
                if clock.now().mono_s - began_s >= faults.STEADY_S:
                    waits, crashes = faults.waits_s(), 0
                is_last = (crashes := crashes + 1) >= _MOST_CRASHES or self._stopping.is_set()
                if is_last or isinstance(error, NotWrittenError) or not self._begun.is_set():
                    raise
                self._faults.crashed("watch", error)
                with contextlib.suppress(TimeoutError):
                    await asyncio.wait_for(self._stopping.wait(), next(waits))

    async def _watch_once(self, model: Model, loading: SetLoading | None) -> None:
        async def take_over() -> None:
            await shift.loop.watching.wait()
            self._shift, self._model = shift, model
            self._begun.set()
            if self._relief and self._relief[0] is model:
                self._relief[1].set_result(None)
                self._relief = None
            await asyncio.sleep(faults.STEADY_S)
            self._faults.end("task.watch")

        self._running = shift = Shift(model, self._settings, self._writer, self._faults, self._reload)
        try:
            async with alongside(take_over()):
                await shift.run(loading)
        finally:
            self._running = None

    async def _keep_reloading(self) -> NoReturn:
        await self._begun.wait()
        while True:
            await self._reload_asked.wait()
            self._reload_asked.clear()
            with contextlib.suppress(OnboardError):  # It is in the journal, the logbook and an alert.
                await self._reload()

    async def _reload(self) -> bool:
        """Whether the ship had changed. Raises OnboardError if she is refused."""
        async with self._reloading:
            try:
                file = self._model.file
                if model := await asyncio.to_thread(reloading.changed_model, file.path, file.fingerprint):
                    await self._relieve(model)
            except Exception as error:
                raise reloading.refused(error, self._faults) from error
            self._faults.end(reloading.FAULT)
            guard_secrets(self._settings.folder, self._model.file, self._faults)
            return model is not None

    async def _relieve(self, model: Model) -> None:
        shift, done = self._shift, asyncio.get_running_loop().create_future()
        async with shift.desk.turn:
            if shift is not self._running or self._stopping.is_set():
                raise OnboardError("The watch is not running")
            origins = self._writer.header.origin, self._settings.origin_of(model)
            reloading.check_succession(shift.loop.keeper, model, *origins)
            self._relief = model, done
            shift.desk.close()
            shift.loop.stop()
        await asyncio.shield(done)
