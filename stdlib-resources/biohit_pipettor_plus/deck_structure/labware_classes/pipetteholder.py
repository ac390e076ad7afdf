"""A tip rack."""

from __future__ import annotations

from biohit_pipettor_plus.deck_structure.labware_classes.grid import FullGrid
from biohit_pipettor_plus.deck_structure.labware_classes.individualpipetteholder import (
    IndividualPipetteHolder,
    set_tips,
)
from biohit_pipettor_plus.pipettor_plus.config import channels_in_multi


class PipetteHolder(FullGrid):
    use = "tips"
    _required = (*FullGrid._required, "holders_across_x", "holders_across_y")
    _saved_as = "individual_holders"
    _snapshot_as = "holders"
    _template_as = "individual_holder"
    holders_across_x = FullGrid.grid_x
    holders_across_y = FullGrid.grid_y

    def __init__(
        self,
        size_x: float,
        size_y: float,
        size_z: float,
        holders_across_x: int,
        holders_across_y: int,
        individual_holder: IndividualPipetteHolder,
        add_height: float = 0,
        remove_height: float = 0,
        offset: tuple[float, float] = (0, 0),
        x_spacing: float | None = None,
        y_spacing: float | None = None,
        labware_id: str | None = None,
        position: tuple[float, float] | None = None,
        can_be_stacked_upon: bool = False,
    ) -> None:
        super().__init__(size_x, size_y, size_z, offset, labware_id, position, can_be_stacked_upon)
        self.add_height, self.remove_height = add_height, remove_height
        self.individual_holder = individual_holder
        self.tip_count = channels_in_multi()
        self._lay_out(holders_across_x, holders_across_y, x_spacing, y_spacing)
        self.place_individual_holders()

    def place_individual_holders(self) -> None:
        self._fill_with(self.individual_holder)

    def get_individual_holders(self) -> dict[tuple[int, int], IndividualPipetteHolder]:
        return self._children

    def get_holder_at(self, column: int, row: int) -> IndividualPipetteHolder | None:
        return self.get_child_at(column, row)

    def get_available_holders(self) -> list[IndividualPipetteHolder]:
        return [holder for holder in self._children.values() if not holder.is_occupied]

    def get_occupied_holders(self) -> list[IndividualPipetteHolder]:
        return [holder for holder in self._children.values() if holder.is_occupied]

    def _run_of(self, columns: list[int], row: int, count: int) -> list[IndividualPipetteHolder]:
        self.validate_col_row_or_raise(columns, row, count)
        return [self._children[column, row + step] for column in columns for step in range(count)]

    def place_pipette_at(self, column: int, row: int) -> None:
        set_tips(self._run_of([column], row, 1), True)

    def remove_pipette_at(self, column: int, row: int) -> None:
        set_tips(self._run_of([column], row, 1), False)

    def place_consecutive_pipettes_multi(self, columns: list[int], row: int = 0) -> None:
        set_tips(self._run_of(columns, row, self.tip_count), True)

    def remove_consecutive_pipettes_multi(self, columns: list[int], row: int = 0) -> None:
        set_tips(self._run_of(columns, row, self.tip_count), False)

    def run_is(self, column: int, row: int, count: int, occupied: bool) -> bool:
        """Whether there are that many places from this one down, all with a tip or all without."""
        holders = (self._children.get((column, row + step)) for step in range(count))
        return all(holder and holder.is_occupied == occupied for holder in holders)

    def find_runs(self, count: int, occupied: bool) -> list[tuple[int, int]]:
        """Where such runs start, leaving out those that overlap an earlier one."""
        starts: list[tuple[int, int]] = []
        for column, row in self._children:
            is_clear = not starts or (column, row - count) >= starts[-1]
            if is_clear and self.run_is(column, row, count, occupied):
                starts.append((column, row))
        return starts

    def check_col_start_row_multi(self, col: int, start_row: int) -> str:
        if not self.validate_col_row([col], start_row, self.tip_count)[0]:
            return "INVALID"
        tips = sum(holder.is_occupied for holder in self._run_of([col], start_row, self.tip_count))
        return {0: "FULLY_AVAILABLE", self.tip_count: "FULLY_OCCUPIED"}.get(tips, "MIXED")

    def get_occupied_holder_multi(self) -> list[tuple[int, int]]:
        return self.find_runs(self.tip_count, True)

    def get_available_holder_multi(self) -> list[tuple[int, int]]:
        return self.find_runs(self.tip_count, False)
