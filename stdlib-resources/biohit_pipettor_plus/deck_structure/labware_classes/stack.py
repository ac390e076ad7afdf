"""A platform for other labware."""

from __future__ import annotations

from biohit_pipettor_plus.deck_structure.labware_classes.labware import Labware


class Stack(Labware):
    def __init__(
        self,
        size_x: float,
        size_y: float,
        size_z: float,
        offset: tuple[float, float] = (0, 0),
        labware_id: str | None = None,
        position: tuple[float, float] | None = None,
        can_be_stacked_upon: bool = True,
    ) -> None:
        super().__init__(size_x, size_y, size_z, offset, labware_id, position, can_be_stacked_upon)

    def each_tip_needs_separate_item(self) -> bool:
        return False

    def validate_col_row_or_raise(self, columns: list[int], start_row: int, consecutive_rows: int = 1) -> None:  # pyright: ignore[reportIncompatibleMethodOverride]
        raise ValueError(f"{self!r} only carries other labware, and has no columns and rows")
