"""Tokens, TLS, limits and secrets, on a daemon that serves HTTPS on loopback."""

import asyncio
import gzip
import json
import re
import socket
import ssl
import subprocess
from contextlib import ExitStack, suppress
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest
from typer.testing import CliRunner

from config.client import Client
from config.endpoint import Endpoint
from config.errors import InputError, OnboardError
from config.trust import trust_for
from logbook.backup import back_up
from onboard.cli import app
from onboard.reports.export import export
from onboard.service import clock, gate, listener, tokens
from onboard.service.tls import server_tls
from tests.support.needs import program
from tests.support.processes import ONBOARD, terminal
from tests.support.servers import HOST, unanswered_port
from tests.support.service import edit, new_password, with_daemon
from tests.support.ships import DATA, wired_ship
from tests.support.waiting import until

PIN = "80417395526"


def command(*arguments):
    done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    return done.stdout.strip()


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    """Her read-only token is from before the start."""
    (folder := (scratch := tmp_path_factory.mktemp("access")) / "data").mkdir()
    ship, repeater = wired_ship(scratch), command("token", "add", "wing", "--data", folder)
    password = new_password(ship.parent / "broker.password")
    run = [ONBOARD, "run", ship, "--data", folder, "--listen", f"{HOST}:0", "--tls"]
    with unanswered_port() as port, (scratch / "journal").open("w") as journal:
        publish = {"host": HOST, "port": port, "username": "onboard", "password_file": "broker.password"}
        edit(ship, lambda tables: tables.update(publish=publish))
        with subprocess.Popen(run, stdout=journal, stderr=journal, umask=0) as process:
            try:
                until((folder / "daemon.json").exists)
                own, trust = Endpoint.read(folder), ssl.create_default_context(cafile=folder / "tls.crt")
                with httpx.Client(base_url=own.url, verify=trust, trust_env=False, timeout=30) as http:
                    yield SimpleNamespace(
                        folder=folder, own=own, http=http, repeater=repeater, password=password, pid=process.pid
                    )
            finally:
                process.terminate()


def routes(served):
    paths = served.http.get("/openapi.json", headers=served.own.headers).json()["paths"]
    return [(method.upper(), re.sub("{.*?}", "X", path)) for path, operations in paths.items() for method in operations]


def test_every_route_but_the_health_check_needs_a_token(served):
    asked = [*routes(served), ("GET", "/nowhere"), ("POST", "/healthz"), ("GET", "/healthz/")]
    assert len(asked) > 40
    for headers in ({}, {"Authorization": "Bearer"}, bearer("ro-wrong")):
        answered = [each for each in asked if served.http.request(*each, headers=headers).status_code != 401]
        assert answered == [("GET", "/healthz")]
    assert served.http.get("/healthz").json() == {"status": "ok"}


def test_a_read_only_token_reads_every_route_and_commands_none(served):
    for method, path in routes(served):
        status = served.http.request(method, path, headers=bearer(served.repeater)).status_code
        assert status in ((200, 422) if method == "GET" else (403,)), path


def test_a_key_that_is_twice_in_a_query_is_refused(served):
    reply = served.http.get("/api/v1/log?after=1&limit=1&limit=2", headers=served.own.headers)
    assert (reply.status_code, list(reply.json()["fields"])) == (422, ["limit"])


def test_a_token_is_added_listed_and_revoked_while_the_daemon_runs(served):
    token = command("token", "add", "Mess", "--data", served.folder)
    assert served.http.get("/metrics", headers=bearer(token)).status_code == 200
    listed = json.loads(command("token", "list", "--data", served.folder, "--json"))["tokens"]
    assert [each["name"] for each in listed] == ["Mess", "wing"]
    for verb, name, message in (("add", "mess", "already"), ("add", "../x", "letters"), ("revoke", "wign", "'wing'")):
        with pytest.raises(InputError, match=message):
            command("token", verb, name, "--data", served.folder)
    command("token", "revoke", "mess", "--data", served.folder)
    assert served.http.get("/metrics", headers=bearer(token)).status_code == 401
    assert served.http.get("/metrics", headers=bearer(served.repeater)).status_code == 200


def test_a_stored_token_of_format_1_is_admitted_and_a_damaged_one_admits_nobody(tmp_path):
    assert tokens.admits(DATA / "tokens-1", "ro-sample")
    token = tokens.add_token(tmp_path, "wing", "2027-01-05T08:00:00.000Z")
    (tmp_path / "tokens" / "wing.json").write_text("[")
    assert not tokens.admits(tmp_path, token)
    assert command("token", "list", "--data", tmp_path) == "wing  cannot be read"


def test_a_repeater_shows_the_watch_and_cannot_silence_it(served):
    served.http.post("/api/v1/mode", json={"mode": "sea"}, headers=served.own.headers).raise_for_status()
    options = "--url", served.own.url, "--certificate", served.folder / "tls.crt"
    with terminal("bridge", *options, ONBOARD_TOKEN=served.repeater) as screen:
        screen.shows("AT SEA")
        assert served.repeater not in Path(f"/proc/{screen.process.pid}/cmdline").read_text()
        screen.type("s")
        screen.shows("This display is read-only")


async def test_a_client_trusts_the_ships_certificate_and_no_other(served, tmp_path):
    async def ask(endpoint):
        async with Client(lambda: endpoint, 20) as client:
            return await client.state()

    assert (await ask(served.own))["ship"] == "Reference Catamaran"
    for certificate in (None, server_tls(tmp_path, HOST)[1]):
        with pytest.raises(OnboardError, match="is not trusted"):
            await ask(Endpoint(served.own.url, served.repeater, certificate))
    with pytest.raises(OnboardError, match="No daemon answers"):
        await ask(Endpoint(served.own.url.replace("https", "http"), served.repeater))


def test_status_reads_over_tls_and_says_what_is_wrong(served, tmp_path):
    assert "Reference Catamaran" in command("status", "--data", served.folder)
    with unanswered_port() as port:
        for endpoint, message in (
            (Endpoint(served.own.url, served.own.token, server_tls(tmp_path, HOST)[1]), "is not trusted"),
            (Endpoint(served.own.url, "stale", served.own.certificate), "Expected the bearer token"),
            (Endpoint(f"http://{HOST}:{port}", "any"), "No daemon answers"),
        ):
            endpoint.write(tmp_path)
            with pytest.raises(OnboardError, match=message):
                command("status", "--data", tmp_path)


async def test_an_authority_vouches_only_for_the_names_that_it_signed(tmp_path):
    make = f"req -x509 -newkey ed25519 -nodes -subj /CN=elsewhere -keyout {tmp_path}/tls.key -out {tmp_path}/tls.crt"
    subprocess.run([program("openssl"), *make.split()], check=True, capture_output=True)  # noqa: ASYNC221
    context, certificate = server_tls(tmp_path, HOST)
    async with await asyncio.start_server(lambda _, writer: writer.close(), HOST, 0, ssl=context) as server:
        port = server.sockets[0].getsockname()[1]
        with pytest.raises(ssl.SSLCertVerificationError, match="mismatch"):
            await asyncio.open_connection(HOST, port, ssl=trust_for(Endpoint(f"https://{HOST}", "", certificate)))
        local = trust_for(Endpoint(f"https://{HOST}", "", certificate, is_local=True))
        (await asyncio.open_connection(HOST, port, ssl=local))[1].close()


def test_the_certificate_is_made_once_and_half_of_a_pair_is_never_replaced(tmp_path):
    assert server_tls(tmp_path, "0.0.0.0")[1] == server_tls(tmp_path, HOST)[1]
    (tmp_path / "tls.key").write_text("spoilt")
    with pytest.raises(InputError, match="expected a PEM certificate"):
        server_tls(tmp_path, HOST)
    (tmp_path / "tls.crt").unlink()
    with pytest.raises(InputError, match="missing"):
        server_tls(tmp_path, HOST)


def test_beyond_loopback_neither_end_goes_without_tls():
    """Both refuse before they open a socket."""
    for listen in ("0.0.0.0:0", "[::]:0", "192.0.2.1:0"):
        with pytest.raises(InputError, match="--tls"):
            listener.bind(listen)
    for url in ("http://192.0.2.1:8470", "http://localhost.example"):
        with pytest.raises(InputError, match="Expected https"):
            trust_for(Endpoint(url, ""))
    assert [listener.local_url(each, 1, True) for each in ("0.0.0.0", "::")] == [
        "https://127.0.0.1:1",
        "https://[::1]:1",
    ]


def test_no_secret_is_open_to_others_or_found_anywhere_else(served, tmp_path):
    def post(route, **body):
        return served.http.post(f"/api/v1/{route}", json=body, headers=served.own.headers)

    replies = [
        post("crew/add", name="Ann", role="master", new_pin=PIN).raise_for_status(),
        post("wind", wind_m_s=3, author="Ann", pin=PIN).raise_for_status(),
        post("wind", wind_m_s=3, author="Ann", pin=int(PIN)),
        post("wind", wind_m_s=3, author="Ann", pin=PIN * 9),
        post("wind", wind_m_s=3, author="Ann", pn=PIN),
        *(served.http.get(path, headers=served.own.headers) for method, path in routes(served) if method == "GET"),
    ]
    folder, now = served.folder, clock.now().utc

    def recorded():
        with suppress(EOFError):
            return b"".join(gzip.decompress(each.read_bytes()) for each in folder.glob("recordings/*"))

    recording = until(lambda: b"EnterWind" in (found := recorded() or b"") and found)
    for form in ("jsonl", "csv"):
        export(folder, form, tmp_path / f"log.{form}", now)
    back_up(folder, tmp_path / "backup.db", False, now)
    keepers = [folder / name for name in ("ship.key", "tls.key", "pins.json", "daemon.json", "tokens/wing.json")]
    assert {each.stat().st_mode & 0o777 for each in keepers} == {0o600}
    files = [*tmp_path.iterdir(), *folder.glob("logbook.db*"), folder.parent / "journal", folder / "tls.crt"]
    files += [Path(f"/proc/{served.pid}/cmdline"), folder / "pins.json", folder / "tokens/wing.json"]
    seen = b"".join([recording, *(each.content for each in replies), *(each.read_bytes() for each in files)])
    keys = [(folder / name).read_text().splitlines()[1][-40:] for name in ("ship.key", "tls.key")]
    assert b"broker.password" in seen
    assert [
        each for each in (PIN, served.password, served.own.token, served.repeater, *keys) if each.encode() in seen
    ] == []


def test_requests_beyond_the_limits_are_refused_and_the_watch_goes_on(tmp_path, monkeypatch):
    monkeypatch.setattr(gate, "_BODY_WITHIN_S", 1)
    monkeypatch.setattr(listener, "MOST_CONNECTIONS", 5)

    def use(running):
        address = HOST, int(running.url.rpartition(":")[2])

        def answer(rest):
            with socket.create_connection(address, 30) as wire:
                wire.sendall(
                    f"POST /api/v1/wind HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {running.token}\r\n{rest}".encode()
                )
                return int(wire.recv(100).split()[1])

        most = 4 * 2**20
        assert answer(f"Content-Length: {most + 1}\r\n\r\n") == 413
        assert answer("Content-Length: 20\r\n\r\n{") == 408
        assert answer("Long: " + "x" * 65536) == 400
        as_json = {"Content-Type": "application/json"}
        for body, status in {
            b'{"wind_m_s": 1}'.ljust(most): 200,
            b'{"wind_m_s": 1}'.ljust(most + 1): 413,
            b"[" * 100_000: 422,
            b'{"author": "\xe9"}': 422,
            b'{"wind_m_s": 1, "\\ud800": 1, "author": "\\ud800"}': 422,
            b'{"wind_m_s": ' + b"9" * 5000 + b"}": 422,
        }.items():
            assert running.http.post("/wind", content=iter([body]), headers=as_json).status_code == status, body[:40]
        with ExitStack() as stack:
            wires = [stack.enter_context(socket.create_connection(address, 5)) for _ in range(6)]
            assert wires[-1].recv(1) == b""
        monkeypatch.setattr(listener, "_IDLE_S", 0.05)
        monkeypatch.setattr(listener, "MOST_CONNECTIONS", 100)
        with socket.create_connection(address, 30) as idle:
            idle.sendall(b"GET /heal")
            with suppress(ConnectionResetError):
                assert idle.recv(1) == b""

    with_daemon(wired_ship(tmp_path), tmp_path / "data", use)
