"""Checks who is asking, and turns their paperwork into an entry. A PIN is slow to check: keep it off the event loop."""

from collections.abc import Callable, Collection
from datetime import datetime
from pathlib import Path
from typing import Any

from config import words
from config.errors import InputError
from logbook.crew import CREW_KINDS, Member, Role, Roster
from logbook.entry import Draft, Entry, stamp
from logbook.pins import Pins, RefusedError
from logbook.store import Logbook, reading
from logbook.verify import matches_its_hash
from onboard.service import paperwork
from onboard.service.paperwork import Paper

OFFICERS: tuple[Role, ...] = ("master", "officer")
MASTERS: tuple[Role, ...] = ("master",)
_NOT_AMENDED = ("amendment", "crew.", "log.", "logbook.")


def roster_of(logbook: Logbook) -> Roster:
    """An entry that is not as it was written gives nobody a role."""
    return Roster(each for each in logbook.of_kinds(*CREW_KINDS) if matches_its_hash(logbook.header, vars(each)))


def has_master(roster: Roster, pins: Pins) -> bool:
    """Until then, and again if the PINs are lost, a master can be set up on nobody's authority."""
    return any(member.role == "master" and pins.has(member.name) for member in roster.members)


class Clerk:
    """For the folder's one writer, one call at a time."""

    def __init__(self, folder: Path, steady_s: Callable[[], float] | None = None) -> None:
        """With `steady_s`, the delay after wrong PINs runs on that clock, and stepping the other does not cut it."""
        self._folder, self._pins, self._steady_s = folder, Pins(folder), steady_s

    def signer(self, author: str, pin: str | None, now: datetime, for_master: bool) -> str | None:
        """The registered name behind a command; None for one that has no PIN and needs none."""
        with reading(self._folder) as logbook:
            roster = roster_of(logbook)
        if pin is None and not (for_master and has_master(roster, self._pins)):
            return None
        return self._checked(roster, Paper(author=author, pin=pin), MASTERS if for_master else OFFICERS, now).name

    def draft(self, paper: Paper, now: datetime) -> Draft:
        with reading(self._folder) as logbook:
            roster = roster_of(logbook)
            if isinstance(paper, paperwork.Joining | paperwork.Leaving | paperwork.NewPin | paperwork.CrewCertificate):
                author, signed = self._crew_authority(roster, paper, now)
                kind, subject, text, data = self._crew_entry(roster, paper)
            else:
                roles = MASTERS if isinstance(paper, paperwork.DailyVerification) else OFFICERS
                author, signed = self._checked(roster, paper, roles, now).name, True
                kind, subject, text, data = _log_entry(logbook, paper, now)
        text += "" if signed else " No master had a PIN to authorise this."
        return Draft(now, kind, subject, text, author, {**data, "signed": signed})

    def _checked(self, roster: Roster, paper: Paper, roles: Collection[Role], now: datetime) -> Member:
        if not roster.members:
            raise RefusedError("No officer is registered; begin with `onboard crew add NAME --role master`")
        if paper.author is None or paper.pin is None:
            raise RefusedError(f"This needs the name and PIN of the {' or an '.join(roles)}")
        if (member := roster.member(paper.author)).role not in roles:
            raise RefusedError(f"This is for the {' or an '.join(roles)}, and {member.name} is not")
        self._pins.check(member.name, paper.pin, self._steady_s() if self._steady_s else now.timestamp())
        return member

    def _crew_authority(self, roster: Roster, paper: Paper, now: datetime) -> tuple[str, bool]:
        """The author, and whether a PIN stands behind the name."""
        if isinstance(paper, paperwork.Joining | paperwork.NewPin):
            role = paper.role if isinstance(paper, paperwork.Joining) else roster.member(paper.name).role
            if role == "master" and not has_master(roster, self._pins):
                return paper.name, False
        is_own_pin = isinstance(paper, paperwork.NewPin) and roster.get(paper.author or "") is roster.get(paper.name)
        roles = OFFICERS if is_own_pin or isinstance(paper, paperwork.CrewCertificate) else MASTERS
        return self._checked(roster, paper, roles, now).name, True

    def _crew_entry(self, roster: Roster, paper: Paper) -> tuple[str, str, str, dict[str, Any]]:
        match paper:
            case paperwork.Joining(name=name, role=role, new_pin=new_pin):
                known = roster.get(name)
                if role != "master":
                    self._check_another_master(roster, known)
                if role == "crew" and new_pin is not None:
                    raise InputError("Only the master and officers have a PIN")
                if role == "crew":
                    self._pins.remove(name)
                elif new_pin is not None or not (known and self._pins.has(name)):
                    self._pins.set(name, new_pin or "")
                text = f"{known.name} is now {role}." if known else f"{name} joined as {role}."
                if paper.enclosed_space != bool(known and known.enclosed_space):
                    text += f" {'Has' if paper.enclosed_space else 'No longer has'} enclosed-space duties."
                data = {"role": role, "enclosed_space": paper.enclosed_space, "pin_set": new_pin is not None}
                return "crew.joined", known.name if known else name, text, data
            case paperwork.Leaving(name=name):
                self._check_another_master(roster, member := roster.member(name))
                self._pins.remove(name)
                return "crew.left", member.name, f"{member.name} left.", {}
            case paperwork.NewPin(name=name, new_pin=pin):
                if (member := roster.member(name)).role == "crew":
                    raise InputError("Only the master and officers have a PIN")
                self._pins.set(name, pin)
                return "crew.pin-set", member.name, f"{member.name} has a new PIN.", {}
            case paperwork.CrewCertificate(name=name, certificate=certificate, expires=expires):
                name, certificate = roster.member(name).name, certificate.casefold()
                text = f"{name} holds the certificate '{certificate}', valid until {expires}."
                return "crew.certificate", name, text, {"certificate": certificate, "expires": expires.isoformat()}
        raise TypeError(paper)

    def _check_another_master(self, roster: Roster, going: Member | None) -> None:
        others = (each for each in roster.members if each is not going and each.role == "master")
        if going and going.role == "master" and not any(self._pins.has(each.name) for each in others):
            raise InputError(f"{going.name} is the only master; register the relief first")


def _log_entry(logbook: Logbook, paper: Paper, now: datetime) -> tuple[str, str, str, dict[str, Any]]:
    match paper:
        case paperwork.Note(text=text, happened=happened):
            if happened and not (now.year - 50 < happened.year < 9999 and happened <= now):
                raise InputError(f"Expected a time in the past; it is {words.moment(stamp(now))} UTC now")
            return "note", "", text, {"happened": happened and stamp(happened)}
        case paperwork.Amendment(text=text, reason=reason, void=void):
            entry = _entry(logbook, paper.seq)
            if entry.kind.startswith(_NOT_AMENDED):
                instead = f"amend entry {entry.subject} again" if entry.kind == "amendment" else "add a note"
                raise InputError(f"Entry {entry.seq} is of the kind {entry.kind}, which cannot be amended; {instead}")
            if not (text or void):
                raise InputError("Expected the corrected text, or void for an entry that should not have been made")
            said = f"Entry {entry.seq} {'is void' if void else 'is corrected'}{f': {text}' if text else '.'}"
            original = {"time": entry.time, "kind": entry.kind, "subject": entry.subject, "hash": entry.hash}
            data = {"amends": entry.seq, "text": text, "reason": reason, "void": void, "original": original}
            return "amendment", str(entry.seq), f"{said} Reason: {reason}", data
        case paperwork.Signature():
            if not matches_its_hash(logbook.header, vars(entry := _entry(logbook, paper.seq))):
                raise InputError(f"Entry {entry.seq} is not as it was written, and cannot be signed")
            return "log.signed", str(entry.seq), f"Entry {entry.seq} signed.", {"hash": entry.hash}
        case paperwork.DailyVerification():
            (head,) = logbook.last(1)
            return "log.verified", "", f"Logbook verified by the master, up to entry {head.seq}.", {"up_to": head.seq}
    raise TypeError(paper)


def _entry(logbook: Logbook, seq: int) -> Entry:
    if (entry := logbook.entry(seq)) is None:
        raise InputError(f"There is no entry {seq}; the last is {logbook.span(None, None).stop - 1}")
    return entry
