"""Where one flooding ends, kept current as the spaces, the doors and the loading change."""

import math
from collections.abc import Collection
from dataclasses import replace

from config import words
from onboard.watch.flooding.jobs import RETRY_S, Document, Flood, Outcome, as_loading, is_same_declaration
from onboard.watch.judged import Judged

_REFRESH_S = 5.0


class Outlook:
    def __init__(self) -> None:
        self.wanted: Flood | None = None
        self.state: Document | None = None
        """None while no space is open to the sea."""
        self._answer: tuple[Flood, Outcome] | None = None
        self._now_s, self._answered_s = 0.0, -math.inf

    def accept(self, outcome: Outcome) -> None:
        if self.wanted:
            self._answer, self._answered_s, self.wanted = (self.wanted, outcome), self._now_s, None

    def step(self, now_s: float, judged: Judged, spaces: tuple[str, ...], open_doors: tuple[str, ...]) -> None:
        self._now_s = now_s
        if not spaces:
            self.wanted = self.state = self._answer = None
            return
        blank = {"breached": [*spaces], "open_doors": [*open_doors], "verdict": "not-assessed", "computing": False}
        if judged.declaration is None or judged.request is None:
            reason = "Her loading is not known." if judged.declaration else "No loading condition has been entered."
            self.wanted, self.state = None, {**blank, "reason": reason, "computing": judged.computing, "final": None}
            return
        # The sea takes the place of what has come in so far, so its rise is no reason to begin again.
        water = tuple(each for each in judged.request.water if each[0] not in spaces)
        job = Flood(replace(as_loading(judged.request), water=water), open_doors, spaces)
        answered, outcome = self._answer if self._answer and _is_alike(self._answer[0], job) else (None, None)
        if not (self.wanted and _is_alike(self.wanted, job)):
            failed, waited_s = isinstance(outcome, str), now_s - self._answered_s
            is_due = waited_s >= RETRY_S if failed else answered != job and waited_s >= _REFRESH_S
            self.wanted = job if outcome is None or is_due else None
        if not isinstance(outcome, dict):
            self.state = {
                **blank,
                "reason": outcome or "It is being computed.",
                "computing": not outcome,
                "final": None,
            }
            return
        self.state = {**blank, **outcome}
        if doubt := _doubt(judged, outcome["final"]["flooded"] if outcome["final"] else spaces):
            verdict = "fail" if outcome["verdict"] == "fail" else "not-assessed"
            self.state |= {"verdict": verdict, "reason": f"{outcome['reason'] or ''} {doubt}".strip()}


def _is_alike(one: Flood, other: Flood) -> bool:
    same_damage = (one.spaces, one.open_doors) == (other.spaces, other.open_doors)
    return same_damage and is_same_declaration(one.loading, other.loading)


def _doubt(judged: Judged, flooded: Collection[str]) -> str | None:
    """A sensor that the flooding has drowned leaves no doubt about its own space."""
    levels = judged.levels
    lost = (*levels.unknown, *(name for name, each in levels.compartments.followed.items() if each.level_m is None))
    elsewhere = [name for name in lost if name not in flooded]
    return f"The level is unknown in {', '.join(elsewhere)}." if elsewhere else None


def in_brief(found: Document) -> str:
    """Of an outlook that has a final state."""
    final, verdict = found["final"], f"{words.verdict(found['verdict'])}. {found['reason'] or ''}".strip()
    if final["heel_deg"] is None:
        return verdict
    return f"List {words.heel(final['heel_deg'])}, trim {words.trim(final['trim_m'])}: {verdict}"


def for_the_log(found: Document) -> Document:
    figures = {key: found["final"][key] for key in ("flooded", "heel_deg", "trim_m", "freeboard_m")}
    return {**{key: found[key] for key in ("breached", "open_doors", "verdict")}, **figures}
