"""Labware that stands for one vessel of the liquids model, which keeps what it holds."""

from __future__ import annotations

import copy

import _biohit
import _liquids
from biohit_pipettor_plus.deck_structure.labware_classes.labware import Labware

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


# The model counts exactly up to nine litres.
LARGEST_CAPACITY = 9e6


class Vessel(Labware, is_listed=False):
    _optional = (*Labware._optional, "row", "column")
    row: Any = None
    column: Any = None
    number: int

    def _open(self, capacity: float) -> None:
        """Take a vessel of its own from the model."""
        self.number = _biohit.add_well(self.labware_id, self.use)
        self.capacity = capacity

    @property
    def capacity(self) -> float:
        return self._capacity

    @capacity.setter
    def capacity(self, volume: float) -> None:
        _biohit.describe(self.number, self.labware_id, min(volume, LARGEST_CAPACITY))
        self._capacity = volume

    def __copy__(self) -> Any:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        twin._open(self.capacity)
        twin.restore_state_snapshot(self.get_state_snapshot())
        return twin

    def __deepcopy__(self, memo: dict[int, Any]) -> Any:
        twin: Any = self.__copy__()
        twin.__dict__.update(copy.deepcopy(twin.__dict__, memo))
        return twin

    def settle(self, parent: Labware, column: int, row: int) -> None:
        self.column, self.row, self.labware_id = column, row, f"{parent.labware_id}_{column}:{row}"
        self.capacity = self.capacity


def _writing_back(name: str) -> Any:
    def change(self: Any, *args: Any, **kwargs: Any) -> Any:
        changed = dict(self.vessel.content)
        result = getattr(changed, name)(*args, **kwargs)
        self.vessel.content = changed
        plain: Any = dict
        plain.clear(self)
        plain.update(self, changed)
        return result

    return change


class Content(dict):  # pyright: ignore[reportMissingTypeArgument]
    """What a vessel held when it was asked. A change to it changes the vessel."""

    vessel: LiquidVessel
    __setitem__ = _writing_back("__setitem__")
    __delitem__ = _writing_back("__delitem__")
    clear = _writing_back("clear")
    pop = _writing_back("pop")
    popitem = _writing_back("popitem")
    setdefault = _writing_back("setdefault")
    update = _writing_back("update")

    def __reduce_ex__(self, protocol: object) -> Any:
        return dict, (self.vessel.held(),)


class LiquidVessel(Vessel, is_listed=False):
    _optional = (*Vessel._optional, "content", "capacity", "shape")

    def _start_with(self, capacity: float, content: dict[str, float] | None, shape: str | None) -> None:
        self._open(capacity)
        self.shape = shape
        self.content = {} if content is None else content

    def held(self) -> dict[str, float]:
        """Amounts that are still as they were declared keep their form, and so does a label such as {"waste": 0}."""
        found = _liquids.contents(self.number)
        kept = {name: volume for name, volume in self._declared.items() if abs(found.get(name, 0) - volume) < 1e-9}
        return {**{name: 0 for name in self._declared if name in found}, **found, **kept}

    @property
    def content(self) -> dict[str, float]:
        content: Any = Content(self.held())
        content.vessel = self
        return content

    @content.setter
    def content(self, given: Any) -> None:
        if not hasattr(given, "items"):
            raise ValueError(f"content must be a dict such as {{'PBS': 100}}, not {given!r}")
        declared = dict(given)
        total = sum(_liquids.microlitres(volume, None) for volume in declared.values())
        if total > self.capacity + 1e-6:
            raise ValueError(f"{self!r} cannot hold {total:g} µL; its capacity is {self.capacity:g} µL")
        _biohit.clear(self.number)
        self._declared: dict[str, float] = declared
        for name, volume in declared.items():
            _biohit.fill(self.number, name, volume)

    def add_content(self, content_type: str, volume: float) -> None:
        if not content_type:
            raise ValueError("the content needs a name")
        _biohit.fill(self.number, content_type, volume)
        if volume == 0:
            self._declared = {**self._declared, content_type: self._declared.get(content_type, 0)}

    def remove_content(self, volume: float, return_dict: bool = False) -> dict[str, float] | None:
        before = _liquids.contents(self.number)
        if not before:
            raise ValueError(f"{self!r} is empty, but {volume} µL are to be taken")
        _biohit.remove(self.number, volume)
        after = _liquids.contents(self.number)
        return {name: round(held - after.get(name, 0), 9) for name, held in before.items()} if return_dict else None

    def clear_content(self) -> None:
        self.content = {}

    def get_total_volume(self) -> float:
        return _liquids.volume(self.number)

    def get_available_volume(self) -> float:
        return self.capacity - self.get_total_volume()

    def get_content_by_type(self, content_type: str) -> float:
        return self.held().get(content_type, 0.0)

    def has_content_type(self, content_type: str) -> bool:
        return self.get_content_by_type(content_type) > 0

    def get_content_summary(self) -> str:
        return summary_of(self.held())

    def get_content_info(self) -> dict[str, Any]:
        return {
            "content_summary": self.get_content_summary(),
            "available_volume": self.get_available_volume(),
            "total_capacity": self.capacity,
        }

    def get_state_snapshot(self) -> dict[str, Any]:
        return {"content": self.held()}

    def restore_state_snapshot(self, snapshot: dict[str, Any]) -> None:
        self.content = snapshot["content"]

    def to_dict(self) -> dict[str, Any]:
        return {**super().to_dict(), "content": self.held()}


def summary_of(content: dict[str, float]) -> str:
    if not any(content.values()):
        return "empty"
    return ", ".join(f"{name}: {volume:.1f}µL" for name, volume in content.items())
