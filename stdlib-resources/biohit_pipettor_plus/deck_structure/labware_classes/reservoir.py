"""A trough that hangs on a holder's hooks."""

from __future__ import annotations

from biohit_pipettor_plus.deck_structure.labware_classes.labware import Default_Reservoir_Capacity
from biohit_pipettor_plus.deck_structure.labware_classes.vessel import LiquidVessel


class Reservoir(LiquidVessel):
    use = "reagents"
    _optional = (*LiquidVessel._optional, "hook_ids")
    # In hooks.
    grid_width = 1
    grid_height = 1

    def __init__(
        self,
        size_x: float,
        size_y: float,
        size_z: float,
        offset: tuple[float, float] = (0, 0),
        labware_id: str | None = None,
        position: tuple[float, float] | None = None,
        can_be_stacked_upon: bool = False,
        capacity: float = Default_Reservoir_Capacity,
        content: dict[str, float] | None = None,
        hook_ids: list[int] | None = None,
        row: int | None = None,
        column: int | None = None,
        shape: str | None = None,
    ) -> None:
        super().__init__(size_x, size_y, size_z, offset, labware_id, position, can_be_stacked_upon)
        self.row, self.column = row, column
        self.hook_ids = list(hook_ids or [])
        self._start_with(capacity, content, shape)

    def is_waste_reservoir(self) -> bool:
        return any("waste" in name.lower() for name in self.held())
