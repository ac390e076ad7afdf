"""Moving liquid between the deck's labware."""

from __future__ import annotations

import math

import _biohit
import _liquids
from biohit_pipettor_plus.deck_structure import Labware, Plate, ReservoirHolder
from biohit_pipettor_plus.deck_structure.labware_classes.vessel import LiquidVessel
from biohit_pipettor_plus.pipettor_plus.heights import working_height
from biohit_pipettor_plus.pipettor_plus.motion import AbortException
from biohit_pipettor_plus.pipettor_plus.robot import children_of
from biohit_pipettor_plus.pipettor_plus.tips import TipHandling, require_positive

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Place = tuple[int, int]

__all__ = ["AbortException", "PipettorPlus"]

# Transfers leave this many µL of each tip unused.
HEADROOM = 10
# A dispense may ask for this many µL more than the tips hold.
TOLERANCE = 0.01


class PipettorPlus(TipHandling):
    """The volume of `suck` and `spit` is for all the tips together. A place is (column, row), counted from 0."""

    def _work_in(self, labware: Any, place: Place, change: float) -> None:
        """`change` is the volume that the labware gains."""
        column, row = place
        count = self.tip_count if labware.each_tip_needs_separate_item() else 1
        labware.validate_col_row_or_raise([column], row, count)
        volume = abs(change) / self.tip_count
        if not hasattr(labware, "get_child_at"):
            self.move_xy(*labware.position)
            (self.dispense if change > 0 else self.aspirate)(volume)
            return
        vessels = [labware.get_child_at(column, row + step) for step in range(count)]
        if not all(isinstance(vessel, LiquidVessel) for vessel in vessels):
            raise ValueError(f"{labware!r} has no well or reservoir for each tip at {place}")
        params = self._approach(labware, vessels, working_height(labware, vessels[0], change / count))
        below = [vessel.number for vessel in vessels] * (self.tip_count // count)
        (_biohit.dispense if change > 0 else _biohit.aspirate)(self._number, below, volume)
        self._record("spit" if change > 0 else "suck", labware, well=params.pop("well"), volume=volume, **params)

    def suck(self, source: Labware, source_col_row: Place, volume: float) -> None:
        volume = _liquids.microlitres(volume, None)
        require_positive(volume)
        self._work_in(source, source_col_row, -volume)

    def spit(self, destination: Labware, dest_col_row: Place, volume: float) -> None:
        volume, held = _liquids.microlitres(volume, None), self.get_total_tip_volume()
        require_positive(volume)
        if hasattr(destination, "get_child_at"):
            if held == 0 or volume > held + TOLERANCE:
                raise ValueError(f"the tips hold {held:g} µL, but {volume:g} µL are to be dispensed")
            volume = min(volume, held)
        self._work_in(destination, dest_col_row, volume)

    def _check_places(self, labware: Labware, places: list[Place], rows: int) -> None:
        self._require_tips()
        for column, row in places:
            labware.validate_col_row_or_raise([column], row, rows)

    def _trips(self, volume_per_well: float) -> list[int]:
        """The whole microlitres that all the tips carry on each trip to one place."""
        wanted = _liquids.microlitres(volume_per_well, None) * self.tip_count
        total = int(wanted)
        if total < 1:
            raise ValueError(f"{volume_per_well} µL a well is less than the pipettor can move")
        if wanted - total > 1e-6:
            moved = f"{total / self.tip_count:g} µL, not {volume_per_well} µL"
            _biohit.warn("below-minimum", f"the pipettor drops fractions of a microlitre, so each well gets {moved}")
        count = math.ceil(total / self._most_per_trip())
        return [(total + later) // count for later in reversed(range(count))]

    def _most_per_trip(self) -> int:
        return (self.tip_volume - HEADROOM) * self.tip_count

    def _batches(self, places: list[Place], trips: list[int], is_one_by_one: bool) -> list[list[Place]]:
        """The places that one filling of the tips serves."""
        is_alone = is_one_by_one or self.change_tips or len(trips) > 1
        size = 1 if is_alone else max(1, min(self.batch_size, self._most_per_trip() // trips[0]))
        return [places[start : start + size] for start in range(0, len(places), size)]

    def _mix(self, labware: Labware, place: Place, volume: float) -> None:
        if volume > 0:
            for step in (self.suck, self.spit):
                step(labware, place, min(volume, self.tip_volume - HEADROOM))

    def add_medium(
        self,
        source: ReservoirHolder,
        source_col_row: Place,
        volume_per_well: float,
        destination: Plate,
        dest_col_row: list[Place],
        mix_volume: float = 0,
    ) -> None:
        self._check_places(source, [source_col_row], 1)
        self._check_places(destination, _listed(dest_col_row), self.tip_count)
        trips = self._trips(volume_per_well)
        for batch in self._batches(dest_col_row, trips, mix_volume > 0):
            self.check_tips()
            for volume in trips:
                self.suck(source, source_col_row, volume * len(batch))
                for place in batch:
                    self.spit(destination, place, volume)
            self._mix(destination, batch[0], mix_volume)

    def remove_medium(
        self,
        source: Plate,
        source_col_row: list[Place],
        volume_per_well: float,
        destination: ReservoirHolder,
        destination_col_row: Place,
    ) -> None:
        self._check_places(source, _listed(source_col_row), self.tip_count)
        self._check_places(destination, [destination_col_row], 1)
        trips = self._trips(volume_per_well)
        for batch in self._batches(source_col_row, trips, False):
            self.check_tips()
            for volume in trips:
                for place in batch:
                    self.suck(source, place, volume)
                self.spit(destination, destination_col_row, volume * len(batch))

    def transfer_plate_to_plate(
        self,
        source: Plate,
        source_col_row: list[Place],
        destination: Plate,
        dest_col_row: list[Place],
        volume_per_well: float,
        mix_volume: float = 0,
    ) -> None:
        if len(source_col_row) != len(dest_col_row):
            raise ValueError(
                f"{len(source_col_row)} source places cannot be paired with {len(dest_col_row)} destinations"
            )
        self._check_places(source, _listed(source_col_row), self.tip_count)
        self._check_places(destination, _listed(dest_col_row), self.tip_count)
        trips = self._trips(volume_per_well)
        for start, end in zip(source_col_row, dest_col_row):
            self.check_tips()
            for volume in trips:
                self.suck(source, start, volume)
                self.spit(destination, end, volume)
            self._mix(destination, end, mix_volume)

    def push_state(self) -> dict[str, Any]:
        pieces = self._deck.labware
        vessels = [child.number for labware in pieces.values() for child in children_of(labware)]
        return {
            "has_tips": self.has_tips,
            "tip_dict": self.tip_dict,
            "deck_state": {name: labware.get_state_snapshot() for name, labware in pieces.items()},
            "model": _biohit.save(self._number, vessels),
        }

    def pop_state(self, snapshot: dict[str, Any]) -> None:
        _biohit.restore(snapshot.get("model"))


def _listed(places: Any) -> list[Place]:
    if any(isinstance(place, int) for place in places):
        raise TypeError(f"expected a list of (column, row) places, such as [(0, 0)], not {places!r}")
    return places
