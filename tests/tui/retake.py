"""Records the daemon's answers anew from the simulated demo, and writes the snapshots from them.

Run from the top of the repository: .venv/bin/python -m tests.tui.retake
"""

import asyncio
import json
import subprocess
import tempfile
from functools import partial
from pathlib import Path
from unittest.mock import patch

from config.client import Client
from config.endpoint import Endpoint
from tests.support.processes import ONBOARD
from tests.support.waiting import eventually
from tests.tui.test_snapshots import FOLDER, SIZES, VIEWS, text_of
from tui.app import Bridge


async def take(find):
    """Each route's first answer is given again from then on, so a new page's routes are recorded with the rest."""
    answers, ask = {}, Client._ask

    async def recorded(client, method, route, *more):
        if (key := route.partition("?")[0]) not in answers:
            answers.setdefault(key, await ask(client, method, route, *more))
        return answers[key]

    with patch.object(Client, "_ask", recorded):
        for size in SIZES:
            app = Bridge(find)
            async with app.run_test(size=size) as pilot:
                await eventually(lambda app=app: app.link.state and app.link.state["plan"])
                for keys, name in VIEWS:
                    await pilot.press(*keys)
                    await pilot.pause(1.5)
                    (FOLDER / f"{name}-{size[0]}x{size[1]}.txt").write_text(text_of(app))
    routes = ",\n".join(f"{json.dumps(route)}: {json.dumps(answer)}" for route, answer in answers.items())
    (FOLDER / "answers.json").write_text(f"{{\n{routes}\n}}\n")


def main():
    with tempfile.TemporaryDirectory() as data:
        command = [ONBOARD, "demo", "--headless", "--scenario", "undeclared-weight", "--data", data]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as demo:
            try:
                assert any("more than declared" in line for line in demo.stdout)
                asyncio.run(take(partial(Endpoint.read, Path(data))))
            finally:
                demo.terminate()
                demo.communicate()


if __name__ == "__main__":
    main()
