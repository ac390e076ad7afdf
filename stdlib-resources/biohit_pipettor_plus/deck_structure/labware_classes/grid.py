"""Labware whose wells, tips or hooks lie in columns and rows."""

from __future__ import annotations

import copy

import _biohit
from biohit_pipettor_plus.deck_structure.labware_classes.labware import Labware
from biohit_pipettor_plus.deck_structure.labware_classes.vessel import Vessel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


MOST_PLACES = 10_000


class Grid(Labware, is_listed=False):
    _optional = (*Labware._optional, "add_height", "remove_height", "x_spacing", "y_spacing")
    add_height: float
    remove_height: float

    def _lay_out(self, columns: int, rows: int, x_spacing: float | None, y_spacing: float | None) -> None:
        if columns < 1 or rows < 1 or columns * rows > MOST_PLACES:
            raise ValueError(f"a {type(self).__name__} has 1 to {MOST_PLACES} places, not {columns} by {rows}")
        self._columns, self._rows = columns, rows
        self.x_spacing, self.y_spacing = x_spacing, y_spacing

    @property
    def grid_x(self) -> int:
        return self._columns

    @property
    def grid_y(self) -> int:
        return self._rows

    def get_all_children(self) -> list[Any]:
        raise NotImplementedError

    def _spacing(self, size: float, margin: float, count: int) -> float:
        return max(0, round((size - 2 * margin) / (count - 1), 2)) if count > 1 else 0

    def move_to(self, position: tuple[float, float] | None) -> None:
        self.position = position
        if position and self.x_spacing is None:
            self.x_spacing = self._spacing(self.size_x, self.offset[0], self._columns)
        if position and self.y_spacing is None:
            self.y_spacing = self._spacing(self.size_y, self.offset[1], self._rows)
        for child in self.get_all_children():
            child.position = position and self._centre_of(child, position)

    def _centre_of(self, child: Any, corner: tuple[float, float]) -> tuple[float, float]:
        # A reservoir on several hooks hangs from their middle.
        column = child.column + (getattr(child, "grid_width", 1) - 1) / 2
        row = child.row + (getattr(child, "grid_height", 1) - 1) / 2
        x = corner[0] - column * self.x_spacing - child.size_x / 2 - child.offset[0]
        y = corner[1] + row * self.y_spacing + child.size_y / 2 + child.offset[1]
        return round(x, 2), round(y, 2)


class FullGrid(Grid, is_listed=False):
    """Each place has its own copy of one template."""

    # The fields for its children in the saved form and in a snapshot, and the constructor's argument for the template.
    _saved_as: str
    _snapshot_as: str
    _template_as: str

    def _fill_with(self, template: Vessel) -> None:
        if template.size_z > self.size_z:
            raise ValueError(f"{self!r} is {self.size_z} mm high, too low for places of {template.size_z} mm")
        width = round(self._columns * template.size_x + 2 * abs(self.offset[0]), 2)
        depth = round(self._rows * template.size_y + 2 * abs(self.offset[1]), 2)
        if width > self.size_x or depth > self.size_y:
            needs = f"its places and offset need {width:g} by {depth:g} mm"
            _biohit.warn("labware", f"{self!r} is {self.size_x} by {self.size_y} mm, but {needs}")
        self._children: dict[tuple[int, int], Any] = {}
        for column in range(self._columns):
            for row in range(self._rows):
                child = self._children[column, row] = copy.copy(template)
                child.settle(self, column, row)

    def get_all_children(self) -> list[Any]:
        return list(self._children.values())

    def get_child_at(self, column: int, row: int) -> Any:
        return self._children.get((column, row))

    def get_state_snapshot(self) -> dict[str, Any]:
        return {self._snapshot_as: {place: child.get_state_snapshot() for place, child in self._children.items()}}

    def restore_state_snapshot(self, snapshot: dict[str, Any]) -> None:
        for place, state in snapshot[self._snapshot_as].items():
            self._children[place].restore_state_snapshot(state)

    def to_dict(self) -> dict[str, Any]:
        children = {f"{column}:{row}": child.to_dict() for (column, row), child in self._children.items()}
        return {**super().to_dict(), self._saved_as: children}

    @classmethod
    def _from_dict(cls, data: Any, **more: Any) -> Any:
        saved = data[cls._saved_as]
        if not saved:
            raise ValueError(f"the saved {cls.__name__} {data['labware_id']!r} has no {cls._saved_as}")
        grid = super()._from_dict(data, **more, **{cls._template_as: cls.from_dict(next(iter(saved.values())))})
        places = {f"{column}:{row}": (column, row) for column, row in grid._children}
        for key, fields in saved.items():
            if key not in places:
                raise ValueError(f"the saved {grid!r} has {grid.grid_x} columns and {grid.grid_y} rows, so no {key!r}")
            child = grid._children[places[key]] = cls.from_dict(fields)
            child.column, child.row = places[key]
        return grid
