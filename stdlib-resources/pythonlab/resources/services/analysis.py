"""Plate readers."""

from __future__ import annotations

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
        is_plain = all(type(number) in (int, float) and number >= 0 for number in (interval, reads))
        return self._step(
            labware,
            kwargs,
            wavelength=wavelength,
            interval=interval,
            reads=reads,
            temperature=temperature,
            estimated_duration=interval * reads if is_plain else None,
        )

    def run_series(self, labware: LabwareResource, protocols: list[str], **kwargs: Any) -> Any:
        return self._step(labware, kwargs, protocols=protocols)

    def get_absorbance(self, labware: LabwareResource, **kwargs: Any) -> Any:
        return self._step(labware, kwargs)
