"""One place for a tip."""

from __future__ import annotations

import _biohit
from biohit_pipettor_plus.deck_structure.labware_classes.vessel import LARGEST_CAPACITY, Vessel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class IndividualPipetteHolder(Vessel):
    use = "tips"
    _optional = (*Vessel._optional, "is_occupied")

    def __init__(
        self,
        size_x: float,
        size_y: float,
        size_z: float,
        offset: tuple[float, float] = (0, 0),
        is_occupied: bool = True,
        row: int | None = None,
        column: int | None = None,
        labware_id: str | None = None,
        can_be_stacked_upon: bool = False,
        position: tuple[float, float] | None = None,
    ) -> None:
        super().__init__(size_x, size_y, size_z, offset, labware_id, position, can_be_stacked_upon)
        self.row, self.column = row, column
        # The pipettor says how much its tips hold.
        self._open(LARGEST_CAPACITY)
        self.is_occupied = is_occupied

    @property
    def is_occupied(self) -> bool:
        return _biohit.has_tip(self.number)

    @is_occupied.setter
    def is_occupied(self, has_tip: bool) -> None:
        if bool(has_tip) != self.is_occupied:
            _biohit.stock_tip(self.number, has_tip)

    def is_available(self) -> bool:
        return not self.is_occupied

    def place_pipette(self) -> None:
        set_tips([self], True)

    def remove_pipette(self) -> None:
        set_tips([self], False)

    def get_content_info(self) -> dict[str, Any]:
        return {"is_occupied": self.is_occupied, "status_text": "✓ Tip Present" if self.is_occupied else "✗ Empty"}

    def get_state_snapshot(self) -> dict[str, Any]:
        return {"is_occupied": self.is_occupied}

    def restore_state_snapshot(self, snapshot: dict[str, Any]) -> None:
        self.is_occupied = snapshot["is_occupied"]

    @classmethod
    def _from_dict(cls, data: Any, **more: Any) -> Any:
        return super()._from_dict({"is_occupied": False, **data}, **more)


def set_tips(holders: list[IndividualPipetteHolder], are_present: bool) -> None:
    """Change all of the places, or none."""
    for holder in holders:
        if holder.is_occupied == are_present:
            raise ValueError(f"{holder!r} {'already has a tip' if are_present else 'has no tip'}")
    for holder in holders:
        holder.is_occupied = are_present
