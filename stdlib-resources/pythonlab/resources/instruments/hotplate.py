"""IKA hotplate stirrers."""

from __future__ import annotations

from pythonlab.constraints import Limit, limits
from pythonlab.resource import LabwareResource
from pythonlab.resources.instruments.heating import HeaterServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_HEAT = Limit(0, 340)
_SPEED = Limit(50, 1700, step=1)


class HotplateStirrerResource(HeaterServiceResource):
    """The limits are those of a RET. A bare temperature is always in °C, since the plate gets hotter than 200 °C."""

    units = {"temperature": "°C", "frequency": "rpm"}
    estimates = {"start_stirring": 10, "stop_stirring": 10, "read_speed": 1}

    @limits(temperature=_HEAT)
    def set_temperature(self, temperature: float, **kwargs: Any) -> Any:
        return super().set_temperature(temperature, **kwargs)

    @limits(temperature=_HEAT, shaking_frequency=Limit(0, _SPEED.max, step=1))
    def incubate(
        self,
        labware: LabwareResource,
        duration: float,
        temperature: float | None = None,
        shaking_frequency: float | None = None,
        **kwargs: Any,
    ) -> Any:
        return super().incubate(labware, duration, temperature, shaking_frequency, **kwargs)

    @limits(frequency=_SPEED, temperature=_HEAT)
    def stir(
        self,
        labware: LabwareResource,
        duration: float,
        frequency: float,
        temperature: float | None = None,
        **kwargs: Any,
    ) -> Any:
        return self._timed_step(labware, duration, kwargs, frequency=frequency, temperature=temperature)

    @limits(frequency=_SPEED)
    def start_stirring(self, frequency: float, **kwargs: Any) -> Any:
        return self._step([], kwargs, frequency=frequency)

    def stop_stirring(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)

    def read_speed(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)
