"""What officers, the scheduler and the stability worker tell the watch."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from config.condition import LoadRow
from onboard.watch.departure.orders import DepartureCommand, SetShipTime
from onboard.watch.flooding.orders import FloodingCommand

Mode = Literal["harbour", "sea"]
Priority = Literal["emergency", "alarm", "warning", "caution"]
"""A.1021(26), the most urgent first."""


@dataclass(frozen=True)
class Acknowledge:
    author: str
    alert_id: str


@dataclass(frozen=True)
class Silence:
    author: str


@dataclass(frozen=True)
class SoundTest:
    author: str
    priority: Priority = "alarm"


@dataclass(frozen=True)
class SetMode:
    author: str
    mode: Mode


@dataclass(frozen=True)
class ConfirmOpening:
    author: str
    door_id: str
    secured: bool = True


@dataclass(frozen=True)
class AuthoriseOpen:
    author: str
    door_id: str
    minutes: float
    """0 withdraws it."""
    reason: str


@dataclass(frozen=True)
class EnterWaveHeight:
    author: str
    wave_height_m: float


@dataclass(frozen=True)
class EnterWind:
    author: str
    wind_m_s: float


@dataclass(frozen=True)
class SetCircumstance:
    author: str
    circumstance_id: str
    value: str


@dataclass(frozen=True)
class AddIceAllowance:
    author: str


@dataclass(frozen=True)
class RecordDuty:
    author: str
    duty_id: str
    on: date | None = None
    remarks: str = ""
    certificate_expires: date | None = None
    special_circumstances: bool = False
    anniversary: date | None = None
    scenario: str = ""
    participants: tuple[str, ...] = ()
    checklist: tuple[bool, ...] | None = None
    defects: tuple[str, ...] | None = None
    """Empty says "no defects"; None says nothing."""
    missed: bool = False
    """Not held, or only in part."""
    reason: str = ""
    extent: str = ""
    in_full: bool = False
    """Refuse it unless all that the duty asks is answered. Recordings from before the questions lack this."""
    fields: dict[str, float | str] = field(default_factory=dict)
    """The answers to the duty's own fields, by id."""


@dataclass(frozen=True)
class ExtendDuty:
    author: str
    duty_id: str
    until: date
    authority: str
    ground: str = ""
    on: date | None = None


@dataclass(frozen=True)
class CloseDefect:
    author: str
    defect_id: str
    remedy: str


@dataclass(frozen=True)
class Loading:
    name: str
    rows: tuple[LoadRow, ...]
    water_density_t_m3: float


@dataclass(frozen=True)
class SetLoading:
    author: str
    loading: Loading
    at_start: bool = False
    """From the daemon's --condition, and so offered again at every restart."""


@dataclass(frozen=True)
class Remind:
    """From the scheduler: give notice of what has fallen due."""


Command = (
    Acknowledge
    | Silence
    | SoundTest
    | SetMode
    | ConfirmOpening
    | AuthoriseOpen
    | EnterWaveHeight
    | EnterWind
    | SetCircumstance
    | AddIceAllowance
    | RecordDuty
    | ExtendDuty
    | CloseDefect
    | SetLoading
    | DepartureCommand
    | FloodingCommand
    | SetShipTime
    | Remind
)
