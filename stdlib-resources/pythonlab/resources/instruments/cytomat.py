"""Thermo Scientific Cytomat incubators."""

from __future__ import annotations

from pythonlab.constraints import Limit
from pythonlab.resources.instruments.heating import incubator
from pythonlab.resources.services.labware_storage import LabwareStorageResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class CytomatResource(incubator(Limit(), 9999), LabwareStorageResource):
    """Its climate is set on its own panel. The range of that depends on the model, and so belongs in the lab file."""

    estimates = {"init": 60, "read_co2": 1, "read_humidity": 1, "read_o2": 1}

    def read_co2(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)

    def read_humidity(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)

    def read_o2(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)
