"""Where the API hands in commands and paperwork: PINs are checked here, one at a time."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from config.errors import OnboardError
from logbook.entry import Draft
from logbook.pins import RefusedError
from onboard.service import clock
from onboard.service.clerk import Clerk
from onboard.service.loop import WatchLoop
from onboard.service.paperwork import Paper
from onboard.watch.commands import Command, Remind

_RESULT_WAIT_S, _RESULT_POLL_S = 1.0, 0.01

T = TypeVar("T")


class Desk:
    def __init__(self, loop: WatchLoop, folder: Path) -> None:
        self.loop, self.folder, self.keeper = loop, folder, loop.keeper
        self._drafter = ThreadPoolExecutor(1, "draft")
        self._clerk, self._worker = Clerk(folder, clock.steady_s), ThreadPoolExecutor(1, "clerk")
        self.turn = asyncio.Lock()
        """Held while a paper is filed. A reload waits for it, or a PIN might be set without its entry."""
        self._is_closed = False

    def close(self) -> None:
        """Work that has begun is finished."""
        self._is_closed = True
        for pool in (self._drafter, self._worker):
            pool.shutdown(wait=False)

    async def obey(self, command: Command, pin: str | None = None, *, for_master: bool = False) -> dict[str, Any]:
        """With a PIN, the author's entries are marked as signed. `for_master` needs one, once there is a master."""
        if isinstance(command, Remind) or (pin is None and not for_master):
            return await self.loop.obey(command)
        name = await self._signer(command.author, pin, for_master=for_master)
        return await self.loop.obey(replace(command, author=name) if name else command, signed=name is not None)

    async def sign(self, command: Command, pin: str | None) -> dict[str, Any]:
        """For what only a registered master's PIN will do, even while there is no master."""
        if pin is None:
            raise RefusedError("This needs the name and PIN of the master")
        return await self.obey(command, pin, for_master=True)

    async def reload(self, command: Command, pin: str | None) -> dict[str, Any]:
        """For a change of loading: the state once that is computed, if it soon is."""
        await self.obey(command, pin)
        latest_s = clock.now().mono_s + _RESULT_WAIT_S
        while self.keeper.watch.loading.judged.computing and clock.now().mono_s < latest_s:  # noqa: ASYNC110
            await asyncio.sleep(_RESULT_POLL_S)
        return self.loop.state()

    async def write(self, draft: Draft, pin: str | None) -> None:
        """An entry that the watch has no part in. With a PIN, it is marked as signed."""
        if pin is not None:
            name = await self._signer(draft.author, pin, for_master=False)
            draft = replace(draft, author=name or draft.author).signed()
        await self.loop.write(draft)

    async def work(self, job: Callable[..., T], *arguments: Any) -> T:
        """Off the event loop, and behind neither a PIN nor the live calculation."""
        return await self._in(self._drafter, job, *arguments)

    async def file(self, paper: Paper) -> dict[str, Any]:
        """The state that follows it."""
        async with self.turn:
            if paper.model_fields_set & {"name"} and self.loop.state()["logbook"]["unwritten"]:
                raise OnboardError("The crew cannot be changed while the logbook is not being written")
            return await self.loop.write(await self._in(self._worker, self._clerk.draft, paper, clock.now().utc))

    async def _signer(self, author: str, pin: str | None, *, for_master: bool) -> str | None:
        asked = author, pin, clock.now().utc, for_master
        return await self._in(self._worker, self._clerk.signer, *asked)

    async def _in(self, pool: ThreadPoolExecutor, job: Callable[..., T], *arguments: Any) -> T:
        if self._is_closed:
            raise OnboardError("The watch is starting again; try again in a moment")
        return await asyncio.get_running_loop().run_in_executor(pool, job, *arguments)
