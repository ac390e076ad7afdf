"""Robot arms and other movers."""

from __future__ import annotations

from pythonlab.resource import DeviceResource, LabwareResource, Position, ServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class MoverServiceResource(ServiceResource):
    reaches_anywhere = True
    estimates = {"read_barcode": 5}

    def move(
        self,
        labware: LabwareResource,
        *places: DeviceResource | Position | bool,
        target_loc: DeviceResource | Position | None = None,
        source: DeviceResource | Position | None = None,
        target: DeviceResource | Position | None = None,
        position: int | str | None = None,
        lidded: bool | None = None,
        read_barcode: bool | None = None,
        role: str | None = None,
        **kwargs: Any,
    ) -> Any:
        """`move(labware, target)` or `move(labware, source, target)`. `lidded` is how the labware arrives."""
        if places and isinstance(places[-1], bool):
            lidded, places = places[-1], places[:-1]
        route = [*places, *(place for place in (target_loc, target) if place is not None)]
        if len(route) + (source is not None) > 2 or not route:
            raise TypeError("move() takes the labware and a target, or the labware, a source and a target")
        return self._step(
            labware,
            kwargs,
            fct="move",
            is_movement=True,
            source=route[0] if len(route) == 2 else source,
            target=route[-1],
            position=position,
            lidded=lidded,
            read_barcode=read_barcode,
            role=role,
        )

    def read_barcode(self, labware: LabwareResource, **kwargs: Any) -> Any:
        return self._step(labware, kwargs)
