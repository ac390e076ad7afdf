"""The Opentrons modules, each on a USB port of its own and without a robot."""

from __future__ import annotations

from pythonlab.constraints import Limit, limits
from pythonlab.resource import LabwareResource, ServiceResource
from pythonlab.resources.instruments.heating import heater
from pythonlab.resources.services.thermal_cycler import ThermalCyclerServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_HEIGHT = Limit(0, 25)
_BLOCK = Limit(0, 99)
_LID = Limit(37, 110)
_STAGE = Limit(1, step=1)


class TemperatureModuleResource(heater(Limit(-9, 99))):
    """It heats and cools."""


class MagneticModuleResource(ServiceResource):
    """Heights are above the magnets' home position."""

    units = {"height": "mm"}
    estimates = {"engage": 5, "disengage": 5, "read_height": 1}

    @limits(height=_HEIGHT)
    def engage(self, height: float, **kwargs: Any) -> Any:
        return self._step([], kwargs, height=height)

    @limits(height=_HEIGHT)
    def separate(self, labware: LabwareResource, duration: float, height: float, **kwargs: Any) -> Any:
        """Engages for `duration`, and disengages."""
        return self._timed_step(labware, duration, kwargs, height=height)

    def disengage(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)

    def read_height(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)


class ThermocyclerModuleResource(heater(_BLOCK), ThermalCyclerServiceResource):
    units = {
        "lid_temperature": "°C or K",
        "hold_temperature": "°C or K",
        "denaturation_time": "s",
        "annealing_time": "s",
        "extension_time": "s",
        "initial_denaturation_time": "s",
        "final_extension_time": "s",
    }
    estimates = {
        "set_temperature": 45,
        "set_lid_temperature": 240,
        "read_lid_temperature": 1,
        "open_lid": 25,
        "close_lid": 25,
    }

    @limits(temperature=_LID)
    def set_lid_temperature(self, temperature: float, **kwargs: Any) -> Any:
        return self._step([], kwargs, temperature=temperature)

    @limits(cycles=_STAGE, denaturation_temp=_BLOCK, annealing_temp=_BLOCK, extension_temp=_BLOCK)
    @limits(denaturation_time=_STAGE, annealing_time=_STAGE, extension_time=_STAGE)
    @limits(initial_denaturation_time=_STAGE, final_extension_time=_STAGE)
    @limits(lid_temperature=_LID, hold_temperature=_BLOCK, volume=Limit(0, 100))
    def run_pcr(
        self,
        labware: LabwareResource,
        cycles: int,
        denaturation_temp: float,
        annealing_temp: float,
        extension_temp: float,
        denaturation_time: float | None = None,
        annealing_time: float | None = None,
        extension_time: float | None = None,
        initial_denaturation_time: float | None = None,
        final_extension_time: float | None = None,
        **kwargs: Any,
    ) -> Any:
        if denaturation_time is None or annealing_time is None or extension_time is None:
            raise TypeError("run_pcr() on this module needs denaturation_time, annealing_time and extension_time")
        times = {
            "denaturation_time": denaturation_time,
            "annealing_time": annealing_time,
            "extension_time": extension_time,
            "initial_denaturation_time": initial_denaturation_time,
            "final_extension_time": final_extension_time,
        }
        kwargs.update({name: time for name, time in times.items() if time is not None})
        return super().run_pcr(labware, cycles, denaturation_temp, annealing_temp, extension_temp, **kwargs)

    def read_lid_temperature(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)

    def open_lid(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)

    def close_lid(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)
