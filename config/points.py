"""A point of a source: which signal it carries, where it is found, and how its raw number is scaled."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from config.errors import suggestion
from config.schema import Density, Flag, Model, Name, Number, Positive, Whole
from config.signals import PASCALS, is_head_of_liquid, kind_of, takes_pressure

Table = Literal["coil", "discrete", "input", "holding"]
RegisterType = Literal["int16", "uint16", "int32", "uint32", "int64", "uint64", "float32", "float64"]
Order = Literal["ABCD", "CDAB", "BADC", "DCBA"]
Address = Annotated[Whole, Field(le=65535)]

NMEA_SENTENCES = {
    "nav.lat": ("RMC", "GGA", "GNS", "GLL"),
    "nav.lon": ("RMC", "GGA", "GNS", "GLL"),
    "nav.speed": ("RMC", "VTG"),
    "nav.course": ("RMC", "VTG"),
    "nav.heading": ("HDT", "THS", "HDG", "VHW"),
    "nav.depth": ("DPT", "DBT"),
    "attitude.heel": ("PSXN", "XDR"),
    "attitude.pitch": ("PSXN", "XDR"),
    "sea.wind_speed": ("MWD", "MWV"),
    "sea.wind_direction": ("MWD",),
    "sea.apparent_wind_speed": ("MWV",),
    "sea.apparent_wind_angle": ("MWV",),
    "sea.air_temperature": ("MTA", "XDR"),
}
"""What NMEA 0183 brings without further description, and in which sentences."""


def _codes(given: Any) -> tuple[Any, ...]:
    codes = tuple(given) if isinstance(given, list | tuple) else (given,)
    if not all(isinstance(code, int | float) and not isinstance(code, bool) for code in codes):
        raise ValueError(f"expected a number or a list of numbers, found {given!r}")
    return codes


class Point(Model):
    signal: str
    scale: Number = 1.0
    offset: Number = 0.0
    unit: str | None = None
    invert: Flag = False
    max_age_s: Positive | None = None
    no_value: Annotated[tuple[int | float, ...], BeforeValidator(_codes, float | list[float])] = ()
    span: Annotated[tuple[Number, ...], Field(min_length=2, max_length=2)] | None = None
    span_unit: str | None = None
    density_t_m3: Density | None = None
    sensor_height_m: Number = 0.0
    smooth_s: Annotated[Number, Field(ge=0, le=600)] | None = None

    @property
    def measured_unit(self) -> str | None:
        """Of the quantity itself, where `unit` may be that of the current that carries it."""
        return self.span_unit if self.unit == "mA" else self.unit

    @model_validator(mode="after")
    def _fits_its_signal(self) -> Self:
        kind, given = kind_of(self.signal), self.model_fields_set
        if self.invert and not kind.two_state:
            raise ValueError("invert is for contacts; to reverse a measurement, give a negative scale")
        if self.scale == 0:
            raise ValueError("expected a scale other than 0")
        if (self.unit == "mA") != (self.span is not None) or (self.span_unit and self.span is None):
            raise ValueError("expected unit = 'mA' together with span = [value at 4 mA, value at 20 mA]")
        if self.span and (kind.two_state or self.span[0] == self.span[1]):
            raise ValueError("expected a span of two different values, on a measurement")
        if is_head_of_liquid(self.signal, self.measured_unit):
            if not takes_pressure(self.signal):
                raise ValueError("a pressure gives a depth of liquid; expected a sounding, level or draught signal")
        else:
            kind.factor(self.measured_unit)
            if given & {"density_t_m3", "sensor_height_m"}:
                raise ValueError(f"density_t_m3 and sensor_height_m need a pressure unit: {', '.join(PASCALS)}")
        if self.smooth_s and (kind.two_state or self.signal.startswith(("accel.", "nav.")) or kind.highest == 360):
            raise ValueError("contacts, accelerations, bearings and nav signals cannot be smoothed")
        return self


class ModbusPoint(Point):
    table: Table
    address: Address
    type: RegisterType = "uint16"
    order: Order = "ABCD"
    bit: Whole | None = None

    @property
    def is_bit(self) -> bool:
        """Whether its table holds bits and not registers."""
        return self.table in ("coil", "discrete")

    @property
    def width(self) -> int:
        """How many addresses it takes."""
        return 1 if self.is_bit else int(self.type[-2:]) // 16

    @model_validator(mode="after")
    def _fits_its_table(self) -> Self:
        two_state, bits = kind_of(self.signal).two_state, self.width * 16
        if self.is_bit and not two_state:
            raise ValueError(f"a {self.table} holds one bit; expected the table 'input' or 'holding'")
        if self.is_bit and self.model_fields_set & {"type", "order", "bit", "no_value"}:
            raise ValueError(f"a {self.table} holds one bit; expected no type, order, bit or no_value")
        if self.bit is not None and not (two_state and "int" in self.type and self.bit < bits):
            raise ValueError(f"expected a bit from 0 to {bits - 1}, of an integer, for a contact")
        if self.address + self.width > 65536:
            raise ValueError(f"a {self.type} at {self.address} runs past the last address, 65535")
        for code in self.no_value:
            fits = code % 1 == 0 and -(2 ** (bits - 1)) <= code < 2**bits
            if not (fits if "int" in self.type else bits == 64 or not 3.4028235e38 < abs(code) < float("inf")):
                raise ValueError(f"no_value: a {self.type} cannot hold {code}")
        return self


class MqttPoint(Point):
    topic: Name
    field: Name | None = None
    on_change: Flag = False
    liveness_topic: Name | None = None
    liveness_payload: Name | None = None

    @model_validator(mode="after")
    def _names_its_topics(self) -> Self:
        for topic in (self.topic, self.liveness_topic or ""):
            if set(topic) & set("+#\0"):
                raise ValueError(f"expected one topic without wildcards, found {topic!r}")
        if self.on_change != (self.liveness_topic is not None) or (self.liveness_payload and not self.on_change):
            raise ValueError("expected on_change = true together with the liveness_topic that shows its sender alive")
        if self.liveness_topic == self.topic:
            raise ValueError("expected a liveness_topic other than the point's own topic")
        if self.on_change and self.signal.startswith("accel."):
            raise ValueError("an accelerometer is a stream of samples; expected no on_change")
        return self


class NmeaPoint(Point):
    sentences: Annotated[tuple[Name, ...], Field(min_length=1)] | None = None
    transducer: Name | None = None
    transducer_type: Annotated[str, Field(min_length=1, max_length=1)] | None = None
    door: Annotated[tuple[str, ...], Field(min_length=4, max_length=4)] | None = None
    """As DOR names it: the system, two divisions and the door's number."""

    @model_validator(mode="after")
    def _comes_in_a_sentence(self) -> Self:
        contact = self.signal.rpartition(".")[2] if self.signal.startswith("door.") else None
        if self.door is not None:
            if contact not in ("closed", "open", "locked") and self.signal != "mode.sea":
                raise ValueError("DOR tells of closed, open, locked and mode.sea only")
            if self.model_fields_set - {"signal", "door", "max_age_s"}:
                raise ValueError("expected only signal and max_age_s beside door")
            if not (self.door[0] and self.door[3].isdecimal()):
                raise ValueError(f"expected door = [system, division, division, number], found {list(self.door)}")
        elif self.transducer is None and self.signal not in NMEA_SENTENCES:
            raise ValueError("no standard sentence brings this signal; expected a door for DOR or a transducer for XDR")
        elif self.transducer is None and self.unit is not None:
            raise ValueError("the sentence states its unit; expected no unit")
        if self.transducer_type and not self.transducer:
            raise ValueError("expected a transducer with the transducer_type")
        known = ("XDR",) if self.transducer else NMEA_SENTENCES.get(self.signal, ())
        for sentence in self.sentences or ():
            if sentence not in known and not (len(sentence) == 5 and sentence[2:] in known):
                raise ValueError(f"sentences: '{sentence}' does not bring this signal; {suggestion(sentence, known)}")
        return self
