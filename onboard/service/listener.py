"""The API's socket and web server."""

import asyncio
import contextlib
import ipaddress
import socket
import ssl
from collections.abc import Iterator

import uvicorn
from starlette.types import ASGIApp
from uvicorn.protocols.http.h11_impl import H11Protocol

from config.errors import InputError, OnboardError

MOST_CONNECTIONS = 100
"""From one address, so that a display gone wrong can neither shut out the bridge nor use up the descriptors."""
_IDLE_S = 10.0
_MOST_HEAD_BYTES = 64 * 1024


def bind(listen: str, tls: bool = False) -> tuple[socket.socket, str]:
    """A listening socket, and the URL by which this machine reaches it."""
    host, _, port = listen.rpartition(":")
    try:
        address = ipaddress.ip_address("127.0.0.1" if host == "localhost" else host.strip("[]"))
    except ValueError:
        address = None
    if address is None or not (port.isascii() and port.isdigit() and int(port) <= 65535):
        raise InputError(f"--listen: expected ADDRESS:PORT, such as 127.0.0.1:8470; found {listen!r}")
    if not (address.is_loopback or tls):
        raise InputError(f"--listen: expected a loopback address, or --tls to guard the tokens; found {address}")
    family = socket.AF_INET6 if address.version == 6 else socket.AF_INET
    try:
        listening = socket.create_server((str(address), int(port)), family=family)
    except OSError as error:
        raise OnboardError(f"Cannot listen on {listen}: {error.strerror}") from error
    # Connections inherit it. Without it each reply waits 40 ms for an acknowledgement.
    listening.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listening, local_url(str(address), listening.getsockname()[1], tls)


def local_url(address: str, port: int, tls: bool) -> str:
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, address)
    return f"{'https' if tls else 'http'}://{f'[{host}]' if ':' in host else host}:{port}"


class _Connection(H11Protocol):
    """uvicorn's own would wait for ever for a request that is never finished."""

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._idle_timer = self.loop.call_later(_IDLE_S, self._close_if_idle, self.cycle)
        peers = [each.client[0] for each in self.connections if isinstance(each, _Connection) and each.client]
        if self.client and peers.count(self.client[0]) > MOST_CONNECTIONS:
            transport.abort()

    def connection_lost(self, exc: Exception | None) -> None:
        self._idle_timer.cancel()
        super().connection_lost(exc)

    def _close_if_idle(self, answered: object) -> None:
        """`answered` is the request that had its answer at the last look."""
        if self.cycle is answered:
            self.transport.abort()
            return
        answered = self.cycle if self.cycle.response_complete else None
        self._idle_timer = self.loop.call_later(_IDLE_S, self._close_if_idle, answered)


class WebServer(uvicorn.Server):
    def __init__(self, app: ASGIApp, tls: ssl.SSLContext | None = None) -> None:
        config = uvicorn.Config(
            app,
            interface="asgi3",
            http=_Connection,
            ws="none",
            lifespan="off",
            log_config=None,
            access_log=False,
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=1,
            h11_max_incomplete_event_size=_MOST_HEAD_BYTES,
        )
        config.load()
        config.ssl = tls
        super().__init__(config)

    async def serve_on(self, listening: socket.socket) -> None:
        """The socket stays open, for the server that follows one that has crashed."""
        with listening.dup() as own:
            try:
                await self.serve([own])
            finally:
                for server in getattr(self, "servers", ()):
                    server.close()

    @contextlib.contextmanager
    def capture_signals(self) -> Iterator[None]:
        """The daemon takes the signals itself, to write its last entry."""
        yield
