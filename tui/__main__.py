import argparse
import os
import shlex
from functools import partial
from pathlib import Path

from config.endpoint import TOKEN_VARIABLE, Endpoint
from config.files import read_text
from tui import horn
from tui.app import Bridge
from tui.driver import assume_256_colours
from tui.palettes import PALETTES


def main() -> int:
    parser = argparse.ArgumentParser(prog="onboard bridge")
    place = parser.add_mutually_exclusive_group(required=True)
    place.add_argument("--data", type=Path)
    place.add_argument("--url")
    parser.add_argument("--certificate", type=Path)
    parser.add_argument("--pin-notice", default="", help="For the demo: shown beside each PIN field.")
    parser.add_argument("--palette", choices=list(PALETTES), default="dusk")
    parser.add_argument("--sounder", type=shlex.split, default=[])
    given = parser.parse_args()
    token = os.environ.pop(TOKEN_VARIABLE, "").strip()  # The sounder has no need of it.
    trusted = read_text(given.certificate) if given.certificate else None
    find = partial(Endpoint, given.url, token, trusted) if given.url else partial(Endpoint.read, given.data)
    assume_256_colours()
    app = Bridge(find, given.pin_notice, given.palette, given.sounder)
    try:
        app.run()
    finally:
        if given.sounder and not app.return_code:  # A terminal that has crashed does not quiet an alarm.
            horn.run(given.sounder, "off")
    return 3 if app.return_code else 0


raise SystemExit(main())
