"""The state, and the commands of the watch."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from fastapi.responses import JSONResponse
from pydantic import Field
from pydantic_core import to_json

from config.condition import LoadRow
from config.schema import Flag, Name, NotNegative, Number
from onboard.service.desk import Desk
from onboard.service.long_duties import Tagger
from onboard.service.paperwork import Person
from onboard.service.routes.signed import Signed
from onboard.watch import commands


class ModeOrder(Signed):
    mode: commands.Mode


class Confirmation(Signed):
    secured: Flag


class Authorisation(Signed):
    author: Person
    minutes: Annotated[NotNegative, Field(le=24 * 60)]
    reason: Annotated[str, Field(max_length=2000)] = ""


class AlarmTest(Signed):
    priority: Literal["emergency", "alarm", "warning"] = "alarm"


class WaveHeight(Signed):
    wave_height_m: Annotated[NotNegative, Field(le=25)]


class Wind(Signed):
    wind_m_s: Annotated[NotNegative, Field(le=100)]


class NewLoading(Signed):
    name: Name
    rows: Annotated[tuple[LoadRow, ...], Field(min_length=1, max_length=10_000)]
    water_density_t_m3: Number | None = None


def watch_routes(desk: Desk) -> APIRouter:
    routes, tagger = APIRouter(), Tagger()

    @routes.get("/state")
    async def state(duties_tag: Annotated[str | None, Query(max_length=64)] = None) -> Response:
        sent = desk.loop.state() if duties_tag is None else tagger.tagged(desk.loop.state(), duties_tag)
        # Terminals ask four times a second, and this is several times quicker than the json module.
        return Response(to_json(sent, inf_nan_mode="null"), media_type="application/json")

    @routes.post("/alerts/{alert_id}/acknowledge")
    async def acknowledge(alert_id: str, body: Signed | None = None) -> Response:
        return JSONResponse(await desk.obey(commands.Acknowledge((body or Signed()).author, alert_id)))

    @routes.post("/alerts/silence")
    async def silence(body: Signed | None = None) -> Response:
        return JSONResponse(await desk.obey(commands.Silence((body or Signed()).author)))

    @routes.post("/alerts/test")
    async def test_alarm(body: AlarmTest | None = None) -> Response:
        body = body or AlarmTest()
        return JSONResponse(await desk.obey(commands.SoundTest(body.author, body.priority), body.pin))

    @routes.post("/mode")
    async def set_mode(body: ModeOrder) -> Response:
        return JSONResponse(await desk.obey(commands.SetMode(body.author, body.mode), body.pin))

    @routes.post("/doors/{door_id}/confirm")
    async def confirm_opening(door_id: str, body: Confirmation) -> Response:
        return JSONResponse(await desk.obey(commands.ConfirmOpening(body.author, door_id, body.secured), body.pin))

    @routes.post("/doors/{door_id}/authorise")
    async def authorise_open(door_id: str, body: Authorisation) -> Response:
        return JSONResponse(
            await desk.obey(
                commands.AuthoriseOpen(body.author, door_id, body.minutes, body.reason), body.pin, for_master=True
            )
        )

    @routes.post("/wave-height")
    async def enter_wave_height(body: WaveHeight) -> Response:
        return JSONResponse(await desk.obey(commands.EnterWaveHeight(body.author, body.wave_height_m), body.pin))

    @routes.post("/wind")
    async def enter_wind(body: Wind) -> Response:
        return JSONResponse(await desk.obey(commands.EnterWind(body.author, body.wind_m_s), body.pin))

    @routes.post("/loading")
    async def set_loading(body: NewLoading) -> Response:
        loading = commands.Loading(body.name, body.rows, desk.keeper.model.water(body.water_density_t_m3))
        return JSONResponse(await desk.obey(commands.SetLoading(body.author, loading), body.pin))

    return routes
