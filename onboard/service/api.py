"""The HTTP API, described in docs/api.md. Each command answers with the state that followed it."""

import secrets
from collections.abc import Awaitable, Callable
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse

from config.errors import InputError, OnboardError
from logbook.pins import DelayedError, RefusedError
from onboard import __version__
from onboard.service.desk import Desk
from onboard.service.loop import WatchLoop
from onboard.service.routes.departure import departure_routes
from onboard.service.routes.duties import duty_routes
from onboard.service.routes.limits import limit_routes
from onboard.service.routes.logbook import logbook_routes
from onboard.service.routes.stability import stability_routes
from onboard.service.routes.watch import watch_routes
from onboard.watch.refusal import FieldError


def create_api(loop: WatchLoop, folder: Path, token: str) -> FastAPI:
    app = FastAPI(title="onboard", version=__version__, docs_url=None, redoc_url=None)
    desk = Desk(loop, folder)
    for routes in (watch_routes, departure_routes, duty_routes, limit_routes, logbook_routes, stability_routes):
        app.include_router(routes(desk), prefix="/api/v1")

    # Middleware, so that no route can be added without it and no body is read before it.
    @app.middleware("http")
    async def require_token(request: Request, proceed: Callable[[Request], Awaitable[Response]]) -> Response:
        scheme, _, given = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() == "bearer" and secrets.compare_digest(given.encode(), token.encode()):
            return await proceed(request)
        detail = {"detail": "Expected the bearer token from the daemon's daemon.json"}
        return JSONResponse(detail, 401, {"WWW-Authenticate": "Bearer"})

    @app.exception_handler(OnboardError)
    async def refuse(request: Request, error: OnboardError) -> Response:
        if isinstance(error, DelayedError):
            return JSONResponse({"detail": str(error)}, 429, {"Retry-After": str(error.wait_s)})
        if isinstance(error, FieldError):
            return JSONResponse({"detail": str(error), "fields": error.fields}, 422)
        status = 403 if isinstance(error, RefusedError) else 422 if isinstance(error, InputError) else 503
        return JSONResponse({"detail": str(error)}, status)

    @app.exception_handler(RequestValidationError)
    async def refuse_body(request: Request, error: RequestValidationError) -> Response:
        problems = [
            (".".join(map(str, each["loc"][1:])) or "body", each["msg"].removeprefix("Value error, "))
            for each in error.errors()
        ]
        return JSONResponse({"detail": "; ".join(map(": ".join, problems)), "fields": dict(problems)}, 422)

    return app
