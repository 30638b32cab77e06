"""The real terminal, in a pseudo-terminal, on the simulated demo. The targets: idle under 5 % of a core on each page,
and under 300 ms from a key that changes the loading to its result on the screen.

Run from the top of the repository: .venv/bin/python -m benchmarks.terminal [SECONDS A PAGE]
"""

import os
import statistics
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from tests.support.processes import headless_demo, terminal
from tui.pages import PAGES
from tui.tabs import KEYS

TARGET_PCT, TARGET_MS, CHANGES = 5, 300, 20
SELECT_ALL = "\x1b[B\x1b[A"
"""Down and up again."""


def used_s(process):
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def watch(screen, seconds):
    ends = time.monotonic() + seconds
    while time.monotonic() < ends:
        screen.receive()
        time.sleep(0.02)


def idle_pct(screen, key, seconds):
    screen.type(key)
    watch(screen, 1.5)
    before_s, began_s = used_s(screen.process), time.monotonic()
    watch(screen, seconds)
    return 100 * (used_s(screen.process) - before_s) / (time.monotonic() - began_s)


def change_ms(screen, passengers):
    """The saloon's mass comes from the daemon, in the same answer as her stability, and after a colour code."""
    screen.type(SELECT_ALL)
    watch(screen, 0.4)
    seen, mass, began_s = len(screen.receive()), f"m{passengers * 0.075:.1f} t".encode(), time.monotonic()
    before_s = used_s(screen.process)
    screen.type(str(passengers))
    while mass not in screen.receive()[seen:]:
        assert time.monotonic() < began_s + 10, screen.text()
        time.sleep(0.002)
    return 1000 * (time.monotonic() - began_s), 1000 * (used_s(screen.process) - before_s)


@contextmanager
def bridge(scenario):
    with headless_demo(scenario) as data, terminal("bridge", "--data", data, size=(160, 50)) as screen:
        screen.shows("Stability ✓ PASS")
        yield screen


def slowest_change_ms(screen, when):
    screen.type("3e")
    screen.shows("Would be", "Persons on board")
    taken, own = zip(*(change_ms(screen, (4, 8)[at % 2]) for at in range(CHANGES)), strict=True)
    print(f"Key to result, {when}: median {statistics.median(taken):.0f} ms, slowest {max(taken):.0f} ms")
    print(f"  target {TARGET_MS} ms; the terminal's own share is {statistics.mean(own):.0f} ms of CPU")
    screen.type("\x1b")
    screen.loses("Would be")
    return max(taken)


def main():
    seconds = float(sys.argv[1]) if sys.argv[1:] else 10
    with bridge("undeclared-weight") as screen:
        screen.shows("more than declared")
        steady_ms = slowest_change_ms(screen, "with her tanks steady")
    with bridge("crossing") as screen:
        bunkering_ms = slowest_change_ms(screen, "while she bunkers")
        idle = {page.TITLE: idle_pct(screen, key, seconds) for key, page in zip(KEYS, PAGES, strict=False)}
    print(f"Idle, % of a core, target {TARGET_PCT}:", ", ".join(f"{name} {idle[name]:.1f}" for name in idle))
    return max(steady_ms, bunkering_ms) > TARGET_MS or max(idle.values()) > TARGET_PCT


if __name__ == "__main__":
    sys.exit(main())
