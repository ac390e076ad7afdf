"""Pipetting robots."""

from __future__ import annotations

from pythonlab.resource import LabwareResource, ServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class LiquidHandlerServiceResource(ServiceResource):
    needs_lid_off = True
    keeps_order = True
    estimates = {"executeProtocol": 300, "pipette": 120, "execute": 300, "transfer": 120}

    def executeProtocol(
        self,
        labware: LabwareResource | list[LabwareResource],
        protocol: object,
        duration: float | None = None,
        reagents: list[LabwareResource] | None = None,
        **kwargs: Any,
    ) -> Any:
        pieces = [*(labware if isinstance(labware, (list, tuple)) else [labware]), *(reagents or [])]
        return self._step(pieces, kwargs, protocol=protocol, duration=duration, reagents=reagents)

    def pipette(self, labware: LabwareResource, method: object, **kwargs: Any) -> Any:
        return self._step(labware, kwargs, method=method)

    def execute(self, containers: list[LabwareResource], method: object, **kwargs: Any) -> Any:
        return self._step(containers, kwargs, method=method)

    def transfer(self, source: LabwareResource, dest: LabwareResource, volume: float, **kwargs: Any) -> Any:
        pieces = [source] if source is dest else [source, dest]
        return self._step(pieces, kwargs, source=source, dest=dest, volume=volume)


class LiquidHandlingServiceResource(LiquidHandlerServiceResource):
    """Another name for it that labs use."""
