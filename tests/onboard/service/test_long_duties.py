"""A large crew, whose duties are not sent over and over."""

import asyncio
import json
from datetime import UTC, datetime, timedelta

from config.client import Client
from config.endpoint import Endpoint
from logbook.entry import Draft
from logbook.writer import writing
from tests.support.servers import HOST, free_port, mosquitto
from tests.support.service import edit, mqtt_user, with_daemon
from tests.support.ships import model_of, wired_ship
from tests.support.waiting import until


def test_two_hundred_crew_are_sent_to_a_terminal_once_and_to_the_broker_as_counts(tmp_path):
    ship, port, now = wired_ship(tmp_path), free_port(), datetime.now(UTC)
    edit(ship, lambda tables: tables.update(publish={"host": HOST, "port": port}))
    with writing(tmp_path / "data", model_of(ship).ship.ship.name, "simulated", now) as writer:
        hand = {"role": "crew", "enclosed_space": False}
        joined = {f"Hand {n}": now - timedelta(days=400 if n == 150 else 0) for n in range(200)}
        writer.append([Draft(day, "crew.joined", name, "Joined.", data=hand) for name, day in joined.items()])

    async def poll_round_a_change(running):
        async with Client(lambda: Endpoint.read(running.folder), 30) as client:
            for _ in range(2):
                state = await client.state()
                assert (state.keys(), state["duties"]) == (running.state().keys(), running.state()["duties"])
            assert (await client.state())["duties"] is state["duties"]
            running.post("/crew/add", name="Ada", role="master", new_pin="2468").raise_for_status()
            assert "Ada" in {each["person"] for each in (await client.state())["duties"]}

    def use(running):
        whole = running.http.get("/state?duties_tag=")
        again = running.http.get(f"/state?duties_tag={whole.json()['duties_tag']}")
        assert whole.json().keys() - again.json().keys() == {"duties"}
        payload = until(lambda: [payload for _, payload, _ in display.heard])[0]
        published = json.loads(payload)["duties"]
        assert [each["id"] for each in published] == list(dict.fromkeys(each["id"] for each in whole.json()["duties"]))
        late = next(each for each in published if each["status"] == "overdue" and each["person"])
        assert (late["person"], late["persons"]) == ("Hand 150", {"due": 199, "overdue": 1})
        asyncio.run(poll_round_a_change(running))

    with mosquitto(tmp_path, port), mqtt_user(port, "display", "", "onboard/state") as display:
        with_daemon(ship, tmp_path / "data", use)
