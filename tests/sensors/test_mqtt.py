"""MQTT against Mosquitto."""

import asyncio
import random
import signal
import subprocess

import aiomqtt
import pytest

from config.broker import Broker
from sensors.mqtt import subscriber
from sensors.mqtt.connection import connection
from tests.support.needs import program
from tests.support.servers import HOST, free_port, mosquitto
from tests.support.waiting import eventually
from tests.support.wires import leaking_nothing, listening, source, tcp_device

WAVES = {"signal": "sea.wave_height", "topic": "hs"}
HEAVE = {"signal": "accel.CG.z", "topic": "imu", "field": "z", "unit": "m/s2"}
DOOR = {"signal": "door.A.closed", "topic": "door", "on_change": True, "liveness_topic": "alive"}


@pytest.fixture
def port():
    return free_port()


async def publishing_until(port, topic, payload, condition, **login):
    async with aiomqtt.Client(HOST, port, **login) as client:

        async def published():
            await client.publish(topic, payload, qos=1)
            return condition()

        return await eventually(published)


async def publish(port, topic, payload, retain=False):
    async with aiomqtt.Client(HOST, port) as client:
        await client.publish(topic, payload, qos=1, retain=retain)


async def subscribed(port, heard):
    """All that was published before this has been heard."""
    mark = random.randrange(2500) / 100
    await publishing_until(port, "hs", mark, lambda: heard.values().get("sea.wave_height") == mark)


async def test_it_subscribes_again_after_each_restart_and_leaks_nothing(tmp_path, port):
    async with leaking_nothing(), listening(source("mqtt", port, points=[HEAVE])) as heard:
        for _ in range(2):
            await heard.failure("refused")
            with mosquitto(tmp_path, port):
                assert await publishing_until(port, "imu", '{"z": [0, 9.81]}', heard.values) == {"accel.CG.z": 1}


async def test_a_retained_message_is_not_a_reading(tmp_path, port):
    with mosquitto(tmp_path, port):
        await publish(port, "imu", '{"z": 9.81}', retain=True)
        async with listening(source("mqtt", port, points=[HEAVE, WAVES])) as heard:
            await subscribed(port, heard)
    assert heard.every("accel.CG.z") == []


async def test_a_point_published_on_change_lives_by_a_fresh_heartbeat(tmp_path, port):
    with mosquitto(tmp_path, port):
        await publish(port, "door", "true", retain=True)
        await publish(port, "alive", "7", retain=True)
        async with listening(source("mqtt", port, points=[DOOR, WAVES])) as heard:
            await subscribed(port, heard)
            assert heard.every("door.A.closed") == []
            for topic, payload in (("alive", "0"), ("alive", "1"), ("door", "false"), ("alive", "0")):
                await publish(port, topic, payload)
            await subscribed(port, heard)
            assert heard.every("door.A.closed") == [1, 1, 0, 0]
            await publish(port, "alive", "offline")
            await heard.shows({"door.A.closed": None})


async def test_a_point_published_on_change_lives_until_its_senders_will_is_read(tmp_path, port):
    with mosquitto(tmp_path, port):
        await publish(port, "door", "true", retain=True)
        will = ["--will-topic", "alive", "--will-payload", "gone", "--will-retain"]
        command = [program("mosquitto_sub"), "-h", HOST, "-p", str(port), "-t", "alive", *will]
        await publish(port, "alive", "up", retain=True)
        sender = await asyncio.create_subprocess_exec(*command, stdout=subprocess.PIPE)
        try:
            await sender.stdout.readline()
            async with listening(source("mqtt", port, points=[DOOR | {"liveness_payload": "up"}, WAVES])) as heard:
                await eventually(lambda: heard.every("door.A.closed")[:3] == [1, 1, 1])
                sender.kill()
                await heard.shows({"door.A.closed": None})
                await publish(port, "door", "true", retain=True)
                await subscribed(port, heard)
                assert heard.values()["door.A.closed"] is None
        finally:
            if sender.returncode is None:
                sender.kill()
            await sender.wait()


async def test_after_a_backlog_only_what_is_retained_is_believed_again(tmp_path, port, monkeypatch):
    unretained = DOOR | {"signal": "door.B.closed", "topic": "other"}
    with mosquitto(tmp_path, port):
        await publish(port, "door", "true", retain=True)
        async with listening(source("mqtt", port, points=[DOOR, unretained, WAVES])) as heard:
            await subscribed(port, heard)
            await publish(port, "other", "true")
            await publishing_until(port, "alive", "1", lambda: len(heard.every("door.B.closed")) > 2)
            monkeypatch.setattr(subscriber, "_BACKLOG_S", -1)

            def only_the_retained():
                return [each.signal for each in heard[-1].readings] == ["door.A.closed"]

            await publishing_until(port, "alive", "1", only_the_retained)


async def test_a_frozen_broker_renews_nothing_and_is_heard_again_when_it_thaws(tmp_path, port, monkeypatch):
    monkeypatch.setattr(subscriber, "_CONNECT_TIMEOUT_S", 1)
    with mosquitto(tmp_path, port) as broker:
        await publish(port, "door", "true", retain=True)
        await publish(port, "alive", "up", retain=True)
        points = [DOOR | {"liveness_payload": "up"}]
        async with leaking_nothing(), listening(source("mqtt", port, points=points)) as heard:
            await heard.readings()
            broker.send_signal(signal.SIGSTOP)
            await heard.failure("silent")
            await heard.failure("no answer")
            assert heard.values() == {}
            broker.send_signal(signal.SIGCONT)
            assert await heard.readings() == {"door.A.closed": 1}


@pytest.mark.parametrize("said", [random.Random(2).randbytes(2000), b"\x20\x02\0\0\x30\x01\xff", b"HTTP/1.1 400\r\n"])
async def test_a_server_that_is_no_broker_is_retried_and_leaks_nothing(port, said, monkeypatch):
    monkeypatch.setattr(subscriber, "_CONNECT_TIMEOUT_S", 0.2)
    async with leaking_nothing(), tcp_device(port, lambda data, write: write(said)):
        async with listening(source("mqtt", port, points=[WAVES])) as heard:
            await eventually(lambda: sum(bool(batch.failure) for batch in heard) >= 4)
        assert heard.values() == {}


async def test_garbage_and_oversize_payloads_are_bad_and_the_next_is_good(tmp_path, port):
    with mosquitto(tmp_path, port):
        async with listening(source("mqtt", port, points=[HEAVE, WAVES])) as heard:
            await subscribed(port, heard)
            for payload in (b"\xff\0\x1b[2J", b'{"z": 0.' + b"1" * 3_000_000 + b"}", b'{"z": 9.81}'):
                await publish(port, "imu", payload)
            await heard.shows({"accel.CG.z": 1})
    garbage, oversize, _ = heard.every("accel.CG.z")
    assert "no field 'z'" in garbage
    assert "above the limit" in oversize


async def test_a_flood_is_thinned_and_counted_and_its_last_message_and_other_topics_are_heard(tmp_path, port):
    count = 4000
    with mosquitto(tmp_path, port, f"allow_anonymous true\nmax_queued_messages {2 * count}"):
        async with listening(source("mqtt", port, points=[HEAVE, WAVES])) as heard:
            await publishing_until(port, "imu", '{"z": 0}', heard.values)
            command = [program("mosquitto_pub"), "-h", HOST, "-p", str(port), "-t", "hs", "-l"]
            flood = await asyncio.create_subprocess_exec(*command, stdin=subprocess.PIPE)
            await flood.communicate(b"1\n" * (count - 1) + b"2\n")
            await publish(port, "imu", '{"z": 9.81}')
            await heard.shows({"sea.wave_height": 2, "accel.CG.z": 1})
    dropped = sum(batch.dropped for batch in heard)
    assert dropped > 0
    assert dropped + len(heard.every("sea.wave_height")) == count


def with_login(folder):
    subprocess.run([program("mosquitto_passwd"), "-c", "-b", folder / "users", "ship", "sécret 1"], check=True)
    return f"allow_anonymous false\npassword_file {folder / 'users'}"


@pytest.mark.parametrize("kept_in", ["password_env", "password_file"])
async def test_a_password_comes_from_the_environment_or_a_file_and_is_never_shown(tmp_path, port, kept_in, monkeypatch):
    name = "BROKER_PASSWORD" if kept_in == "password_env" else str(tmp_path / "password")

    def keep(password):
        monkeypatch.setenv("BROKER_PASSWORD", password)
        (tmp_path / "password").write_text(password + "\n")

    with mosquitto(tmp_path, port, with_login(tmp_path)):
        keys = {"points": [WAVES], "username": "ship", kept_in: name}
        async with leaking_nothing(), listening(source("mqtt", port, **keys)) as heard:
            await heard.failure(name)
            keep("wrong one")
            assert "wrong one" not in await heard.failure("refuses the connection: Not authorized")
            keep("sécret 1")
            await publishing_until(port, "hs", "2", heard.values, username="ship", password="sécret 1")


def certificate(folder, name, address=HOST):
    """Signed by itself."""
    files = ["-keyout", folder / f"{name}.key", "-out", folder / f"{name}.pem"]
    key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes"]
    names = ["-subj", f"/CN={name}", "-addext", f"subjectAltName=IP:{address}"]
    subprocess.run([program("openssl"), "req", "-x509", *key, *files, *names], check=True, capture_output=True)
    return str(folder / f"{name}.pem"), str(folder / f"{name}.key")


async def test_tls_checks_the_brokers_certificate_and_name_and_can_show_its_own(tmp_path, port):
    (broker, key), (ours, our_key) = certificate(tmp_path, "broker"), certificate(tmp_path, "ship")
    plain = free_port()
    settings = f"certfile {broker}\nkeyfile {key}\ncafile {ours}\nrequire_certificate true\nlistener {plain} {HOST}"
    good = {"points": [WAVES], "tls": True, "ca_file": broker, "cert_file": ours, "key_file": our_key}
    with mosquitto(tmp_path, port, f"allow_anonymous true\n{settings}"):
        for change, said in (
            ({"ca_file": ours}, "not trusted"),
            ({"host": "localhost"}, "Hostname mismatch"),
            ({"ca_file": str(tmp_path / "absent.pem")}, "absent.pem cannot be used"),
        ):
            async with listening(source("mqtt", port, **good | change)) as heard:
                await heard.failure(said)
        async with listening(source("mqtt", port, **good)) as heard:
            assert await publishing_until(plain, "hs", "2", heard.values) == {"sea.wave_height": 2}


async def test_a_link_that_is_lost_as_a_message_is_queued_leaves_nothing_on_its_descriptor(tmp_path, port):
    troubles = []
    asyncio.get_running_loop().set_exception_handler(lambda _, trouble: troubles.append(trouble))
    with mosquitto(tmp_path, port):
        async with connection(Broker(host=HOST, port=port), 10) as client:
            sending = asyncio.create_task(client.publish("hs", "1"))
            await asyncio.sleep(0)
            client.abort()
            sending.cancel()
    assert troubles == []
