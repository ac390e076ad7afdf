"""A plate of equal wells."""

from __future__ import annotations

from biohit_pipettor_plus.deck_structure.labware_classes.grid import FullGrid
from biohit_pipettor_plus.deck_structure.labware_classes.well import Well


class Plate(FullGrid):
    _required = (*FullGrid._required, "wells_x", "wells_y")
    _saved_as = _snapshot_as = "wells"
    _template_as = "well"
    wells_x = FullGrid.grid_x
    wells_y = FullGrid.grid_y

    def __init__(
        self,
        size_x: float,
        size_y: float,
        size_z: float,
        wells_x: int,
        wells_y: int,
        well: Well,
        add_height: float = -3,
        remove_height: float = -10,
        offset: tuple[float, float] = (0, 0),
        x_spacing: float | None = None,
        y_spacing: float | None = None,
        labware_id: str | None = None,
        position: tuple[float, float] | None = None,
        can_be_stacked_upon: bool = False,
    ) -> None:
        super().__init__(size_x, size_y, size_z, offset, labware_id, position, can_be_stacked_upon)
        self.add_height, self.remove_height = add_height, remove_height
        self.well = well
        self._lay_out(wells_x, wells_y, x_spacing, y_spacing)
        self.place_wells()

    def place_wells(self) -> None:
        self._fill_with(self.well)

    def get_wells(self) -> dict[tuple[int, int], Well]:
        return self._children

    def get_well_at(self, column: int, row: int) -> Well | None:
        return self.get_child_at(column, row)

    def get_wells_in_column(self, column: int) -> list[Well]:
        return [well for place, well in self._children.items() if place[0] == column]

    def get_wells_in_row(self, row: int) -> list[Well]:
        return [well for place, well in self._children.items() if place[1] == row]
