"""Where used tips go."""

from __future__ import annotations

from biohit_pipettor_plus.deck_structure.labware_classes.labware import Labware


class TipDropzone(Labware):
    use = "waste"
    _optional = (*Labware._optional, "drop_height_relative")

    def __init__(
        self,
        size_x: float,
        size_y: float,
        size_z: float,
        can_be_stacked_upon: bool = False,
        offset: tuple[float, float] = (0, 0),
        drop_height_relative: float = 20,
        position: tuple[float, float] | None = None,
        labware_id: str | None = None,
    ) -> None:
        super().__init__(size_x, size_y, size_z, offset, labware_id, position, can_be_stacked_upon)
        self.drop_height_relative = drop_height_relative
