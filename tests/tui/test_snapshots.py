"""Each page at both sizes, as plain text, from one recorded moment of the simulated demo.

To accept a change of looks: UPDATE_SNAPSHOTS=1 pytest tests/tui/test_snapshots.py
For a new page, or a change in what the daemon answers: python -m tests.tui.retake
"""

import json
import os
from pathlib import Path

import pytest

from config.client import Client
from config.endpoint import Endpoint
from tests.support.waiting import eventually
from tui.app import Bridge
from tui.pages import PAGES
from tui.tabs import KEYS

FOLDER = Path(__file__).with_name("snapshots")
SIZES = [(80, 24), (160, 50)]
VIEWS = [("3e", "draft"), *((["escape", key], page.TITLE.lower()) for key, page in zip(KEYS, PAGES, strict=False))]


def text_of(app):
    return "".join(f"{strip.text.rstrip()}\n" for strip in app.screen._compositor.render_strips())


@pytest.mark.parametrize("size", SIZES, ids=str)
async def test_each_page_looks_as_it_did(size, monkeypatch):
    answers = json.loads((FOLDER / "answers.json").read_text())

    async def recorded(client, method, route, *_):
        return answers[route.partition("?")[0]]

    monkeypatch.setattr(Client, "_ask", recorded)
    app = Bridge(lambda: Endpoint("http://127.0.0.1:1", ""))
    async with app.run_test(size=size) as pilot:
        await eventually(lambda: app.link.state and app.link.state["plan"])
        for keys, name in VIEWS:
            await pilot.press(*keys)
            path = FOLDER / f"{name}-{size[0]}x{size[1]}.txt"
            if os.environ.get("UPDATE_SNAPSHOTS"):
                await pilot.pause(0.8)
                path.write_text(text_of(app))
            await eventually(lambda path=path: text_of(app) == path.read_text(), lambda: text_of(app))
