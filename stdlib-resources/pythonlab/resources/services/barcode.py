"""Barcode readers."""

from __future__ import annotations

from pythonlab.resource import LabwareResource, ServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class BarcodeReaderServiceResource(ServiceResource):
    estimates = {"read_barcode": 5, "take_photo": 5}

    def read_barcode(self, labware: LabwareResource, **kwargs: Any) -> Any:
        return self._step(labware, kwargs)

    def take_photo(self, labware: LabwareResource, **kwargs: Any) -> Any:
        return self._step(labware, kwargs)
