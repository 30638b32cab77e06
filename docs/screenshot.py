"""Takes the pictures in docs/ from the real terminal, on the simulated demo. It takes about five minutes.

Run from the top of the repository: .venv/bin/python docs/screenshot.py [SCENE]...
"""

import sys
import time
from contextlib import contextmanager
from html import escape
from itertools import groupby
from pathlib import Path

DOCS = Path(__file__).resolve().parent
sys.path.insert(0, str(DOCS.parent))

from tests.support.processes import headless_demo, terminal  # noqa: E402

WIDE, HIGH = 9, 18
DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))


def colours(cell):
    ink, paper = (cell.bg, cell.fg) if cell.reverse else (cell.fg, cell.bg)
    return ink, paper, cell.bold, "\u2800" < cell.data <= "\u28ff"


def svg(rows):
    """Braille is drawn as dots, since a reader's font may give it another width."""
    ground, papers, inks = rows[-2][-1].bg, [], []
    for y, row in enumerate(rows):
        for (ink, paper, bold, is_braille), run in groupby(enumerate(row), key=lambda pair: colours(pair[1])):
            cells = list(run)
            left, width, text = cells[0][0] * WIDE, len(cells) * WIDE, "".join(cell.data for _, cell in cells)
            if paper != ground:
                papers.append(f'<path d="M{left} {y * HIGH}h{width}v{HIGH}h-{width}z" fill="#{paper}"/>')
            if is_braille:
                dots = "".join(
                    f"M{x * WIDE + 2 + 4.5 * across:g} {y * HIGH + 2 + 4.5 * down:g}h0"
                    for x, cell in cells
                    for bit, (across, down) in enumerate(DOTS)
                    if ord(cell.data) >> bit & 1
                )
                inks.append(f'<path d="{dots}" stroke="#{ink}"/>')
            elif text.strip():
                style = f'fill="#{ink}"' + ' font-weight="bold"' * bold
                inks.append(f'<text x="{left}" y="{y * HIGH + 14}" textLength="{width}" {style}>{escape(text)}</text>')
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {len(rows[0]) * WIDE} {len(rows) * HIGH}" '
        'xml:space="preserve" font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="14.95" '
        f'stroke-width="2.4" stroke-linecap="round"><rect width="100%" height="100%" fill="#{ground}"/>'
        f"{''.join(papers + inks)}</svg>\n"
    )


def take(screen, name, keys, *shown):
    screen.type(keys)
    screen.shows(*shown)
    for _ in range(35):  # Until it is all drawn.
        screen.receive()
        time.sleep(0.02)
    (DOCS / f"{name}.svg").write_text(svg(screen.cells()), encoding="utf-8")


@contextmanager
def demo(scenario):
    with headless_demo(scenario) as data:
        yield lambda palette, size=(80, 24): terminal(
            "bridge", "--data", data, "--palette", palette, size=size, COLORTERM="truecolor"
        )


def departure():
    with demo("undeclared-weight") as opened, opened("day") as screen:
        screen.shows("Stability ✓ PASS", "cases fail")
        take(screen, "pictures/loading", "3e", "Would be", "Persons 304")
        take(screen, "pictures/not-ready", "\x1b", "Press x to add")
        screen.type("x")
        screen.shows("✓ READY")
        screen.type("g")
        screen.shows("PIN of")
        take(screen, "pictures/signed", "1234\r", "✓ Signed by")
        take(screen, "pictures/logbook", "8", "Written")
        take(screen, "pictures/duties", "7", "Last done")


def alarm():
    with demo("bow-lock-fails") as opened, opened("night") as screen:
        screen.shows("AT SEA")
        take(screen, "pictures/doors", "4", "✗ BOW")


def holed():
    with demo("holed") as opened, opened("day") as screen:
        screen.shows("AT SEA")
        screen.shows("✗ FLOODING")
        take(screen, "pictures/flooding", "-", "Final state ✗ FAIL", "(WT1) keeps the sea")


def crossing():
    with demo("crossing") as opened, opened("dusk", (128, 45)) as screen:
        while "is too high for waves" not in screen.text():
            time.sleep(0.2)
        take(screen, "bridge", "1", "WARNING", "seen")
        take(screen, "pictures/motion", "5", "Speed table")
        take(screen, "pictures/stability", "2", "to spare")


if __name__ == "__main__":
    (DOCS / "pictures").mkdir(exist_ok=True)
    for scene in (crossing, departure, alarm, holed):
        if scene.__name__ in (sys.argv[1:] or [scene.__name__]):
            scene()
