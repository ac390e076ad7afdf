"""Base classes for incubators and heaters. Limits belong to a method, so each instrument gets a base of its own."""

from __future__ import annotations

from pythonlab.constraints import Limit, limits
from pythonlab.resource import LabwareResource
from pythonlab.resources.services.incubation import IncubatorServiceResource
from pythonlab.resources.services.shaker import ShakerServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def incubator(heat: Limit, fastest: int) -> type[IncubatorServiceResource]:
    class Incubator(IncubatorServiceResource):
        estimates = {"read_temperature": 1}

        @limits(temperature=heat, shaking_frequency=Limit(0, fastest, step=1))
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

    return Incubator


def heater(heat: Limit, fastest: int = 0) -> type[IncubatorServiceResource]:
    class Heater(incubator(heat, fastest)):
        """`incubate` switches the heater off at its end."""

        estimates = {"set_temperature": 300, "stop_heating": 1}

        @limits(temperature=heat)
        def set_temperature(self, temperature: float, **kwargs: Any) -> Any:
            """Ends when the temperature has been reached, and leaves the heater on."""
            return self._step([], kwargs, temperature=temperature)

        def stop_heating(self, **kwargs: Any) -> Any:
            return self._step([], kwargs)

    return Heater


def heater_shaker(heat: Limit, speed: Limit) -> type[ShakerServiceResource]:
    class HeaterShaker(heater(heat, speed.max), ShakerServiceResource):
        estimates = {"start_shaking": 10, "stop_shaking": 10, "read_speed": 1, "open_latch": 5, "close_latch": 5}

        @limits(frequency=speed)
        def start_shaking(self, frequency: float, **kwargs: Any) -> Any:
            return self._step([], kwargs, frequency=frequency)

        @limits(frequency=speed, temperature=heat)
        def shake(self, labware: LabwareResource, duration: float, frequency: float, **kwargs: Any) -> Any:
            return super().shake(labware, duration, frequency, **kwargs)

        @limits(frequency=speed, temperature=heat)
        def shake_plate(self, labware: LabwareResource, duration: float, frequency: float, **kwargs: Any) -> Any:
            return super().shake_plate(labware, duration, frequency, **kwargs)

        def stop_shaking(self, **kwargs: Any) -> Any:
            return self._step([], kwargs)

        def read_speed(self, **kwargs: Any) -> Any:
            return self._step([], kwargs)

        def open_latch(self, **kwargs: Any) -> Any:
            return self._step([], kwargs)

        def close_latch(self, **kwargs: Any) -> Any:
            return self._step([], kwargs)

    return HeaterShaker
