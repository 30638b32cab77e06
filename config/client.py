"""A client of the daemon's API, for the bridge terminal, the commands and the demo's crew."""

from collections.abc import Callable, Mapping
from typing import Any, Self
from urllib.parse import urlencode

import httpx
from pydantic_core import from_json

from config.endpoint import Endpoint
from config.errors import InputError, OnboardError
from config.trust import trust_for, why_not


class RefusedError(InputError):
    def __init__(self, message: str, fields: Mapping[str, str]) -> None:
        """`fields` says what is wrong by the path of each field at fault, where that is known."""
        super().__init__(message)
        self.fields = fields


class Client:
    def __init__(self, find: Callable[[], Endpoint], timeout_s: float) -> None:
        """`find` is asked at each request, since a daemon that restarts has a new token."""
        self._find, self._timeout_s = find, timeout_s
        self._http: dict[tuple[str, str | None], httpx.AsyncClient] = {}
        self._duties: tuple[str, list[Any]] = ("", [])

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        for http in self._http.values():
            await http.aclose()

    async def state(self) -> dict[str, Any]:
        """Its duties come over the wire only when they have changed."""
        tag, duties = self._duties
        state = await self._ask("GET", f"state?{urlencode({'duties_tag': tag})}")
        self._duties = state.pop("duties_tag", ""), state.setdefault("duties", duties)
        return state

    async def entries(self, after: int, limit: int = 100) -> list[dict[str, Any]]:
        return list((await self._ask("GET", f"log?after={after}&limit={limit}"))["entries"])

    async def search(self, words: str, limit: int = 500) -> dict[str, Any]:
        return await self.read(f"log?{urlencode({'search': words, 'limit': limit})}", timeout_s=300)

    async def read(self, route: str, timeout_s: float | None = None) -> dict[str, Any]:
        return await self._ask("GET", route, None, timeout_s)

    async def command(self, route: str, body: dict[str, Any], timeout_s: float | None = None) -> dict[str, Any]:
        """The state that followed it. Raises InputError if it is refused."""
        return await self._ask("POST", route, body, timeout_s)

    async def _ask(
        self, method: str, route: str, body: dict[str, Any] | None = None, timeout_s: float | None = None
    ) -> dict[str, Any]:
        endpoint, timeout = self._find(), timeout_s or self._timeout_s
        http = self._http_for(endpoint)
        try:
            url = f"{endpoint.url.rstrip('/')}/api/v1/{route}"
            reply = await http.request(method, url, json=body, headers=endpoint.headers, timeout=timeout)
            document = dict(from_json(reply.content))
        except (httpx.HTTPError, httpx.InvalidURL, ValueError, TypeError) as error:
            raise OnboardError(why_not(endpoint.url, error)) from error
        if reply.status_code != httpx.codes.OK:
            detail = str(document.get("detail", reply.reason_phrase))
            if "WWW-Authenticate" in reply.headers:  # It is the token that is at fault, and no field.
                raise OnboardError(detail)
            if reply.status_code == httpx.codes.UNPROCESSABLE_ENTITY:
                raise RefusedError(detail, document.get("fields") or {})
            raise RefusedError(detail, {"pin": detail}) if reply.status_code in (403, 429) else OnboardError(detail)
        return document

    def _http_for(self, endpoint: Endpoint) -> httpx.AsyncClient:
        if (key := (endpoint.url, endpoint.certificate)) not in self._http:
            # No proxy from the environment may see the token.
            self._http[key] = httpx.AsyncClient(verify=trust_for(endpoint), trust_env=False)
        return self._http[key]
