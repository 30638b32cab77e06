"""The damage cases of drafts. They take seconds, so a draft is answered at once and has them when it is sent again."""

from collections import deque
from functools import partial

from config.ship import Ship
from onboard.service.surveyor import Surveyor
from onboard.watch.flooding.basis import Basis, described, lack_of, unjudged
from onboard.watch.flooding.jobs import Cases, Document, Outcome
from onboard.watch.judged import Judged

_DRAFTS_KEPT = 4


class DraftCases:
    def __init__(self, ship: Ship, surveyor: Surveyor) -> None:
        self._ship, self._surveyor = ship, surveyor
        self._kept: deque[Basis] = deque(maxlen=_DRAFTS_KEPT)
        self._failures: dict[Basis, str] = {}

    def of(self, draft: Judged, open_doors: tuple[str, ...]) -> Document:
        """What is known so far. The rest is begun, in place of any other draft's."""
        if (lack := lack_of(self._ship, draft)) or draft.request is None:
            return described(self._ship, open_doors, unjudged(str(lack)))
        basis = next((each for each in self._kept if each.drift(draft.request, draft.now) <= 1), None)
        if basis is None:
            self._kept.appendleft(basis := Basis(draft.request, draft.now))
        if failure := self._failures.pop(basis, None):
            return basis.described(self._ship, open_doors, True, failure)
        self._go_on(basis, open_doors)
        return basis.described(self._ship, open_doors, with_arrival=True)

    def _go_on(self, basis: Basis, open_doors: tuple[str, ...]) -> None:
        if job := basis.wanted(open_doors, with_arrival=True):
            self._surveyor.want("draft", job, partial(self._take, basis, job))

    def _take(self, basis: Basis, job: Cases, outcome: Outcome) -> None:
        if isinstance(outcome, str):
            self._failures = {basis: outcome}
        else:
            basis.accept(job, outcome)
            self._go_on(basis, job.open_doors)
