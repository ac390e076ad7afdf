"""Incubators."""

from __future__ import annotations

from pythonlab.resource import LabwareResource, ServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class IncubatorServiceResource(ServiceResource):
    units = {"shaking_frequency": "rpm"}

    def incubate(
        self,
        labware: LabwareResource,
        duration: float,
        temperature: float | None = None,
        shaking_frequency: float | None = None,
        *,
        unit: str = "s",
        **kwargs: Any,
    ) -> Any:
        """`unit` is that of the duration: ms, s, min, h or d."""
        return self._timed_step(
            labware, duration, {"unit": unit, **kwargs}, temperature=temperature, shaking_frequency=shaking_frequency
        )


class IncubationServiceResource(IncubatorServiceResource):
    """The name that scripts use."""
