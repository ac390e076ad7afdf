"""A rectangle of the deck, on which labware is stacked."""

from __future__ import annotations

from biohit_pipettor_plus.deck_structure.labware_classes.labware import Labware
from biohit_pipettor_plus.deck_structure.serializable import Serializable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Slot(Serializable):
    def __init__(
        self, range_x: tuple[float, float], range_y: tuple[float, float], range_z: float, slot_id: str
    ) -> None:
        self.range_x, self.range_y, self.range_z = range_x, range_y, range_z
        self.slot_id = slot_id
        # By id: the labware, and the heights of its bottom and top.
        self.labware_stack: dict[str, Any] = {}

    def get_highest_z(self) -> float:
        return max((top for _, (_, top) in self.labware_stack.values()), default=0.0)

    def is_compatible_labware(self, lw: Labware, min_z: float) -> None:
        """Raise ValueError unless the labware can go here at that height."""
        width, depth = [abs(end - start) for start, end in (self.range_x, self.range_y)]
        max_z = min_z + lw.size_z
        if lw.size_x > width or lw.size_y > depth:
            raise ValueError(f"{lw!r} is {lw.size_x} by {lw.size_y} mm, but {self.slot_id} is {width} by {depth} mm")
        if max_z > self.range_z:
            raise ValueError(f"{lw!r} would reach {max_z} mm, but {self.slot_id} ends at {self.range_z} mm")
        for other, (bottom, top) in self.labware_stack.values():
            if top == self.get_highest_z() and not other.can_be_stacked_upon:
                raise ValueError(f"nothing can be stacked on {other!r} in {self.slot_id}")
            if min_z < top and bottom < max_z:
                raise ValueError(f"{lw!r} at {min_z} to {max_z} mm would overlap {other!r} at {bottom} to {top} mm")

    def to_dict(self) -> dict[str, Any]:
        stack = {name: [labware.to_dict(), heights] for name, (labware, heights) in self.labware_stack.items()}
        return {"class": type(self).__name__, "slot_id": self.slot_id, **saved_ranges(self), "labware_stack": stack}

    @classmethod
    def _from_dict(cls, data: Any) -> Any:
        slot = cls(tuple(data["range_x"]), tuple(data["range_y"]), data["range_z"], data["slot_id"])
        for name, (saved, heights) in data.get("labware_stack", {}).items():
            slot.labware_stack[name] = [cls.from_dict(saved), tuple(heights)]
        return slot


def saved_ranges(area: Any) -> dict[str, Any]:
    return {"range_x": list(area.range_x), "range_y": list(area.range_y), "range_z": area.range_z}
