"""The departure check, described in docs/departure-api.md."""

import asyncio
import pathlib
from dataclasses import replace
from functools import cache
from typing import Annotated, Any

from fastapi import APIRouter, Path, Query, Response
from fastapi.responses import JSONResponse

from config.errors import OnboardError
from logbook.store import reading
from onboard.reports.departure_record import signed_check, signed_checks
from onboard.service import calculator, clock, conditions
from onboard.service.desk import Desk
from onboard.service.draft_cases import DraftCases
from onboard.service.routes import departure_bodies as bodies
from onboard.service.routes.signed import Signed
from onboard.service.ship_plan import ship_plan
from onboard.watch.declared import check_declaration
from onboard.watch.departure import orders
from onboard.watch.refusal import FieldError

TankId = Annotated[str, Path(max_length=60)]


def departure_routes(desk: Desk) -> APIRouter:
    routes, model, watch = APIRouter(), desk.keeper.model, desk.keeper.watch
    booklet, printing = conditions.of_the_booklet(model.file), asyncio.Lock()
    draft_cases = DraftCases(model.ship, desk.loop.surveyor)
    plan = cache(lambda: ship_plan(model, watch.loading.levels.gauges))

    async def starting_points() -> Response:
        last = watch.loading.judged.declaration or orders.Declaration(
            "departure", overrides=watch.loading.levels.by_hand
        )
        return JSONResponse({"last": last.to_dict(), "saved": await desk.work(conditions.listed, desk.folder, booklet)})

    @routes.get("/ship")
    async def ship() -> Response:
        return JSONResponse(await desk.work(plan))

    @routes.get("/departure")
    async def live_result() -> Response:
        desk.loop.state()  # A watch that has stalled gives no result.
        return JSONResponse(watch.departure_result())

    @routes.get("/departure/conditions")
    async def list_conditions() -> Response:
        return await starting_points()

    @routes.post("/departure/conditions")
    async def save_condition(body: bodies.WithDraft) -> Response:
        draft = body.draft.declared(model.water())
        await desk.work(check_declaration, model, watch.loading.levels.trying(()), draft)
        await desk.write(conditions.saving(draft, body.author, clock.now().utc), body.pin)
        return await starting_points()

    @routes.post("/departure/conditions/remove")
    async def remove_condition(body: bodies.ByName) -> Response:
        await desk.write(
            await desk.work(conditions.removing, desk.folder, body.name, body.author, clock.now().utc), body.pin
        )
        return await starting_points()

    @routes.post("/departure/import")
    async def import_condition(body: bodies.Spreadsheet) -> Response:
        draft = await desk.work(conditions.imported, body.filename, body.content_base64, model.ship.ship.lpp_m)
        draft = replace(draft, overrides=watch.loading.levels.by_hand, water_density_t_m3=model.water())
        return JSONResponse({"draft": draft.to_dict()})

    @routes.post("/departure/draft")
    async def compute_draft(body: bodies.WithDraft) -> Response:
        draft, at_sea = body.draft.declared(model.water()), desk.loop.state()["mode"] == "sea"
        levels, circumstances = watch.loading.levels.trying(draft.overrides), watch.loading.circumstances.values
        judged = await desk.work(calculator.judge_draft, model, levels, draft, at_sea, circumstances)
        damage = draft_cases.of(judged, tuple(watch.damage.cases.state["open_doors"]))
        return JSONResponse(watch.departure_result(replace(judged, damage=damage)))

    @routes.post("/departure/apply")
    async def apply_draft(body: bodies.WithDraft) -> Response:
        return JSONResponse(
            await desk.reload(orders.ApplyDraft(body.author, body.draft.declared(model.water())), body.pin)
        )

    @routes.post("/tanks/{tank_id}/override")
    async def override_tank(tank_id: TankId, body: bodies.Sounding) -> Response:
        return JSONResponse(await desk.reload(orders.OverrideTank(body.author, body.level(tank_id)), body.pin))

    @routes.post("/tanks/{tank_id}/release")
    async def release_tank(tank_id: TankId, body: Signed | None = None) -> Response:
        body = body or Signed()
        return JSONResponse(await desk.reload(orders.ReleaseTank(body.author, tank_id), body.pin))

    @routes.post("/departure/marks")
    async def read_marks(body: bodies.MarksRead) -> Response:
        marks = orders.Marks(**body.model_dump(exclude=set(Signed.model_fields)))
        return JSONResponse(await desk.obey(orders.ReadMarks(body.author, marks), body.pin))

    @routes.post("/departure/marks/withdraw")
    async def withdraw_marks(body: Signed | None = None) -> Response:
        body = body or Signed()
        return JSONResponse(await desk.obey(orders.ReadMarks(body.author, None), body.pin))

    @routes.post("/departure/undeclared")
    async def add_undeclared(body: Signed | None = None) -> Response:
        body = body or Signed()
        return JSONResponse(await desk.reload(orders.AddUndeclared(body.author), body.pin))

    @routes.post("/departure/sign")
    async def sign(body: bodies.Signing) -> Response:
        if body.reason.strip().isdecimal():  # Refused here, so that a PIN in the wrong field is in no recording either.
            raise FieldError({"reason": "Give the reason in words; the PIN has a field of its own"})
        return JSONResponse(await desk.sign(orders.SignDeparture(body.author, body.reason, body.seen), body.pin))

    @routes.get("/departure/signed")
    def list_signed(limit: Annotated[int, Query(ge=1, le=1000)] = 20) -> Response:
        with reading(desk.folder) as logbook:
            return JSONResponse({"checks": signed_checks(logbook, limit)})

    @routes.post("/departure/print")
    async def print_check(body: bodies.Printing | None = None) -> Response:
        if not (body and body.seq) and any(each.kind.startswith("departure.") for each in desk.keeper.unwritten):
            raise OnboardError("The latest check is not in the logbook yet, so it cannot be printed")
        async with printing:
            return JSONResponse(await asyncio.to_thread(_print, desk.folder.resolve(), body.seq if body else None))

    @routes.post("/ship-time")
    async def set_ship_time(body: bodies.Zone) -> Response:
        return JSONResponse(await desk.obey(orders.SetShipTime(body.author, body.zone), body.pin))

    return routes


def _print(folder: pathlib.Path, seq: int | None) -> dict[str, Any]:
    """Not as an errand, which waits for an idle core: it is three pages, and the master is waiting."""
    from onboard.reports.departure_pdf import write_departure_pdf

    with reading(folder) as logbook:
        check = signed_check(logbook, seq)
    output = folder / "exports" / f"departure-{check['seq']}.pdf"
    try:
        output.parent.mkdir(exist_ok=True)
    except OSError as error:
        raise OnboardError(f"{output.parent}: cannot be made: {error.strerror}") from error
    write_departure_pdf(output, check)
    return {"file": str(output), "seq": check["seq"]}
