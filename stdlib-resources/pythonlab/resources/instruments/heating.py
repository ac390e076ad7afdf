"""What the instruments with a heater have in common."""

from __future__ import annotations

from pythonlab.resources.services.incubation import IncubatorServiceResource
from pythonlab.resources.services.shaker import ShakerServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class HeaterServiceResource(IncubatorServiceResource):
    """`incubate` switches the heater off at its end. After `set_temperature` it stays on."""

    estimates = {"set_temperature": 300, "read_temperature": 1, "stop_heating": 1}

    def set_temperature(self, temperature: float, **kwargs: Any) -> Any:
        """Ends when the temperature has been reached."""
        return self._step([], kwargs, temperature=temperature)

    def read_temperature(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)

    def stop_heating(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)


class HeaterShakerServiceResource(HeaterServiceResource, ShakerServiceResource):
    estimates = {"start_shaking": 10, "stop_shaking": 10, "read_speed": 1, "open_latch": 5, "close_latch": 5}

    def start_shaking(self, frequency: float, **kwargs: Any) -> Any:
        return self._step([], kwargs, frequency=frequency)

    def stop_shaking(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)

    def read_speed(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)

    def open_latch(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)

    def close_latch(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)
