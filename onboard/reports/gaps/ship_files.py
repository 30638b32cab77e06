"""The ship files that the logbook keeps, and which was in force when."""

from bisect import bisect_right

from config.ship import Ship
from logbook.entry import Entry
from onboard.reports.gaps.period import Period
from onboard.reports.kept_ship import AlteredShipError, KeptShipError, kept_ship


class ShipFiles:
    def __init__(self, period: Period) -> None:
        self._period = period
        self.starts = period.all_of("service.started")
        self._read: dict[int, Ship | str] = {}

    def at(self, seq: int) -> Ship | str:
        """Or why it is not known. Before the first watch, that watch's file counts."""
        if not self.starts:
            return "no watch has been begun, so the logbook holds no ship file"
        started = self.starts[max(bisect_right(self.starts, seq, key=lambda each: each.seq) - 1, 0)]
        if started.seq not in self._read:
            self._read[started.seq] = self._kept(started)
        return self._read[started.seq]

    def _kept(self, started: Entry) -> Ship | str:
        try:
            return kept_ship(self._period.logbook, started)
        except KeptShipError as error:
            if isinstance(error, AlteredShipError):
                self._period.problem = self._period.problem or str(error)
            return str(error)
