"""Pipetting robots."""

from __future__ import annotations

from pythonlab.resource import LabwareResource, ServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class LiquidHandlerServiceResource(ServiceResource):
    needs_lid_off = True
    keeps_order = True
    moves_liquid = True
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

    def transfer(self, source: Any, dest: Any, volume: float, **kwargs: Any) -> Any:
        """From well to well, or from each well of one piece of labware to the same well of another."""
        ends = [getattr(end, "_well_of", end) for end in (source, dest)]
        if all(getattr(end, "_grid", None) for end in ends):
            from pythonlab.resource.wells import pour

            pour(source, dest, volume, kwargs.get("unit"))
        pieces = ends[:1] if ends[0] is ends[1] else ends
        return self._step(pieces, kwargs, source=source, dest=dest, volume=volume)


class LiquidHandlingServiceResource(LiquidHandlerServiceResource):
    """Another name for it that labs use."""
