"""Tank bars, each with where its level comes from."""

from collections.abc import Iterator

from rich.text import Text

from tui import look
from tui.panel import Panel, Row, State


def origin(tank: State) -> Text:
    age_s = tank["age_s"] or 0
    age = f"{age_s / 60:.0f} min" if age_s < 7200 else f"{age_s / 3600:.0f} h"
    if tank["source"] == "unknown":
        return look.text("? sound it", look.UNKNOWN)
    if tank["source"] == "held":
        return look.text(f"! held {age}", look.WARY)
    if tank["source"] == "hand":
        return look.text("! sound again" if tank["needs_sounding"] else f"! by hand {age}", look.WARY)
    return look.text("taken as empty" if tank["source"] == "empty" else tank["source"], look.QUIET)


def level(tank: State) -> str:
    return "unknown" if tank["fill_pct"] is None else f"{tank['fill_pct']:.0f} %"


def bar(tank: State, width: int) -> Text:
    if tank["fill_pct"] is None:
        return look.text("?" * width, look.UNKNOWN)
    full = round(min(tank["fill_pct"], 100) / 100 * width)
    return Text.assemble(("█" * full, look.DRAWN), ("░" * (width - full), look.QUIET))


def _calm(tank: State) -> tuple[bool, bool]:
    return not tank["needs_sounding"], tank["source"] not in ("unknown", "held")


class TanksPanel(Panel):
    TITLE = "Tanks"
    STRETCH = 4

    def summary(self, state: State) -> Text:
        """A small screen shows three tanks of perhaps forty."""
        sources = [tank["source"] for tank in state["tanks"].values()]
        odd = (("unknown", "unknown", "unknown"), ("held", "due", "held"), ("hand", "due", "by hand"))
        return Text(" ").join(
            look.marked(tone, f"{sources.count(source)} {word}") for source, tone, word in odd if source in sources
        )

    def rows(self, state: State) -> Iterator[Row]:
        if not state["tanks"]:
            yield (look.text("None in the ship file.", look.QUIET),)
        is_wide = self.app.size.width >= 120
        for tank_id, tank in sorted(state["tanks"].items(), key=lambda pair: _calm(pair[1])):
            name = look.text(look.shortened(tank_id, 24 if is_wide else 12))
            mass = f"{tank['mass_t']:.1f} t" if is_wide and tank["mass_t"] is not None else ""
            yield name, bar(tank, 24 if is_wide else 8), look.text(level(tank)), Text(mass), origin(tank)
