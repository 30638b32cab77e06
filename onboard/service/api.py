"""The HTTP API, described in docs/api.md. It is served only behind `gate.py`, which sees to tokens and limits."""

from collections import Counter
from collections.abc import Awaitable, Callable
from functools import cache

from fastapi import Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException

from config.errors import InputError, OnboardError
from logbook.pins import DelayedError, RefusedError
from onboard import __version__
from onboard.service.desk import Desk
from onboard.service.faults import FaultList
from onboard.service.gate import HEALTH_PATH
from onboard.service.openapi import description_of
from onboard.service.routes.departure import departure_routes
from onboard.service.routes.duties import duty_routes
from onboard.service.routes.flooding import flooding_routes
from onboard.service.routes.limits import limit_routes
from onboard.service.routes.logbook import logbook_routes
from onboard.service.routes.service import service_routes
from onboard.service.routes.watch import watch_routes
from onboard.watch.refusal import FieldError

_ROUTES = (
    watch_routes,
    departure_routes,
    duty_routes,
    flooding_routes,
    limit_routes,
    logbook_routes,
)
_MOST_PROBLEMS = 200


def create_api(desk: Desk, faults: FaultList, reload: Callable[[], Awaitable[bool]]) -> FastAPI:
    checks = [Depends(_each_key_once)]
    app = FastAPI(title="onboard", version=__version__, openapi_url=None, redirect_slashes=False, dependencies=checks)
    for routes in _ROUTES:
        app.include_router(routes(desk), prefix="/api/v1")
    app.include_router(service_routes(desk.loop, faults, reload))
    described = cache(lambda: description_of(app))

    @app.get("/openapi.json")
    def description() -> Response:
        return JSONResponse(described())

    app.exception_handler(OnboardError)(_refuse)
    app.exception_handler(RequestValidationError)(_refuse_body)
    app.exception_handler(400)(_refuse_unreadable)
    app.exception_handler(Exception)(_own_up)
    return app


async def _each_key_once(request: Request) -> None:
    """FastAPI would take the last, and pass over the rest without a word."""
    counts = Counter(key for key, _ in request.query_params.multi_items())
    if request.url.path != HEALTH_PATH and (again := [key for key, count in counts.items() if count > 1]):
        raise FieldError(dict.fromkeys(again, "Expected it once in the query"))


async def _refuse(request: Request, error: OnboardError) -> Response:
    if isinstance(error, DelayedError):
        return JSONResponse({"detail": str(error)}, 429, {"Retry-After": str(error.wait_s)})
    if isinstance(error, FieldError):
        return JSONResponse({"detail": str(error), "fields": error.fields}, 422)
    status = 403 if isinstance(error, RefusedError) else 422 if isinstance(error, InputError) else 503
    return JSONResponse({"detail": str(error)}, status)


async def _refuse_body(request: Request, error: RequestValidationError) -> Response:
    """It never repeats a value, which might be a PIN."""
    problems = [
        (".".join(map(str, each["loc"][1:])) or "body", each["msg"].removeprefix("Value error, "))
        for each in error.errors()[:_MOST_PROBLEMS]
    ]
    return JSONResponse({"detail": "; ".join(map(": ".join, problems)), "fields": dict(problems)}, 422)


async def _refuse_unreadable(request: Request, error: HTTPException) -> Response:
    return JSONResponse({"detail": "body: expected JSON in UTF-8"}, 422)


async def _own_up(request: Request, error: Exception) -> Response:
    """The server then logs it."""
    return JSONResponse({"detail": f"A fault in onboard itself: {type(error).__name__}"}, 500)
