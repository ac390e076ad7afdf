"""Thermo Scientific Cytomat incubators."""

from __future__ import annotations

from pythonlab.constraints import Limit, limits
from pythonlab.resource import LabwareResource
from pythonlab.resources.services.incubation import IncubatorServiceResource
from pythonlab.resources.services.labware_storage import LabwareStorageResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class CytomatResource(IncubatorServiceResource, LabwareStorageResource):
    """Its climate is set on its own panel. The range of that depends on the model, and so belongs in the lab file."""

    estimates = {"init": 60, "read_temperature": 1, "read_co2": 1, "read_humidity": 1, "read_o2": 1}

    @limits(shaking_frequency=Limit(0, 9999, step=1))
    def incubate(
        self,
        labware: LabwareResource,
        duration: float,
        temperature: float | None = None,
        shaking_frequency: float | None = None,
        **kwargs: Any,
    ) -> Any:
        return super().incubate(labware, duration, temperature, shaking_frequency, **kwargs)

    def read_temperature(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)

    def read_co2(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)

    def read_humidity(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)

    def read_o2(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)
