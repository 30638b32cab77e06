"""Flooding, real or for exercise, described in docs/flooding.md."""

from typing import Annotated

from fastapi import APIRouter, Path, Response
from fastapi.responses import JSONResponse
from pydantic import Field

from config.schema import Name, NotNegative
from onboard.service.desk import Desk
from onboard.service.routes.signed import Signed
from onboard.watch.flooding import orders

Ids = Annotated[tuple[Name, ...], Field(max_length=2000)]


class FloodedSpaces(Signed):
    spaces: Ids


class SupposedFlooding(FloodedSpaces):
    open_doors: Ids = ()


class WaterLevel(Signed):
    level_m: NotNegative


def flooding_routes(desk: Desk) -> APIRouter:
    routes = APIRouter()

    @routes.post("/flooding/mark")
    async def mark_flooded(body: FloodedSpaces) -> Response:
        return JSONResponse(await desk.obey(orders.MarkFlooded(body.author, body.spaces), body.pin))

    @routes.post("/flooding/exercise")
    async def set_exercise(body: SupposedFlooding) -> Response:
        return JSONResponse(await desk.obey(orders.SetExercise(body.author, body.spaces, body.open_doors), body.pin))

    @routes.post("/compartments/{compartment_id}/sound")
    async def sound_compartment(compartment_id: Annotated[str, Path(max_length=60)], body: WaterLevel) -> Response:
        command = orders.SoundCompartment(body.author, compartment_id, body.level_m)
        return JSONResponse(await desk.reload(command, body.pin))

    return routes
