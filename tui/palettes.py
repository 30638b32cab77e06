"""Day, dusk and night. Text is drawn in the named colours of `look`, and a palette says what each of them is."""

from dataclasses import dataclass

from rich.terminal_theme import TerminalTheme
from textual.app import App
from textual.color import Color
from textual.theme import Theme


@dataclass(frozen=True)
class Palette:
    label: str
    paper: str
    bar: str
    chosen: str
    line: str
    ink: str
    quiet: str
    good: str
    bad: str
    wary: str
    unknown: str
    drawn: str


PALETTES = {
    "night": Palette(
        "Night: nothing bright",
        *("#000000", "#121212", "#262626", "#383838", "#96785a", "#70604c"),
        *("#4a7f4a", "#d02c24", "#a07414", "#8464a4", "#4a7480"),
    ),
    "dusk": Palette(
        "Dusk: light on dark",
        *("#0d1117", "#1b2430", "#2a3a50", "#3b4757", "#d6dce5", "#8b95a5"),
        *("#5fd787", "#ff6b6b", "#ffc857", "#c9a0ff", "#5fafff"),
    ),
    "day": Palette(
        "Day: dark on bright",
        *("#fafaf7", "#e2e6ea", "#c8dcf4", "#98a2ae", "#14181d", "#535c68"),
        *("#0f6b2c", "#b81414", "#8a5200", "#6a2cb8", "#0b57a8"),
    ),
}


def use(app: App[None], name: str) -> None:
    palette = PALETTES[name]
    named = (palette.paper, palette.bad, palette.good, palette.wary, palette.drawn, palette.unknown, palette.quiet)
    colours = [Color.parse(each).rgb for each in (*named, palette.ink)]
    app.ansi_theme_dark = app.ansi_theme_light = TerminalTheme(colours[0], colours[-1], colours)
    app.register_theme(_theme(name, palette))
    app.theme = name
    app.set_class(name == "night", "-night", update=app.is_running)


def _theme(name: str, palette: Palette) -> Theme:
    """Textual would derive these, and some of them white."""
    derived = {
        palette.ink: "text block-cursor-foreground block-cursor-blurred-foreground input-cursor-background "
        "input-selection-foreground",
        palette.quiet: "text-muted text-disabled scrollbar-hover scrollbar-active",
        palette.chosen: "block-cursor-background input-selection-background",
        palette.bar: "block-cursor-blurred-background block-hover-background",
        palette.paper: "input-cursor-foreground scrollbar-background scrollbar-background-hover "
        "scrollbar-background-active",
        palette.line: "scrollbar",
    }
    return Theme(
        name,
        primary=palette.drawn,
        secondary=palette.line,
        accent=palette.chosen,
        warning=palette.wary,
        error=palette.bad,
        success=palette.good,
        foreground=palette.ink,
        background=palette.paper,
        surface=palette.paper,
        panel=palette.bar,
        dark=name != "day",
        variables={variable: colour for colour, names in derived.items() for variable in names.split()},
    )
