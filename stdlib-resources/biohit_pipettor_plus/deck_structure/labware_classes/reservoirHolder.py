"""A frame whose hooks carry reservoirs. Hooks count from 1, row by row."""

from __future__ import annotations

import copy
import math

from biohit_pipettor_plus.deck_structure.labware_classes.grid import Grid
from biohit_pipettor_plus.deck_structure.labware_classes.reservoir import Reservoir

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class ReservoirHolder(Grid):
    use = "reagents"
    _required = (*Grid._required, "hooks_across_x", "hooks_across_y")
    hooks_across_x = Grid.grid_x
    hooks_across_y = Grid.grid_y

    def __init__(
        self,
        size_x: float,
        size_y: float,
        size_z: float,
        hooks_across_x: int,
        hooks_across_y: int,
        reservoir_template: Reservoir | None = None,
        remove_height: float = -45,
        add_height: float = 0,
        offset: tuple[float, float] = (0, 0),
        labware_id: str | None = None,
        position: tuple[float, float] | None = None,
        can_be_stacked_upon: bool = False,
        x_spacing: float | None = None,
        y_spacing: float | None = None,
        each_tip_needs_separate_item: bool = False,
    ) -> None:
        super().__init__(size_x, size_y, size_z, offset, labware_id, position, can_be_stacked_upon)
        self.add_height, self.remove_height = add_height, remove_height
        self._lay_out(hooks_across_x, hooks_across_y, x_spacing, y_spacing)
        self.total_hooks = hooks_across_x * hooks_across_y
        self._has_one_for_each_tip = each_tip_needs_separate_item
        self._hooks: dict[int, Reservoir | None] = dict.fromkeys(range(1, self.total_hooks + 1))
        if reservoir_template is not None:
            self.place_reservoirs(reservoir_template)

    def each_tip_needs_separate_item(self) -> bool:
        return self._has_one_for_each_tip

    def hook_id_to_position(self, hook_id: int) -> tuple[int, int]:
        if hook_id not in self._hooks:
            raise ValueError(f"{self!r} has no hook {hook_id}; its hooks are 1 to {self.total_hooks}")
        row, column = divmod(hook_id - 1, self._columns)
        return column, row

    def position_to_hook_id(self, col: int, row: int) -> int:
        self.validate_col_row_or_raise([col], row)
        return 1 + col + row * self._columns

    def get_hook_to_reservoir_map(self) -> dict[int, Reservoir | None]:
        return self._hooks

    def get_available_hooks(self) -> list[int]:
        return [hook for hook, reservoir in self._hooks.items() if not reservoir]

    def get_occupied_hooks(self) -> list[int]:
        return [hook for hook, reservoir in self._hooks.items() if reservoir]

    def get_reservoirs(self) -> list[Reservoir]:
        return [reservoir for reservoir in dict.fromkeys(self._hooks.values()) if reservoir]

    def get_all_children(self) -> list[Any]:
        return self.get_reservoirs()

    def get_child_at(self, col: int, row: int) -> Reservoir | None:
        return self._hooks[self.position_to_hook_id(col, row)]

    def get_waste_reservoirs(self) -> list[Reservoir]:
        return [reservoir for reservoir in self.get_reservoirs() if reservoir.is_waste_reservoir()]

    def get_reservoirs_by_content_type(self, content_type: str) -> list[Reservoir]:
        return [reservoir for reservoir in self.get_reservoirs() if reservoir.has_content_type(content_type)]

    def _hooks_needed(self, reservoir: Reservoir) -> tuple[int, int]:
        across, down = reservoir.size_x * self._columns / self.size_x, reservoir.size_y * self._rows / self.size_y
        return max(1, math.ceil(round(across, 9))), max(1, math.ceil(round(down, 9)))

    def place_reservoir(self, hook_ids: list[int] | int, reservoir: Reservoir) -> None:
        hooks = [hook_ids] if isinstance(hook_ids, int) else list(hook_ids)
        if not hooks:
            raise ValueError("a reservoir needs at least one hook")
        columns, rows = zip(*[self.hook_id_to_position(hook) for hook in hooks])
        width, depth = max(columns) - min(columns) + 1, max(rows) - min(rows) + 1
        taken = [hook for hook in hooks if self._hooks[hook]]
        if taken:
            raise ValueError(f"hook {taken[0]} of {self!r} already has a reservoir")
        if width * depth != len(set(hooks)):
            raise ValueError(f"hooks {hooks} of {self!r} do not form a rectangle")
        across, down = self._hooks_needed(reservoir)
        if across > width or down > depth:
            raise ValueError(f"the reservoir needs {across} by {down} hooks, but {hooks} are {width} by {depth}")
        if reservoir.size_z > self.size_z:
            raise ValueError(f"the reservoir is {reservoir.size_z} mm high, but {self!r} only {self.size_z} mm")
        fits, reason = self.validate_multichannel_compatible(reservoir.size_y)
        if not fits:
            raise ValueError(reason)
        reservoir.hook_ids, reservoir.grid_width, reservoir.grid_height = hooks, width, depth
        reservoir.settle(self, min(columns), min(rows))
        self._hooks.update(dict.fromkeys(hooks, reservoir))

    def place_reservoirs(self, reservoir_template: Reservoir) -> None:
        """Hang one copy on the template's own hooks, or else as many copies as fit."""
        if reservoir_template.hook_ids:
            self.place_reservoir(reservoir_template.hook_ids, copy.copy(reservoir_template))
            return
        across, down = self._hooks_needed(reservoir_template)
        if across > self._columns or down > self._rows:
            raise ValueError(
                f"the reservoir needs {across} by {down} hooks; {self!r} has {self.grid_x} by {self.grid_y}"
            )
        steps = [column + row * self._columns for row in range(down) for column in range(across)]
        for first in self._hooks:
            column, row = self.hook_id_to_position(first)
            is_inside = column + across <= self._columns and row + down <= self._rows
            if is_inside and not any(self._hooks[first + step] for step in steps):
                self.place_reservoir([first + step for step in steps], copy.copy(reservoir_template))

    def _on(self, hook_id: int) -> Reservoir:
        reservoir = self._hooks.get(hook_id)
        if reservoir is None:
            raise ValueError(f"{self!r} has no reservoir on hook {hook_id}")
        return reservoir

    def remove_reservoir(self, hook_id: int) -> Reservoir:
        reservoir = self._on(hook_id)
        self._hooks.update(dict.fromkeys(reservoir.hook_ids))
        return reservoir

    def add_content(self, hook_id: int, content: str, volume: float) -> None:
        self._on(hook_id).add_content(content, volume)

    def remove_content(self, hook_id: int, volume: float, return_dict: bool = False) -> dict[str, float] | None:
        return self._on(hook_id).remove_content(volume, return_dict)

    def get_state_snapshot(self) -> dict[str, Any]:
        return {"reservoirs": {one.labware_id: one.get_state_snapshot() for one in self.get_reservoirs()}}

    def restore_state_snapshot(self, snapshot: dict[str, Any]) -> None:
        for reservoir in self.get_reservoirs():
            state = snapshot["reservoirs"].get(reservoir.labware_id)
            if state is not None:
                reservoir.restore_state_snapshot(state)

    def to_dict(self) -> dict[str, Any]:
        return {
            **super().to_dict(),
            "each_tip_needs_separate_item": self._has_one_for_each_tip,
            "reservoirs": {f"{one.column}:{one.row}": one.to_dict() for one in self.get_reservoirs()},
        }

    @classmethod
    def _from_dict(cls, data: Any, **more: Any) -> Any:
        is_separate = data.get("each_tip_needs_separate_item", False)
        holder = super()._from_dict({"hooks_across_y": 1, **data}, **more, each_tip_needs_separate_item=is_separate)
        for reservoir in map(cls.from_dict, data.get("reservoirs", {}).values()):
            if reservoir.hook_ids:
                holder.place_reservoir(reservoir.hook_ids, reservoir)
        return holder
