"""Plate shakers with a heater and a latch."""

from __future__ import annotations

from pythonlab.constraints import Limit, limits
from pythonlab.resource import LabwareResource
from pythonlab.resources.instruments.heating import HeaterShakerServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SPEED = Limit(200, 3000, step=1)
_MODULE_HEAT = Limit(37, 95)
_BIOSHAKE_HEAT = Limit(0, 99)


class HeaterShakerModuleResource(HeaterShakerServiceResource):
    """The Opentrons Heater-Shaker Module."""

    @limits(temperature=_MODULE_HEAT)
    def set_temperature(self, temperature: float, **kwargs: Any) -> Any:
        return super().set_temperature(temperature, **kwargs)

    @limits(temperature=_MODULE_HEAT, shaking_frequency=Limit(0, _SPEED.max, step=1))
    def incubate(
        self,
        labware: LabwareResource,
        duration: float,
        temperature: float | None = None,
        shaking_frequency: float | None = None,
        **kwargs: Any,
    ) -> Any:
        return super().incubate(labware, duration, temperature, shaking_frequency, **kwargs)

    @limits(frequency=_SPEED)
    def start_shaking(self, frequency: float, **kwargs: Any) -> Any:
        return super().start_shaking(frequency, **kwargs)

    @limits(frequency=_SPEED, temperature=_MODULE_HEAT)
    def shake(self, labware: LabwareResource, duration: float, frequency: float, **kwargs: Any) -> Any:
        return super().shake(labware, duration, frequency, **kwargs)

    @limits(frequency=_SPEED, temperature=_MODULE_HEAT)
    def shake_plate(self, labware: LabwareResource, duration: float, frequency: float, **kwargs: Any) -> Any:
        return super().shake_plate(labware, duration, frequency, **kwargs)


class BioShakeResource(HeaterShakerServiceResource):
    """A QInstruments BioShake. Some models have narrower limits, which the driver asks them for."""

    @limits(temperature=_BIOSHAKE_HEAT)
    def set_temperature(self, temperature: float, **kwargs: Any) -> Any:
        return super().set_temperature(temperature, **kwargs)

    @limits(temperature=_BIOSHAKE_HEAT, shaking_frequency=Limit(0, _SPEED.max, step=1))
    def incubate(
        self,
        labware: LabwareResource,
        duration: float,
        temperature: float | None = None,
        shaking_frequency: float | None = None,
        **kwargs: Any,
    ) -> Any:
        return super().incubate(labware, duration, temperature, shaking_frequency, **kwargs)

    @limits(frequency=_SPEED)
    def start_shaking(self, frequency: float, **kwargs: Any) -> Any:
        return super().start_shaking(frequency, **kwargs)

    @limits(frequency=_SPEED, temperature=_BIOSHAKE_HEAT)
    def shake(self, labware: LabwareResource, duration: float, frequency: float, **kwargs: Any) -> Any:
        return super().shake(labware, duration, frequency, **kwargs)

    @limits(frequency=_SPEED, temperature=_BIOSHAKE_HEAT)
    def shake_plate(self, labware: LabwareResource, duration: float, frequency: float, **kwargs: Any) -> Any:
        return super().shake_plate(labware, duration, frequency, **kwargs)
