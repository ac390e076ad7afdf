"""The robot's working area."""

from __future__ import annotations

from biohit_pipettor_plus.deck_structure.labware_classes.labware import Labware
from biohit_pipettor_plus.deck_structure.serializable import Serializable
from biohit_pipettor_plus.deck_structure.slot import Slot, saved_ranges

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _require(value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"expected a {kind.__name__}, not {type(value).__name__}")


class Deck(Serializable):
    def __init__(self, range_x: tuple[int, int], range_y: tuple[int, int], deck_id: str, range_z: float = 500) -> None:
        self.range_x, self.range_y, self.range_z = range_x, range_y, range_z
        self.deck_id = deck_id
        self.slots: dict[str, Slot] = {}
        self.labware: dict[str, Labware] = {}

    def _slot(self, slot_id: str) -> Slot:
        if slot_id not in self.slots:
            raise ValueError(f"the deck has no slot {slot_id!r}; its slots are: {', '.join(map(str, self.slots))}")
        return self.slots[slot_id]

    def add_slots(self, slots: list[Slot]) -> None:
        for slot in slots:
            _require(slot, Slot)
            if slot.slot_id in self.slots:
                raise ValueError(f"the deck already has a slot {slot.slot_id!r}")
            ranges = (slot.range_x, slot.range_y)
            for axis, own, whole in zip("xy", ranges, (self.range_x, self.range_y)):
                if own[0] < whole[0] or own[1] > whole[1]:
                    raise ValueError(f"{slot.slot_id} spans {own} in {axis}, but the deck only {whole}")
            for other in self.slots.values():
                if all(a[0] < b[1] and b[0] < a[1] for a, b in zip(ranges, (other.range_x, other.range_y))):
                    raise ValueError(f"{slot.slot_id} overlaps {other.slot_id}")
            self.slots[slot.slot_id] = slot

    def remove_slot(self, slot_id: str, unplace_labware: bool = False) -> tuple[Slot, list[Labware]]:
        names = list(self._slot(slot_id).labware_stack)
        if names and not unplace_labware:
            raise ValueError(f"{slot_id} still holds {', '.join(names)}. Remove that, or pass unplace_labware=True")
        removed = [self.remove_labware(name) for name in reversed(names)]
        return self.slots.pop(slot_id), removed

    def add_labware(self, labware: Labware, slot_id: str, min_z: float) -> None:
        _require(labware, Labware)
        slot, name = self._slot(slot_id), labware.labware_id
        if name in self.labware:
            raise ValueError(f"the deck already has labware {name!r}, in {self.get_slot_for_labware(name)}")
        slot.is_compatible_labware(labware, min_z)
        labware.move_to((max(slot.range_x) - labware.offset[0], min(slot.range_y) + labware.offset[1]))
        slot.labware_stack[name] = [labware, (min_z, min_z + labware.size_z)]
        self.labware[name] = labware

    def remove_labware(self, labware_id: str) -> Labware:
        slot_id = self.get_slot_for_labware(labware_id)
        if slot_id is None:
            raise ValueError(f"no slot of the deck holds labware {labware_id!r}")
        stack = self.slots[slot_id].labware_stack
        *_, uppermost = stack
        if uppermost != labware_id:
            raise ValueError(f"{labware_id!r} lies under {uppermost!r}; remove that first")
        stack.pop(labware_id)[0].move_to(None)
        return self.labware.pop(labware_id)

    def get_slot_for_labware(self, labware_id: str) -> str | None:
        return next((name for name, slot in self.slots.items() if labware_id in slot.labware_stack), None)

    def to_dict(self) -> dict[str, Any]:
        return {
            "class": type(self).__name__,
            "deck_id": self.deck_id,
            **saved_ranges(self),
            "slots": {name: slot.to_dict() for name, slot in self.slots.items()},
            "labware": {name: labware.to_dict() for name, labware in self.labware.items()},
        }

    @classmethod
    def _from_dict(cls, data: Any) -> Any:
        deck = cls(tuple(data["range_x"]), tuple(data["range_y"]), data["deck_id"], data["range_z"])
        deck.labware = {name: cls.from_dict(saved) for name, saved in data.get("labware", {}).items()}
        # A file holds each piece twice. The deck's own list is the one that counts.
        for slot_id, saved in data.get("slots", {}).items():
            slot = deck.slots[slot_id] = cls.from_dict({**saved, "labware_stack": {}})
            for name, (_, heights) in saved.get("labware_stack", {}).items():
                if name not in deck.labware:
                    raise ValueError(
                        f"the saved slot {slot_id!r} holds {name!r}, which is not among the deck's labware"
                    )
                slot.labware_stack[name] = [deck.labware[name], tuple(heights)]
        return deck
