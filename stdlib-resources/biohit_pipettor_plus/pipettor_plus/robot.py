"""The pipettor as a device of the lab model, and the deck's labware as its labware."""

from __future__ import annotations

import _biohit
import _pythonlab
from biohit_pipettor_plus.deck_structure import Deck, Labware
from pythonlab.resource import DeviceResource, LabwareResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class BiohitPipettor(DeviceResource):
    keeps_order = True
    units = {"x": "mm", "y": "mm", "z": "mm"}
    estimates = {
        **dict.fromkeys(["pick_tips", "return_tips", "discard_tips", "suck", "spit"], 8),
        **dict.fromkeys(["move_xy", "move_z", "home", "pick_tip", "eject_tip", "aspirate", "dispense"], 3),
        "measure_foc": 60,
    }


_resources: dict[Labware, LabwareResource] = {}
_names: set[str] = set()
_start_positions: set[str] = set()
# Every well that each piece has had while on the deck, as `_biohit.set_out` takes them.
_places: dict[Labware, dict[int, tuple[Any, ...]]] = {}


def children_of(labware: Any) -> list[Any]:
    return labware.get_all_children() if hasattr(labware, "get_all_children") else []


def _unused(stem: str, taken: set[str]) -> str:
    name, count = stem, 1
    while name in taken:
        count += 1
        name = f"{stem}_{count}"
    taken.add(name)
    return name


class Robot:
    def __init__(self, deck: Deck, **head: Any) -> None:
        """`head` is what a driver needs to open the instrument."""
        self.deck = deck
        self.device = BiohitPipettor(name="Biohit", **head)
        for slot in deck.slots.values():
            for labware, _ in slot.labware_stack.values():
                self.set_out(labware, [])

    def place_of(self, labware: Labware) -> tuple[str, float, float]:
        """Its slot, and the heights of its bottom and top."""
        slot_id = self.deck.get_slot_for_labware(labware.labware_id)
        if slot_id is None or labware.position is None:
            raise ValueError(f"{labware!r} is in no slot of the pipettor's deck. Call deck.add_labware() first")
        bottom, top = self.deck.slots[slot_id].labware_stack[labware.labware_id][1]
        return slot_id, bottom, top

    def _declare(self, labware: Labware) -> LabwareResource:
        slot_id, bottom, _ = self.place_of(labware)
        name = labware.labware_id
        # An id that was made up tells a reader nothing.
        if name.startswith("labware_") and len(name) == 16 and not name[8:].strip("0123456789abcdef"):
            name = f"{type(labware).__name__}_{slot_id}"
        resource = LabwareResource(name=_unused(name, _names), labware_id=labware.labware_id)
        position = f"{slot_id} at {bottom:g} mm" if bottom else str(slot_id)
        # Labware that takes the place of other labware during the run cannot start there too.
        resource.set_start_position(self.device, None if position in _start_positions else position)
        _start_positions.add(position)
        return resource

    def set_out(self, labware: Any, needed: list[Any]) -> None:
        """Put the labware on the set-up sheet, unless it is there with the vessels that are needed."""
        if labware not in _resources:
            _resources[labware], _places[labware] = self._declare(labware), {}
        elif all(vessel.number in _places[labware] for vessel in needed):
            return
        left, front = labware.position[0], labware.position[1] + labware.size_y
        for child in children_of(labware):
            if child.position:
                is_round = getattr(child, "shape", "circular") in ("circular", "conical", "u_bottom")
                measures = (left - child.position[0], front - child.position[1], child.size_x, child.size_y)
                _places[labware][child.number] = (child.number, is_round, child.column, child.row, *measures)
        box = (self.deck.range_x[1] - left, self.deck.range_y[1] - front, labware.size_x, labware.size_y)
        _biohit.set_out(_resources[labware], labware.use, box, list(_places[labware].values()))

    def record(self, action: str, labware: Labware | None, params: dict[str, Any]) -> Any:
        return _pythonlab.add_step(self.device, labware and _resources[labware], False, {"fct": action, **params})
