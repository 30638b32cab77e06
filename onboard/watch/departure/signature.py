"""The master's signature: what it was given for, what voids it, and whether she sailed on it."""

from collections.abc import Mapping
from typing import Any, Literal

from config import words
from config.ship import Ship
from logbook.entry import Entry, stamp
from onboard.watch.circumstances import changed_since
from onboard.watch.departure.measuring import Measuring
from onboard.watch.departure.orders import Declaration
from onboard.watch.departure.weighing import Weighing
from onboard.watch.judged import Judged
from onboard.watch.round import Instant, Round
from onboard.watch.tank_levels import MOVED_PCT, MOVED_SHARE

SIGNED = "departure.signed"


class Signature:
    def __init__(self, author: str, time: str, at_s: float, record: Mapping[str, Any]) -> None:
        """`record` is the data of its entry."""
        self._author, self._time, self._at_s, self._record = author, time, at_s, record
        self._compared: Declaration | None = None
        self._gauged_m: dict[str, float] = record["gauged_m"]
        self._void_reason: str | None = None
        self._undermined = False
        self.status: Literal["valid", "void", "sailed"] = "sailed" if record["late"] else "valid"

    @classmethod
    def given(cls, author: str, now: Instant, record: Mapping[str, Any]) -> "Signature":
        return cls(author, stamp(now.utc), now.mono_s, record)

    def restore(self, entry: Entry) -> None:
        if entry.kind == "departure.sailed":
            self.status = "sailed"
        elif entry.kind == "departure.voided":
            self.status, self._void_reason = "void", entry.data["reason"]
        elif entry.kind == "amendment" and entry.facts.get("void"):
            original = entry.facts["original"]
            if (original["kind"], original["time"]) == (SIGNED, self._time):
                self.status, self._void_reason = "void", "its entry was made void"

    def undermine(self) -> None:
        self._undermined = True

    def sail(self, turn: Round) -> None:
        self.status, ready = "sailed", self._record["ready"]
        text = f"She sailed on the check signed by {self._said}: {self._record['verdict']}."
        turn.log("departure.sailed", "", text, signed_at=self._time, ready=ready)

    def void(self, turn: Round, reason: str) -> None:
        self.status, self._void_reason = "void", reason
        text = f"The departure check signed by {self._said} is void: {reason}. Check and sign again."
        turn.log("departure.voided", "", text, signed_at=self._time, reason=reason)

    def overtaken_by(
        self, turn: Round, ship: Ship, judged: Judged, measuring: Measuring, weighing: Weighing
    ) -> str | None:
        """What has changed since, if that voids it."""
        record, valid_s = self._record, ship.limits.signature_valid_s
        if judged.now.ship_fingerprint != record["stability"]["ship_fingerprint"]:
            return "the ship file has changed"
        if self._undermined:
            return "an entry that it rests on was made void"
        if judged.declaration != self._compared or judged.declaration is None:
            if _substance(judged.declaration.to_dict() if judged.declaration else None) != _substance(record["draft"]):
                return "the loading has changed"
            self._compared = judged.declaration
        if changed := changed_since(record["stability"], judged.now.circumstances):
            return changed
        if wet := [name for name in judged.levels.compartments.wet if name not in record.get("wet", ())]:
            return f"there is water in {', '.join(wet)}"
        if moved := self._moved_tanks(judged):
            return f"the level has changed in {', '.join(moved)}"
        if lost := self._lost_tanks(turn, judged):
            return f"the level is no longer known in {', '.join(lost)}"
        if measuring.has_moved_from(self._gauged_m):
            return "her draughts have changed"
        self._gauged_m = measuring.gauged_m | self._gauged_m
        if weighing.status == "mismatch" and record["draughts"]["status"] != "mismatch":
            return "her draughts do not agree with the loading"
        for key, found in (("stability", judged.now), ("arrival", judged.arrival and judged.arrival.assessment)):
            if (
                found
                and found.verdict == "fail"
                and not judged.is_in_doubt
                and (record[key] or {}).get("verdict") != "fail"
            ):
                return "she no longer meets the stability criteria"
        if not -1 <= turn.now.mono_s - self._at_s <= valid_s:
            return f"she has not sailed within {valid_s / 3600:g} h"
        return None

    def overtaken_by_damage(self, damage: Mapping[str, Any]) -> str | None:
        """A failure that he did not sign against, though it was only still being computed."""
        signed = self._record.get("damage") or {}
        if _fails_closed_up(damage) and not _fails_closed_up(signed):
            return "she no longer meets the damage criteria"
        if _fails_closed_up(damage["arrival"]) and not (
            _fails_closed_up(signed) or _fails_closed_up(signed.get("arrival"))
        ):
            return "she would not meet the damage criteria on arrival"
        return None

    def state(self) -> dict[str, Any]:
        given = {key: self._record[key] for key in ("ready", "reason", "late")}
        return {
            "status": self.status,
            "author": self._author,
            "time": self._time,
            **given,
            "void_reason": self._void_reason,
        }

    @property
    def _said(self) -> str:
        return f"{self._author} at {words.moment(self._time)} UTC"

    def _lost_tanks(self, turn: Round, judged: Judged) -> list[str]:
        """After a restart a gauge has its usual time to speak."""
        levels, then = judged.levels, self._record["tanks"]
        lost = (tank_id for tank_id in levels.unknown if not levels.gauges[tank_id].is_awaited(turn))
        return [tank_id for tank_id in lost if then[tank_id]["source"] != "unknown"]

    def _moved_tanks(self, judged: Judged) -> list[str]:
        """A generator's thirst is no change of loading; bunkering and ballasting are."""
        moved_pct, moved_t = {}, 0.0
        for tank_id, gauge in judged.levels.gauges.items():
            then = self._record["tanks"][tank_id]
            then_pct = (then["gauge"] or {}).get("fill_pct")
            if then_pct is None and then["source"] == "hand":
                continue
            if gauge.fill_pct is not None and gauge.status == "live":
                if then_pct is None:  # It was unknown, and was computed with some other level.
                    loads = (each for each in self._record["stability"]["tanks"] if each["item"] == tank_id)
                    then_pct = next((each["fill_pct"] for each in loads), 0.0)
                moved_pct[tank_id] = abs(gauge.fill_pct - then_pct)
                moved_t += moved_pct[tank_id] / 100 * gauge.tank.capacity_m3 * gauge.tank.density_t_m3
        in_all = moved_t > MOVED_SHARE * (self._record["stability"]["displacement_t"] or float("inf"))
        return [tank_id for tank_id, pct in moved_pct.items() if pct > (0.01 if in_all else MOVED_PCT)]


def _fails_closed_up(damage: Mapping[str, Any] | None) -> bool:
    return bool(((damage or {}).get("doors_shut") or {}).get("verdict") == "fail")


def _substance(draft: Mapping[str, Any] | None) -> dict[str, Any] | None:
    return None if draft is None else {key: value for key, value in draft.items() if key != "name"}
