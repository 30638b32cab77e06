"""Entering a circumstance that her rule sets declare, such as her zone."""

from typing import Annotated

from fastapi import APIRouter, Path, Response
from fastapi.responses import JSONResponse

from config.schema import Name, Whole
from onboard.service.desk import Desk
from onboard.service.routes.signed import Signed
from onboard.watch.commands import EnterCircumstance


class Entered(Signed):
    value: Name | Whole


def stability_routes(desk: Desk) -> APIRouter:
    routes = APIRouter()

    @routes.post("/stability/circumstances/{name}")
    async def enter_circumstance(name: Annotated[str, Path(max_length=60)], body: Entered) -> Response:
        return JSONResponse(await desk.reload(EnterCircumstance(body.author, name, str(body.value)), body.pin))

    return routes
