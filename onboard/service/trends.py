"""The last ten minutes of her motion, so that a terminal that has just been opened has its trends. Kept in memory."""

import asyncio
import contextlib
from collections import deque
from collections.abc import Mapping
from typing import Any, NoReturn

from fastapi import APIRouter, Response
from fastapi.responses import JSONResponse

from onboard.service.loop import StalledError, WatchLoop

_KEPT_S = 600
_KEYS = ("speed_kn", "allowable_speed_kn", "a100_g", "limit_g", "horizontal_g", "wave_height_m", "wave_height_limit_m")


class Trends:
    def __init__(self, loop: WatchLoop) -> None:
        self._loop = loop
        self._samples: deque[Mapping[str, Any]] = deque(maxlen=_KEPT_S)

    async def keep_sampling(self) -> NoReturn:
        await self._loop.watching.wait()
        while True:
            with contextlib.suppress(StalledError):  # That leaves a gap.
                state = self._loop.state()
                self._samples.append({"time": state["time"], "motion": {key: state["motion"][key] for key in _KEYS}})
            await asyncio.sleep(1)

    def routes(self) -> APIRouter:
        routes = APIRouter(prefix="/api/v1")

        @routes.get("/trends")
        async def trends() -> Response:
            return JSONResponse({"samples": list(self._samples)})

        return routes
