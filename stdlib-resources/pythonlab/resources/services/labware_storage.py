"""Hotels, stackers and fridges."""

from __future__ import annotations

from pythonlab.resource import LabwareResource, ServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class LabwareStorageResource(ServiceResource):
    estimates = {"store": 20, "eject": 20}
    _positions_given = 0

    @property
    def next_free_position(self) -> int:
        """0, then 1, and so on: each read gives the next."""
        self._positions_given += 1
        return self._positions_given - 1

    def store(self, labware: LabwareResource, position: int | None = None, **kwargs: Any) -> Any:
        return self._step(labware, kwargs, position=position)

    def eject(self, labware: LabwareResource, **kwargs: Any) -> Any:
        return self._step(labware, kwargs)
