"""The commands about watched limits."""

from fastapi import APIRouter, Response
from fastapi.responses import JSONResponse

from config.schema import Flag
from onboard.service.desk import Desk
from onboard.service.routes.signed import Signed
from onboard.watch import commands


class Circumstance(Signed):
    holds: Flag


def limit_routes(desk: Desk) -> APIRouter:
    routes = APIRouter()

    @routes.post("/circumstances/{circumstance_id}")
    async def set_circumstance(circumstance_id: str, body: Circumstance) -> Response:
        command = commands.SetCircumstance(body.author, circumstance_id, body.holds)
        return JSONResponse(await desk.obey(command, body.pin))

    @routes.post("/loading/ice-allowance")
    async def add_ice_allowance(body: Signed | None = None) -> Response:
        body = body or Signed()
        return JSONResponse(await desk.reload(commands.AddIceAllowance(body.author), body.pin))

    return routes
