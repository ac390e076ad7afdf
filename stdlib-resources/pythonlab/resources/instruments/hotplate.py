"""IKA hotplate stirrers."""

from __future__ import annotations

from pythonlab.constraints import Limit, limits
from pythonlab.resource import LabwareResource
from pythonlab.resources.instruments.heating import heater

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_HEAT = Limit(0, 340)
_SPEED = Limit(50, 1700, step=1)


class HotplateStirrerResource(heater(_HEAT, _SPEED.max)):
    """The limits are those of a RET. A bare temperature is always in °C, since the plate gets hotter than 200 °C."""

    units = {"temperature": "°C", "frequency": "rpm"}
    estimates = {"start_stirring": 10, "stop_stirring": 10, "read_speed": 1}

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
