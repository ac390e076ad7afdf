"""Centrifuges."""

from __future__ import annotations

from pythonlab.resource import LabwareResource, ServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class CentrifugeServiceResource(ServiceResource):
    units = {"rpm": "rpm"}

    def centrifuge(
        self,
        labwares: LabwareResource | list[LabwareResource],
        duration: float,
        rpm: float | None = None,
        *,
        speed: float | None = None,
        **kwargs: Any,
    ) -> Any:
        """One step for all the plates. `speed` is another word for `rpm`."""
        if (rpm is None) == (speed is None):
            raise TypeError("centrifuge() needs either rpm or speed")
        return self._timed_step(labwares, duration, kwargs, rpm=speed if rpm is None else rpm)
