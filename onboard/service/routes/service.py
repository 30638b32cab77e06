"""The routes about the service itself: its health, its metrics and the reload."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Literal

from fastapi import APIRouter, Response
from fastapi.responses import JSONResponse, PlainTextResponse
from pydantic import BaseModel

from onboard.service import metrics
from onboard.service.calendar import is_stepping
from onboard.service.faults import FaultList
from onboard.service.gate import HEALTH_PATH
from onboard.service.loop import StalledError, WatchLoop


class Health(BaseModel):
    status: Literal["ok", "stalled", "logbook-not-written", "task-failed"]


class Reloaded(BaseModel):
    changed: bool


def service_routes(loop: WatchLoop, faults: FaultList, reload: Callable[[], Awaitable[bool]]) -> APIRouter:
    routes = APIRouter()

    @routes.get(HEALTH_PATH, response_model=Health, responses={503: {"model": Health, "description": "Not well"}})
    async def health() -> Response:
        """It needs no token, and so says nothing of the ship."""
        troubles = {
            "stalled": not is_stepping(loop),
            "logbook-not-written": loop.keeper.watch.log_failure,
            "task-failed": faults.has_failed_task,
        }
        status = next((name for name, is_so in troubles.items() if is_so), "ok")
        return JSONResponse({"status": status}, 200 if status == "ok" else 503)

    @routes.get("/metrics", response_class=PlainTextResponse)
    async def prometheus_metrics() -> Response:
        try:
            state = loop.state()
        except StalledError:
            state = None
        return Response(await asyncio.to_thread(metrics.exposition, state), media_type=metrics.MEDIA_TYPE)

    @routes.post("/api/v1/reload")
    async def reload_ship_file() -> Reloaded:
        """Answers once the ship file is in force, or has been refused."""
        return Reloaded(changed=await reload())

    return routes
