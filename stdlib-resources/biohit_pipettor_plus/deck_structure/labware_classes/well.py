"""A plate's well."""

from __future__ import annotations

from biohit_pipettor_plus.deck_structure.labware_classes.labware import Default_well_capacity
from biohit_pipettor_plus.deck_structure.labware_classes.vessel import LiquidVessel


class Well(LiquidVessel):
    def __init__(
        self,
        size_x: float,
        size_y: float,
        size_z: float,
        offset: tuple[float, float] = (0, 0),
        position: tuple[float, float] | None = None,
        can_be_stacked_upon: bool = False,
        labware_id: str | None = None,
        row: int | None = None,
        column: int | None = None,
        content: dict[str, float] | None = None,
        capacity: float = Default_well_capacity,
        shape: str | None = None,
    ) -> None:
        super().__init__(size_x, size_y, size_z, offset, labware_id, position, can_be_stacked_upon)
        self.row, self.column = row, column
        self._start_with(capacity, content, shape)
