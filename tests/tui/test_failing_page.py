import json

from config.client import Client
from config.endpoint import Endpoint
from tests.support.waiting import eventually
from tests.tui.test_snapshots import FOLDER, text_of
from tui.app import Bridge


async def test_a_page_that_cannot_be_drawn_is_blanked_and_the_top_alert_stays(monkeypatch, tmp_path):
    answers = json.loads((FOLDER / "answers.json").read_text())

    async def recorded(client, method, route, *_):
        return answers[route.partition("?")[0]]

    monkeypatch.setattr(Client, "_ask", recorded)
    app = Bridge(lambda: Endpoint.read(tmp_path))
    async with app.run_test(size=(80, 24)):
        await eventually(lambda: "Stability ✓ PASS" in text_of(app))
        answers["state"] = {**answers["state"], "motion": {}}
        await eventually(lambda: "cannot be drawn" in text_of(app) and "PASS" not in text_of(app), lambda: text_of(app))
        assert "WARNING: She weighs" in text_of(app)
