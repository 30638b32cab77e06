"""One connection to an MQTT broker, with its failures in a user's words."""

import asyncio
import os
import ssl
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

import aiomqtt

from config.broker import Broker
from sensors.reading import LinkError
from sensors.wires import reason

_KEEPALIVE_S = 10


class _Client(aiomqtt.Client):
    def abort(self) -> None:
        """aiomqtt's own exit waits on a silent broker, and leaves the socket open after a refusal or garbage."""
        self._client._sock_close()
        for outcome in (self._connected, self._disconnected):
            if outcome.done() and not outcome.cancelled():
                outcome.exception()

    def _on_socket_register_write(self, client: Any, userdata: Any, sock: Any) -> None:
        """aiomqtt's own registers the socket's number a turn late, when it may be closed, or already another's."""

        def write() -> None:
            try:
                client.loop_write()
            except Exception as error:
                if not self._disconnected.done():
                    self._disconnected.set_exception(error)

        def register() -> None:
            if sock.fileno() >= 0:
                self._loop.add_writer(sock.fileno(), write)

        self._loop.call_soon_threadsafe(register)


@asynccontextmanager
async def connection(broker: Broker, timeout_s: float, **options: Any) -> AsyncIterator[aiomqtt.Client]:
    """`options` are aiomqtt's. Raises LinkError. It ends without a goodbye, so the broker sends any will."""
    client = _Client(
        broker.host,
        broker.port,
        username=broker.username,
        password=_password(broker),
        tls_context=_tls(broker),
        timeout=timeout_s,
        **{"keepalive": _KEEPALIVE_S, **options},
    )
    try:
        yield await client.__aenter__()
    except aiomqtt.MqttError as error:
        raise LinkError(_explained(error)) from error
    finally:
        try:
            await asyncio.sleep(0)  # aiomqtt registers its socket with the loop one turn late.
        finally:
            client.abort()


def _password(broker: Broker) -> str | None:
    """Read anew at each connection, so that a mended file needs no restart."""
    if broker.password_env:
        if broker.password_env not in os.environ:
            raise LinkError(f"the environment has no {broker.password_env}, which should hold the password")
        return os.environ[broker.password_env]
    if broker.password_file is None:
        return None
    try:
        return Path(broker.password_file).read_text(encoding="utf-8-sig").rstrip("\r\n")
    except (OSError, UnicodeError) as error:
        why = reason(error) if isinstance(error, OSError) else "not UTF-8 text"
        raise LinkError(f"the password file {broker.password_file} cannot be read: {why}") from error


def _tls(broker: Broker) -> ssl.SSLContext | None:
    if not broker.tls:
        return None
    name = broker.ca_file
    try:
        context = ssl.create_default_context(cafile=name)
        if name := broker.cert_file:
            context.load_cert_chain(name, broker.key_file, password="")
    except OSError as error:
        why = "expected PEM, and a key without a passphrase" if isinstance(error, ssl.SSLError) else reason(error)
        raise LinkError(f"the certificate {name} cannot be used: {why}") from error
    return context


def _explained(error: aiomqtt.MqttError) -> str:
    cause = error.__context__
    if isinstance(cause, ssl.SSLCertVerificationError):
        return f"the broker's certificate is not trusted: {cause.verify_message}"
    if isinstance(cause, ssl.SSLError):
        return f"TLS failed: {cause.reason}"
    if isinstance(cause, TimeoutError):
        return "no answer"
    if isinstance(cause, OSError):
        return reason(cause)
    if isinstance(error, aiomqtt.exceptions.MqttConnectError):
        return f"the broker refuses the connection: {error.rc}"
    return "closed by the other end" if isinstance(error, aiomqtt.MqttCodeError) else "no answer from a broker"
