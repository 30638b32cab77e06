"""How one duty stands on a day, for the ship or for one person."""

from dataclasses import dataclass
from datetime import date
from typing import Any, Literal, Self

from config.duties import Duty

Status = Literal["ok", "due", "overdue", "never-done"]
WORST_FIRST = ("overdue", "never-done", "due", "ok")


@dataclass(frozen=True)
class Standing:
    duty: Duty
    status: Status
    last_done: date | None = None
    window_opens: date | None = None
    due: date | None = None
    target: date | None = None
    person: str | None = None
    note: str | None = None

    @classmethod
    def within(cls, duty: Duty, today: date, last_done: date | None, opens: date, due: date) -> Self:
        return cls(duty, "overdue" if today > due else "due" if today >= opens else "ok", last_done, opens, due)

    @classmethod
    def after(cls, duty: Duty, today: date, last_done: date | None) -> Self:
        """For one that comes round at an interval. Without an interval, nobody can say that it is not due."""
        if last_done is None or duty.every is None:
            return cls(duty, "due" if last_done else "never-done", last_done)
        due = last_done + duty.every.delta
        target = min(last_done + duty.target.delta, due) if duty.target else None
        found = cls.within(duty, today, last_done, (target or due) - duty.notice.delta, due)
        return cls(duty, found.status, last_done, found.window_opens, due, target)

    def reminder_for(self, today: date) -> date | None:
        """The date to remind of today: the target, and the hard limit once that is near."""
        if self.status != "due" or not (self.due and self.window_opens) or today < self.window_opens:
            return None
        return self.target if self.target and today < self.due - self.duty.notice.delta else self.due

    def to_dict(self) -> dict[str, Any]:
        days = {"last_done": self.last_done, "window_opens": self.window_opens, "target": self.target, "due": self.due}
        return {
            "id": self.duty.id,
            "name": self.duty.name,
            "clause": self.duty.clause,
            "person": self.person,
            "status": self.status,
            **{key: day and day.isoformat() for key, day in days.items()},
            "schedule": self.duty.schedule,
            "lacks_interval": self.duty.lacks_interval,
            "note": self.note,
        }
