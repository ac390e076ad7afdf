"""The base class of a process."""

from __future__ import annotations

import _pythonlab

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def derive_transport(mover: object, duration: Any = None) -> None:
    """From now on, `mover` brings labware to each step that needs it elsewhere. `duration` is that of one move."""
    _pythonlab.derive_transport(mover, duration)


class PLProcess:
    """Subclasses declare resources, place the labware, and describe the steps, in these three methods."""

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        _pythonlab.note_process_class(cls)

    def __init__(self, priority: int = 10) -> None:
        """Priority 0 is the most urgent."""
        self.priority = priority
        _pythonlab.note_process(self)
        self.create_resources()

    def create_resources(self) -> None:
        """Declare the devices and the labware."""

    def init_service_resources(self) -> None:
        """Say where each piece of labware starts."""

    def process(self) -> None:
        """Describe the steps."""
        raise NotImplementedError(f"{type(self).__name__} needs a process() method that describes its steps")

    derive_transport = staticmethod(derive_transport)

    def add_process_step(self, service: object, labware: object, is_movement: bool = False, **params: Any) -> Any:
        """Record one step of `service` on a list of labware, and return its reading."""
        return _pythonlab.add_step(service, labware, is_movement, params)
