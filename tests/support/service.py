"""A daemon inside the test's own process, where a fault can be put into it; and the broker as we ship it."""

import asyncio
import secrets
import subprocess
import sys
import threading
import tomllib
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from unittest.mock import patch

import paho.mqtt.client as mqtt
import tomli_w

from config.ship_file import read_ship_file
from onboard.service.daemon import Settings, run_daemon
from onboard.service.keeper import starting_loading
from onboard.stability.vessel import Model
from tests.support.needs import program
from tests.support.processes import Daemon
from tests.support.servers import HOST, mosquitto
from tests.support.ships import DEPARTURE
from tests.support.waiting import until

SYSTEM = Path(__file__).parents[2] / "config" / "system"


def with_daemon(ship, folder, use, stops=True):
    """The daemon needs the main thread for its signals, so `use` is given it in another. Then it is stopped."""
    outcome, stoppers = Future(), []

    def on_stop(stop):
        stoppers.append(partial(asyncio.get_running_loop().call_soon_threadsafe, stop))

    def drive():
        try:
            running = Daemon(None, folder)
            with running.http:
                outcome.set_result(use(running))
        except BaseException as error:
            outcome.set_exception(error)
        finally:
            if stops:
                with suppress(RuntimeError):  # It has ended by itself.
                    stoppers[0]()

    model, driver, interval_s = Model(read_ship_file(ship)), threading.Thread(target=drive), sys.getswitchinterval()
    settings = Settings(folder, f"{HOST}:0", "simulated", 10**8, folder / "backups")
    try:
        with patch("onboard.service.daemon.on_stop_signal", on_stop):
            run_daemon(model, settings, starting_loading(model, DEPARTURE, 1.025), lambda url: driver.start())
    finally:
        sys.setswitchinterval(interval_s)
    return outcome.result(60)


def edit(ship, change):
    tables = tomllib.loads(ship.read_text())
    change(tables)
    ship.write_text(tomli_w.dumps(tables))


def new_password(path):
    path.touch(0o600)
    path.write_text(password := secrets.token_hex(16))
    return password


@contextmanager
def shipped_broker(folder, port, password):
    """With only its port and paths changed. All three users have this password."""
    (folder / "passwords").write_text("".join(f"{user}:{password}\n" for user in ("onboard", "sensors", "display")))
    subprocess.run([program("mosquitto_passwd"), "-U", folder / "passwords"], check=True)
    settings = (SYSTEM / "mosquitto.conf").read_text().replace(f"\nlistener 1883 {HOST}\n", "\n")
    assert "\nlistener" not in settings
    settings = settings.replace("/etc/mosquitto/passwords", f"{folder}/passwords").replace(
        "/etc/mosquitto", str(SYSTEM)
    )
    with mosquitto(folder, port, settings) as process:
        yield process


@contextmanager
def mqtt_user(port, user, password, topic=None):
    """Its `heard` has each message as (topic, payload, retained); `answer` is the broker's to the login."""
    client = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2)
    client.heard, answers = [], []
    client.username_pw_set(user, password)
    client.on_connect = lambda *given: answers.append(given[3])
    client.on_subscribe = lambda *given: answers.append(given[3])
    client.on_message = lambda _, __, message: client.heard.append((message.topic, message.payload, message.retain))
    client.connect(HOST, port)
    client.loop_start()
    try:
        client.answer = until(lambda: answers)[0]
        if topic:
            client.subscribe(topic)
            until(lambda: answers[1:])
        yield client
    finally:
        client.disconnect()
        client.loop_stop()
