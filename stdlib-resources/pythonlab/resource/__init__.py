"""The core resources: devices, positions and labware."""

from __future__ import annotations

import _pythonlab
from pythonlab import any_plugin
from pythonlab.process import PLProcess

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from pythonlab.resource.wells import LabwareWell, WellGrid

__getattr__ = any_plugin

# Takes the steps of resources that belong to no process. Its constructor would announce a process.
_SCRIPT = object.__new__(PLProcess)
# `name=None` means "any device of this class", which is not the same as giving no name.
_UNNAMED: Any = object()
_KEYWORDS = ("name", "lidded", "filled", "priority", "capacity", "definition")


class Resource:
    """Anything that a process deals with. Without a name, it is named after its variable."""

    kind = "substance"

    def __init__(self, proc: PLProcess | str | None = None, name: str | None = _UNNAMED, **kwargs: Any) -> None:
        if isinstance(proc, str):
            proc, name = None, proc
        self.proc = _SCRIPT if proc is None else proc
        self.kwargs = kwargs
        _pythonlab.check_spelling(type(self).__name__, kwargs, _KEYWORDS)
        is_pool = name is None and self.kind == "device"
        self.name = _pythonlab.declare(self, None if name is _UNNAMED else name, is_pool)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name}>"


class Position:
    """A place on a device, such as `incubator.pos1`. On a bare device it may turn out to be a method."""

    _is_position = True

    def __init__(self, resource: DeviceResource | None, position: int | str | None) -> None:
        self.resource = resource
        self.position = position

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Position) and (self.resource, self.position) == (other.resource, other.position)

    def __hash__(self) -> int:
        return hash((self.resource, self.position))

    def __repr__(self) -> str:
        return f"<Position {self.position!r} of {self.resource!r}>"

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        device, action = self.resource, str(self.position)
        if type(device) is not DeviceResource:
            raise TypeError(f"{self!r} is a position, not a method")
        if action == "move" and any(isinstance(value, LabwareResource) for value in (*args, *kwargs.values())):
            from pythonlab.resources.services.moving import MoverServiceResource

            move: Any = MoverServiceResource.move
            return move(device, *args, **kwargs)
        _pythonlab.check_spelling(action, kwargs, ("duration", "label", "relations"))
        labware = [piece for value in (*args, *kwargs.values()) for piece in _labware_in(value)]
        params = {"args": [value for value in args if not _labware_in(value)] or None, "fct": action}
        params = {name: value for name, value in params.items() if value is not None}
        params.update({name: value for name, value in kwargs.items() if name != "labware"})
        return _pythonlab.add_step(device, labware, False, params)


def _labware_in(value: Any) -> list[LabwareResource]:
    items: Any = value
    pieces: list[Any] = list(items) if isinstance(value, (list, tuple)) else [value]
    return pieces if all(isinstance(piece, LabwareResource) for piece in pieces) else []


class DeviceResource(Resource):
    """A bare `DeviceResource()` accepts any method and any position name. A subclass has the ones that it defines."""

    kind = "device"
    # The unit of each parameter. A subclass's table adds to those of its bases, and so do its `estimates`.
    units: dict[str, str | None] = {"temperature": "°C or K", "volume": "µL", "vol": "µL"}
    # Seconds for each action, where a step gives no duration.
    estimates: dict[str, float] = {"move": 20, "init": 10}
    # Names of positions. Any name that ends in a digit is one too.
    positions: tuple[str, ...] = ()
    reaches_anywhere = False
    needs_lid_off = False
    keeps_order = False
    # Its steps change what wells hold, so one that does not say how gets a warning.
    moves_liquid = False

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        _pythonlab.wrap_methods(cls)

    def __init__(
        self, proc: PLProcess | None = None, name: str | None = _UNNAMED, capacity: int | None = None, **kwargs: Any
    ) -> None:
        self.capacity = capacity
        super().__init__(proc, name, **kwargs)

    def __getattr__(self, name: str) -> Any:
        if name[:1] != "_" and (type(self) is DeviceResource or name[-1:].isdigit() or name in self.positions):
            return Position(self, name)
        return object.__getattribute__(self, name)

    def _step(self, labware: object, keywords: dict[str, Any], **params: Any) -> Any:
        """Record the calling method as a step, with the `params` that were given and the caller's further keywords."""
        given = {name: value for name, value in params.items() if value is not None}
        return self.proc.add_process_step(self, labware, **{**given, **keywords})

    def _timed_step(self, labware: object, duration: float, keywords: dict[str, Any], **params: Any) -> Any:
        """Likewise, for a step that makes no sense without a duration. The caller may give its `unit`."""
        return self._step(labware, keywords, duration=duration, duration_unit=keywords.pop("unit", "s"), **params)


class ServiceResource(DeviceResource):
    """The base class of typed devices. Each public method makes its step with `self.proc.add_process_step`."""

    def init(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)


class LabwareResource(Resource):
    """A plate, a tube rack, a trough: anything that is moved between devices. With a `definition`, it has wells."""

    kind = "labware"
    is_fetched = False
    _grid: WellGrid | None = None

    def __init__(
        self,
        proc: PLProcess | None = None,
        name: str | None = _UNNAMED,
        lidded: bool = False,
        filled: bool | None = None,
        priority: int | None = None,
        *,
        definition: str | None = None,
        **kwargs: Any,
    ) -> None:
        self.lidded = lidded
        self.filled = filled
        self.priority = priority
        self.start_position: Position | None = None
        super().__init__(proc, name, **kwargs)
        if definition is not None:
            from pythonlab.resource.wells import WellGrid

            self._grid = WellGrid(self, definition)

    def _wells(self) -> WellGrid:
        if self._grid is None:
            raise TypeError(f"{self.name} has no wells. Name its definition: LabwareResource(definition='...')")
        return self._grid

    def __getitem__(self, name: str) -> LabwareWell:
        return self._wells().named(name)

    def wells(self) -> list[LabwareWell]:
        """Column by column."""
        return list(self._wells().by_name.values())

    def columns(self) -> list[list[LabwareWell]]:
        return [list(column) for column in self._wells().columns]

    def rows(self) -> list[list[LabwareWell]]:
        return self._wells().rows()

    def set_start_position(
        self,
        resource: DeviceResource | Position | None = None,
        position: int | str | None = None,
        *,
        pos: int | str | None = None,
    ) -> Position:
        if isinstance(resource, Position):
            resource, pos = resource.resource, resource.position
        self.start_position = Position(resource, pos if position is None else position)
        _pythonlab.set_start(self, self.start_position)
        return self.start_position

    def min_wait(self, duration: float, unit: str = "s") -> None:
        """At least this long passes before the next step on this labware. `unit` is ms, s, min, h or d."""
        _pythonlab.time_next_step(self, "min_wait", duration, unit)

    def max_wait(self, duration: float, unit: str = "s") -> None:
        """At most this long passes before the next step on this labware. `unit` is ms, s, min, h or d."""
        _pythonlab.time_next_step(self, "max_wait", duration, unit)

    def wait_cost(self, cost: float) -> None:
        """What each second before the next step on this labware costs, for a planner."""
        _pythonlab.time_next_step(self, "wait_cost", cost, None)


class DynamicLabwareResource(LabwareResource):
    """A reagent that is fetched when a step needs it. `outside_cost` is what each second out of storage costs."""

    is_fetched = True

    def __init__(self, *args: Any, outside_cost: float = 0, **kwargs: Any) -> None:
        self.outside_cost = outside_cost
        super().__init__(*args, **kwargs)


class SubstanceResource(Resource):
    """A medium, a buffer or a compound."""
