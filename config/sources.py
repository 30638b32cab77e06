"""The `[[sources]]` of the ship file: the devices, and how each is reached."""

from typing import Annotated, Literal, Self

from pydantic import Field, IPvAnyAddress, model_validator

from config.broker import Broker
from config.network import Networked as Networked
from config.network import Port
from config.points import NMEA_SENTENCES, Address, ModbusPoint, MqttPoint, NmeaPoint, Point, Table
from config.schema import Flag, Id, Model, Name, Number, Positive, Whole

DEFAULT_MAX_AGE_S = 3.0
_EXPECTED_OF_NMEA = ("nav.speed", "nav.lat", "nav.lon", "nav.course", "nav.heading")

Baud = Annotated[Whole, Field(ge=300, le=1_000_000)]
Seconds = Annotated[Number, Field(ge=0.01, le=3600)]


class _Source(Model):
    id: Id
    max_age_s: Positive | None = None
    priority: Whole | None = None
    simulated: Flag = False

    @property
    def silence_s(self) -> float:
        """How long a reading lives, unless its point says otherwise."""
        return self.max_age_s or DEFAULT_MAX_AGE_S


class Serial(Model):
    device: Name
    baud: Baud
    parity: Literal["N", "E", "O"] = "N"
    stop_bits: Literal[1, 2] = 1

    @property
    def address(self) -> str:
        return self.device


class Heartbeat(Model):
    """An address whose value keeps changing while the device's program runs."""

    table: Table
    address: Address


class _Modbus(_Source):
    device_id: Annotated[Whole, Field(ge=1, le=247)] = 1
    poll_s: Seconds = 1.0
    timeout_s: Seconds = 1.0
    max_gap: Annotated[Whole, Field(le=123)] = 8
    heartbeat: Heartbeat | None = None
    points: Annotated[tuple[ModbusPoint, ...], Field(min_length=1)]

    @property
    def silence_s(self) -> float:
        return self.max_age_s or max(DEFAULT_MAX_AGE_S, 3 * self.poll_s)

    @model_validator(mode="after")
    def _outlives_a_poll(self) -> Self:
        if min(point.max_age_s or self.silence_s for point in self.points) <= self.poll_s:
            raise ValueError(f"expected max_age_s longer than poll_s, {self.poll_s:g}")
        return self


class ModbusTcpSource(_Modbus, Networked):
    protocol: Literal["modbus-tcp"]
    port: Port = 502
    device_id: Annotated[Whole, Field(le=255)] = 1


class ModbusRtuTcpSource(_Modbus, Networked):
    protocol: Literal["modbus-rtu-tcp"]


class ModbusRtuSource(_Modbus, Serial):
    protocol: Literal["modbus-rtu"]
    baud: Baud = 9600
    timeout_s: Seconds = 0.5


class MqttSource(_Source, Broker):
    protocol: Literal["mqtt"]
    points: Annotated[tuple[MqttPoint, ...], Field(min_length=1)]


class _Nmea(_Source):
    require_checksum: Flag = True
    points: Annotated[tuple[NmeaPoint, ...], Field(min_length=1)] | None = None


class NmeaTcpSource(_Nmea, Networked):
    protocol: Literal["nmea-tcp"]
    port: Port = 10110


class NmeaUdpSource(_Nmea, Networked):
    protocol: Literal["nmea-udp"]
    port: Port = 10110
    sender: IPvAnyAddress | None = None
    interface: IPvAnyAddress | None = None


class NmeaSerialSource(_Nmea, Serial):
    protocol: Literal["nmea-serial"]
    baud: Baud = 4800


ModbusSource = ModbusTcpSource | ModbusRtuTcpSource | ModbusRtuSource
NmeaSource = NmeaTcpSource | NmeaUdpSource | NmeaSerialSource
Source = ModbusSource | MqttSource | NmeaSource


def nmea_points(source: NmeaSource) -> tuple[NmeaPoint, ...]:
    """Without a list of its own, a source is taken for whatever it says."""
    return source.points or tuple(NmeaPoint(signal=signal) for signal in NMEA_SENTENCES)


def points_of(source: Source) -> tuple[Point, ...]:
    return nmea_points(source) if isinstance(source, NmeaSource) else source.points


def max_ages_s(source: Source) -> dict[str, float]:
    """The signals that are expected of a source, each with the age at which it is stale."""
    if source.points is None:
        return dict.fromkeys(_EXPECTED_OF_NMEA, source.silence_s)
    return {point.signal: point.max_age_s or source.silence_s for point in source.points}
