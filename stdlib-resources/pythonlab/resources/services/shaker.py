"""Plate shakers."""

from __future__ import annotations

from pythonlab.resource import LabwareResource, ServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class ShakerServiceResource(ServiceResource):
    units = {"frequency": "rpm"}

    def shake_plate(self, labware: LabwareResource, duration: float, frequency: float, **kwargs: Any) -> Any:
        return self._timed_step(labware, duration, kwargs, frequency=frequency)

    def shake(self, labware: LabwareResource, duration: float, frequency: float, **kwargs: Any) -> Any:
        return self._timed_step(labware, duration, kwargs, frequency=frequency)
