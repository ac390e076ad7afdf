"""Labware, its types, and where it starts."""

from __future__ import annotations

from dataclasses import dataclass, field

from linq._base import Written, require, require_count, require_each
from linq.workcell import Instrument


@dataclass(kw_only=True)
class LabwareDimensions:
    length: float
    width: float
    height: float


@dataclass(kw_only=True)
class LabwareOffset:
    height: float | None = None


@dataclass(kw_only=True)
class GrippingWidth:
    gripped: float | None = None
    released: float | None = None


@dataclass(kw_only=True)
class GrippingWidths:
    portrait: GrippingWidth | None = None
    landscape: GrippingWidth | None = None


@dataclass(kw_only=True)
class GrippingOffset:
    portrait: float | None = None
    landscape: float | None = None


@dataclass(kw_only=True, eq=False)
class LabwareType(Written):
    id: str
    dimensions: LabwareDimensions | None = None
    labware_dimension_offset: LabwareOffset = field(default_factory=LabwareOffset)
    max_idle_time: float | None = None
    gripping_widths: GrippingWidths | None = None
    gripping_depth_offset: GrippingOffset | None = None
    gripping_height_offset: GrippingOffset | None = None
    scara_motion_profile: str | None = None
    scara_speed_multiplier: float | None = None


@dataclass(kw_only=True)
class SlotRange:
    """Both ends are included."""

    start_slot: int
    end_slot: int

    def __post_init__(self) -> None:
        require_count("start_slot", self.start_slot, 0)
        require_count("end_slot", self.end_slot, self.start_slot)

    @property
    def slots(self) -> range:
        return range(self.start_slot, self.end_slot + 1)


@dataclass(kw_only=True)
class LabwareLocation:
    instrument: Instrument
    slot: int | SlotRange

    def __post_init__(self) -> None:
        require("a location's instrument", self.instrument, Instrument)
        require("a location's slot", self.slot, int, SlotRange)

    @property
    def slots(self) -> range:
        return self.slot.slots if isinstance(self.slot, SlotRange) else range(self.slot, self.slot + 1)


@dataclass(kw_only=True, eq=False)
class Labware(Written):
    """One piece, or with several starting slots, as many pieces as the batches need."""

    id: str
    labware_type: LabwareType
    starting_instrument: Instrument | None = None
    starting_slot: int | None = None
    starting_location: LabwareLocation | list[LabwareLocation] | None = None
    total_units: int = 1
    batch: int | None = None
    description: str | None = None
    barcode: str | None = None

    def __post_init__(self) -> None:
        require("a labware's id", self.id, str)
        require("labware_type", self.labware_type, LabwareType)
        require_count("total_units", self.total_units, 0)
        if self.starting_instrument is not None:
            if self.starting_location is not None:
                raise ValueError("give starting_location or starting_instrument, not both")
            slot = 1 if self.starting_slot is None else self.starting_slot
            self.starting_location = LabwareLocation(instrument=self.starting_instrument, slot=slot)
        if not self.locations:
            raise ValueError(f"{self.id} needs a starting_location")
        require_each("starting_location", self.locations, LabwareLocation)

    @property
    def locations(self) -> list[LabwareLocation]:
        given = self.starting_location
        return [] if given is None else list(given) if isinstance(given, (list, tuple)) else [given]
