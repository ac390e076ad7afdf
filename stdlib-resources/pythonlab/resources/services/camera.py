"""Cameras."""

from __future__ import annotations

from pythonlab.resource import LabwareResource, ServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class CameraServiceResource(ServiceResource):
    estimates = {"take_photo": 5}

    def take_photo(self, labware: LabwareResource, **kwargs: Any) -> Any:
        return self._step(labware, kwargs)
