"""What every request passes before any route: the token, what it may do, and the limits. No route can opt out."""

import asyncio
import secrets
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from starlette.datastructures import Headers
from starlette.responses import JSONResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from onboard.service import tokens

HEALTH_PATH = "/healthz"
MOST_BODY_BYTES = 4 * 2**20
_BODY_WITHIN_S = 30.0


class Gate:
    def __init__(self, app: Callable[[], ASGIApp], folder: Path, token: str) -> None:
        """`app` is asked at each request, since a reload brings a new one."""
        self._app, self._folder, self._token = app, folder, token
        self._reader = ThreadPoolExecutor(1, "tokens")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = Headers(scope=scope)
        found = await self._refusal(scope, headers) or await _body(headers, receive)
        if isinstance(found, Response):
            await found(scope, receive, send)
        elif found is not None:
            waiting: list[Message] = [{"type": "http.request", "body": found}]

            async def again() -> Message:
                return waiting.pop() if waiting else await receive()

            await self._app()(scope, again, send)

    async def _refusal(self, scope: Scope, headers: Headers) -> Response | None:
        reads = scope["method"] == "GET"
        if reads and scope["path"] == HEALTH_PATH:
            return None
        scheme, _, given = headers.get("Authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            if secrets.compare_digest(given.encode(), self._token.encode()):
                return None
            # From the disk each time, so that a token is revoked at once.
            if await asyncio.get_running_loop().run_in_executor(self._reader, tokens.admits, self._folder, given):
                detail = "This display is read-only; do that at the bridge's own terminal"
                return None if reads else _error(403, detail, 'Bearer error="insufficient_scope"')
        return _error(401, "Expected the bearer token from daemon.json, or one from `onboard token add`", "Bearer")


async def _body(headers: Headers, receive: Receive) -> bytes | Response | None:
    """None if the client has gone."""
    too_large = f"The request is larger than the limit of {MOST_BODY_BYTES // 2**20} MiB"
    if int(headers.get("Content-Length", 0)) > MOST_BODY_BYTES:
        return _error(413, too_large)
    body = bytearray()
    try:
        async with asyncio.timeout(_BODY_WITHIN_S):
            while (message := await receive())["type"] == "http.request":
                body += message.get("body", b"")
                if len(body) > MOST_BODY_BYTES:
                    return _error(413, too_large)
                if not message.get("more_body"):
                    return bytes(body)
    except TimeoutError:
        return _error(408, f"The request did not arrive within {_BODY_WITHIN_S:g} s")
    return None


def _error(status: int, detail: str, challenge: str | None = None) -> Response:
    return JSONResponse({"detail": detail}, status, {"WWW-Authenticate": challenge} if challenge else None)
