"""Plate readers."""

from __future__ import annotations

import _pythonlab
from pythonlab.resource import LabwareResource, ServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class PlateReaderServiceResource(ServiceResource):
    units = {"wavelength": "nm", "wavelengths": "nm", "interval": "s"}
    estimates = {"single_read": 30, "get_absorbance": 30, "run_series": 300}

    def single_read(
        self,
        labware: LabwareResource,
        wavelengths: list[float] | None = None,
        temperature: float | None = 305,
        method: str | None = None,
        **kwargs: Any,
    ) -> Any:
        """As in pythonLab, the reader is set to 305 K (31.85 °C) by default. `temperature=None` sets none."""
        return self._step(labware, kwargs, wavelengths=wavelengths, temperature=temperature, method=method)

    def run_kinetic(
        self,
        labware: LabwareResource,
        wavelength: float,
        interval: float,
        reads: int,
        temperature: float | None = None,
        **kwargs: Any,
    ) -> Any:
        seconds = _pythonlab.seconds_in(interval, kwargs.get("unit", "s"))
        is_counted = type(reads) in (int, float) and reads >= 0
        return self._step(
            labware,
            kwargs,
            wavelength=wavelength,
            interval=interval,
            reads=reads,
            temperature=temperature,
            estimated_duration=seconds * reads if seconds is not None and is_counted else None,
        )

    def run_series(self, labware: LabwareResource, protocols: list[str], **kwargs: Any) -> Any:
        return self._step(labware, kwargs, protocols=protocols)

    def get_absorbance(self, labware: LabwareResource, **kwargs: Any) -> Any:
        return self._step(labware, kwargs)
