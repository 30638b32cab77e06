"""The commands about circumstances and watched limits."""

from typing import Annotated

from fastapi import APIRouter, Path, Response
from fastapi.responses import JSONResponse

from config.schema import Flag, Name, Whole
from onboard.service.desk import Desk
from onboard.service.routes.signed import Signed
from onboard.watch import commands
from onboard.watch.circumstances import NO, YES


class Circumstance(Signed):
    value: Flag | Whole | Name


def limit_routes(desk: Desk) -> APIRouter:
    routes = APIRouter()

    @routes.post("/circumstances/{circumstance_id}")
    async def set_circumstance(circumstance_id: Annotated[str, Path(max_length=60)], body: Circumstance) -> Response:
        value = (YES if body.value else NO) if isinstance(body.value, bool) else str(body.value)
        return JSONResponse(await desk.reload(commands.SetCircumstance(body.author, circumstance_id, value), body.pin))

    @routes.post("/loading/ice-allowance")
    async def add_ice_allowance(body: Signed | None = None) -> Response:
        body = body or Signed()
        return JSONResponse(await desk.reload(commands.AddIceAllowance(body.author), body.pin))

    return routes
