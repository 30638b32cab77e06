"""The commands about drills, surveys and defects."""

from typing import Annotated

from fastapi import APIRouter, Response
from fastapi.responses import JSONResponse
from pydantic import AfterValidator, Field

from config.schema import Flag, Id, Number
from onboard.service.desk import Desk
from onboard.service.paperwork import IsoDay, Person, Words
from onboard.service.routes.signed import Signed
from onboard.watch import commands

_Text = Annotated[str, Field(max_length=2000), AfterValidator(str.strip)]


class _DutyRecord(Signed):
    on: IsoDay | None = None
    remarks: _Text = ""
    scenario: _Text = ""
    participants: Annotated[tuple[Person, ...], Field(max_length=2000)] = ()
    checklist: tuple[Flag, ...] | None = None
    defects: Annotated[tuple[Words, ...], Field(max_length=100)] | None = None
    fields: Annotated[dict[Id, Number | _Text], Field(max_length=100)] = Field(default_factory=dict)

    def command(self, duty_id: str) -> commands.RecordDuty:
        answers = self.model_dump(exclude={"pin"})
        return commands.RecordDuty(duty_id=duty_id, **answers, missed=isinstance(self, DutyMissed), in_full=True)


class DutyDone(_DutyRecord):
    certificate_expires: IsoDay | None = None
    special_circumstances: Flag = False
    anniversary: IsoDay | None = None


class DutyMissed(_DutyRecord):
    reason: Words
    extent: Words


class DutyExtended(Signed):
    until: IsoDay
    authority: Words
    ground: _Text = ""
    on: IsoDay | None = None

    def command(self, duty_id: str) -> commands.ExtendDuty:
        return commands.ExtendDuty(duty_id=duty_id, **self.model_dump(exclude={"pin"}))


class DefectClosed(Signed):
    remedy: Words

    def command(self, defect_id: str) -> commands.CloseDefect:
        return commands.CloseDefect(self.author, defect_id, self.remedy)


def duty_routes(desk: Desk) -> APIRouter:
    routes = APIRouter()

    @routes.post("/duties/{duty_id}/done")
    async def record_duty(duty_id: str, body: DutyDone) -> Response:
        return JSONResponse(await desk.obey(body.command(duty_id), body.pin))

    @routes.post("/duties/{duty_id}/missed")
    async def record_missed_duty(duty_id: str, body: DutyMissed) -> Response:
        return JSONResponse(await desk.obey(body.command(duty_id), body.pin))

    @routes.post("/duties/{duty_id}/extend")
    async def extend_duty(duty_id: str, body: DutyExtended) -> Response:
        return JSONResponse(await desk.obey(body.command(duty_id), body.pin))

    @routes.post("/defects/{defect_id}/close")
    async def close_defect(defect_id: str, body: DefectClosed) -> Response:
        return JSONResponse(await desk.obey(body.command(defect_id), body.pin))

    return routes
