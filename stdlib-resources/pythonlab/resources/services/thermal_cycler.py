"""Thermal cyclers."""

from __future__ import annotations

from pythonlab.resource import LabwareResource, ServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class ThermalCyclerServiceResource(ServiceResource):
    units = {"denaturation_temp": "°C or K", "annealing_temp": "°C or K", "extension_temp": "°C or K"}
    estimates = {"run_pcr": 5400}

    def run_pcr(
        self,
        labware: LabwareResource,
        cycles: int,
        denaturation_temp: float,
        annealing_temp: float,
        extension_temp: float,
        **kwargs: Any,
    ) -> Any:
        return self._step(
            labware,
            kwargs,
            cycles=cycles,
            denaturation_temp=denaturation_temp,
            annealing_temp=annealing_temp,
            extension_temp=extension_temp,
        )
