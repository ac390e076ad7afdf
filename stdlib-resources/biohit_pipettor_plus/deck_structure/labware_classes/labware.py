"""What all labware has: a size, an id and a place."""

from __future__ import annotations

import itertools

from biohit_pipettor_plus.deck_structure.serializable import Serializable
from biohit_pipettor_plus.pipettor_plus.config import channels_in_multi, load_config

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


Default_Reservoir_Capacity = 30000
Default_well_capacity = 1000

# Counted and not random, so that two runs agree.
_serial_numbers = itertools.count(1)


class Labware(Serializable):
    registry: dict[str, type] = {}
    # What the set-up sheet says it is for.
    use = "samples"
    # The constructor's arguments that are saved. A subclass adds its own.
    _required: tuple[str, ...] = ("labware_id", "size_x", "size_y", "size_z")
    _optional: tuple[str, ...] = ("offset", "can_be_stacked_upon")

    def __init_subclass__(cls, is_listed: bool = True, **kwargs: Any) -> None:
        """Base classes that the package does not have are left out of the registry."""
        super().__init_subclass__(**kwargs)
        if is_listed:
            Labware.registry[cls.__name__] = cls

    def __init__(
        self,
        size_x: float,
        size_y: float,
        size_z: float,
        offset: tuple[float, float] = (0.0, 0.0),
        labware_id: str | None = None,
        position: tuple[float, float] | None = None,
        can_be_stacked_upon: bool = False,
    ) -> None:
        self.validate_positive_dimensions(size_x, size_y, size_z, type(self).__name__)
        self.size_x, self.size_y, self.size_z = size_x, size_y, size_z
        self.offset = offset
        self.labware_id = labware_id or f"labware_{next(_serial_numbers):08x}"
        self.position = position
        self.can_be_stacked_upon = can_be_stacked_upon

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.labware_id}>"

    @staticmethod
    def validate_positive_dimensions(
        size_x: float, size_y: float, size_z: float, labware_type: str = "Labware"
    ) -> None:
        for name, size in {"size_x": size_x, "size_y": size_y, "size_z": size_z}.items():
            if not size > 0:
                raise ValueError(f"the {name} of a {labware_type} must be above 0, not {size}")

    def validate_col_row(self, columns: list[int], row: int, consecutive_rows: int = 1) -> tuple[bool, str]:
        width, depth = getattr(self, "_columns", None), getattr(self, "_rows", None)
        if width is None or depth is None:
            return False, f"{self!r} has no columns and rows"
        for column in columns:
            if not 0 <= column < width:
                return False, f"{self!r} has no column {column}; its columns are 0 to {width - 1}"
        if not 0 <= row <= depth - consecutive_rows:
            wanted = f"rows {row} to {row + consecutive_rows - 1}" if consecutive_rows > 1 else f"row {row}"
            return False, f"{self!r} has no {wanted}; its rows are 0 to {depth - 1}"
        return True, ""

    def validate_col_row_or_raise(self, columns: list[int], row: int, consecutive_rows: int = 1) -> None:
        is_valid, reason = self.validate_col_row(columns, row, consecutive_rows)
        if not is_valid:
            raise ValueError(reason)

    def each_tip_needs_separate_item(self) -> bool:
        return True

    def validate_multichannel_compatible(self, item_size_y: float) -> tuple[bool, str]:
        needed = channels_in_multi() * load_config()["Spacing_Between_Adjacent_Pipettor"]
        if self.each_tip_needs_separate_item() or item_size_y >= needed:
            return True, ""
        return False, f"a size_y of {item_size_y} mm is too small for all the tips at once, which need {needed} mm"

    def get_state_snapshot(self) -> dict[str, Any]:
        return {}

    def restore_state_snapshot(self, snapshot: dict[str, Any]) -> None:
        """Only labware that holds liquids or tips has anything to restore."""

    def move_to(self, position: tuple[float, float] | None) -> None:
        """The deck calls this. The position is the back left corner; x runs left and y to the front."""
        self.position = position

    def to_dict(self) -> dict[str, Any]:
        fields = {name: getattr(self, name) for name in (*self._required, *self._optional)}
        return {"class": type(self).__name__, **fields, "position": list(self.position) if self.position else None}

    @classmethod
    def _from_dict(cls, data: Any, **more: Any) -> Any:
        fields = {name: data[name] for name in (*cls._required, *[name for name in cls._optional if name in data])}
        return cls(**fields, **more, position=tuple(data["position"]) if data.get("position") else None)
