"""Microscopes."""

from __future__ import annotations

from pythonlab.resource import LabwareResource, ServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class MicroscopeServiceResource(ServiceResource):
    estimates = {"run_protocol": 600}

    def run_protocol(self, labware: LabwareResource, protocol: object, **kwargs: Any) -> Any:
        return self._step(labware, kwargs, protocol=protocol)

    def capture_image(
        self,
        labware: LabwareResource,
        magnification: float | None = None,
        channels: list[str] | None = None,
        **kwargs: Any,
    ) -> Any:
        return self._step(labware, kwargs, magnification=magnification, channels=channels)
