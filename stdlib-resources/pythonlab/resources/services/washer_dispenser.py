"""Plate washers and bulk dispensers."""

from __future__ import annotations

from pythonlab.resource import LabwareResource, ServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class WasherDispenserServiceResource(ServiceResource):
    needs_lid_off = True
    moves_liquid = True
    estimates = {"run_protocol": 120, "execute_custom_steps": 120, "wash": 120, "dispense": 30}

    def run_protocol(self, labware: LabwareResource, protocol: object, **kwargs: Any) -> Any:
        return self._step(labware, kwargs, protocol=protocol)

    def execute_custom_steps(self, labware: LabwareResource, steps: object, **kwargs: Any) -> Any:
        return self._step(labware, kwargs, steps=steps)

    def wash(self, labware: LabwareResource, cycles: int = 3, **kwargs: Any) -> Any:
        return self._step(labware, kwargs, cycles=cycles)

    def dispense(self, labware: LabwareResource, volume: float, reagent: object = None, **kwargs: Any) -> Any:
        if getattr(labware, "_grid", None):
            from pythonlab.resource.wells import add_to_each

            add_to_each(labware, reagent or f"liquid from {self.name}", volume, kwargs.get("unit"))
        return self._step(labware, kwargs, volume=volume, reagent=reagent)


class DispensionServiceResource(WasherDispenserServiceResource):
    """The name that scripts use."""
