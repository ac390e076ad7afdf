"""Instruments, and the times that transport between their benches takes."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import _linq
from linq._base import Written, hint, require, require_count, require_each

ALL_INSTRUMENTS = "ALL"


@dataclass(kw_only=True, eq=False)
class Instrument(Written):
    id: str
    name: str
    type: str
    bench: Any
    driver: str
    capacity: int = 1
    is_slotless_container: bool = False
    config: dict[str, Any] = field(default_factory=lambda: {})
    mappings: list[str] = field(default_factory=lambda: [ALL_INSTRUMENTS])

    def __post_init__(self) -> None:
        for role in ("id", "type", "driver"):
            require(f"an instrument's {role}", getattr(self, role), str)
        require_count("capacity", self.capacity, 0)
        require_each("mappings", self.mappings, str)


@dataclass(kw_only=True)
class TransportPath:
    """One way, from bench to bench."""

    source: Any
    destination: Any
    time: float

    def __post_init__(self) -> None:
        if isinstance(self.source, Instrument) or isinstance(self.destination, Instrument):
            raise TypeError("a path's ends are benches, not instruments; use instrument.bench")
        self.time = _linq.seconds("a path's time", self.time)


@dataclass(kw_only=True)
class TransportMatrix:
    default_transport_time: float
    paths: list[TransportPath]

    def __post_init__(self) -> None:
        self.default_transport_time = _linq.seconds("default_transport_time", self.default_transport_time)
        require_each("paths", self.paths, TransportPath)


@dataclass(kw_only=True, eq=False)
class Workcell(Written):
    workcell_id: str | None = None
    instruments: list[Instrument]
    transport_matrix: TransportMatrix

    def __post_init__(self) -> None:
        require_each("instruments", self.instruments, Instrument)
        require("transport_matrix", self.transport_matrix, TransportMatrix)

    def get_instrument(self, instrument_id: str) -> Instrument:
        for instrument in self.instruments:
            if instrument.id == instrument_id:
                return instrument
        advice = hint(instrument_id, [instrument.id for instrument in self.instruments])
        raise KeyError(f"the workcell has no instrument {instrument_id}{advice}")
