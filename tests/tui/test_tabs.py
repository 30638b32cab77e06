import pytest

from config.endpoint import Endpoint
from tests.tui.test_snapshots import text_of
from tui import app as bridge
from tui.page import Page
from tui.pages import PAGES
from tui.tabs import KEYS


@pytest.mark.parametrize("columns", [80, 120, 160])
async def test_eleven_pages_fit_and_answer_to_their_keys_and_the_mouse(columns, monkeypatch, tmp_path):
    spare = [type(title, (Page,), {"TITLE": title, "HELP": ""}) for title in ("Damage", "Limits")]
    pages = (*PAGES[:9], *spare)
    monkeypatch.setattr(bridge, "PAGES", pages)
    app = bridge.Bridge(lambda: Endpoint.read(tmp_path))
    async with app.run_test(size=(columns, 24)) as pilot:
        for key, name in zip(KEYS[-2:], ("Damage", "Limits"), strict=True):
            await pilot.press(key)
            line = text_of(app).splitlines()[2]
            assert f"[{key}{name}]" in line.replace(" ", "")
            assert all(each in line for each in (*KEYS, "Depart", "Alerts", "Damage", "Limits"))
        await pilot.click(offset=(line.index("Doors"), 2))
        assert "[4Doors]" in text_of(app).replace(" ", "")
