"""Plate sealers and peelers."""

from __future__ import annotations

from pythonlab.resource import LabwareResource, ServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class PlateSealerServiceResource(ServiceResource):
    needs_lid_off = True
    units = {"temperature": "°C", "seal_duration": "s"}
    estimates = {"seal_plate": 30, "seal": 30, "deseal": 30}

    def seal_plate(self, labware: LabwareResource, temperature: float, seal_duration: float, **kwargs: Any) -> Any:
        return self._step(labware, kwargs, temperature=temperature, seal_duration=seal_duration)

    def seal(self, labware: LabwareResource, seal_type: str = "foil", **kwargs: Any) -> Any:
        return self._step(labware, kwargs, seal_type=seal_type)

    def deseal(self, labware: LabwareResource, **kwargs: Any) -> Any:
        return self._step(labware, kwargs)


class SealerServiceResource(PlateSealerServiceResource):
    """The name that the pythonLab tutorial uses."""
