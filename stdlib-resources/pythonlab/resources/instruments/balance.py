"""Balances."""

from __future__ import annotations

from pythonlab.resource import LabwareResource, ServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class BalanceResource(ServiceResource):
    estimates = {"weigh": 5, "tare": 5, "zero": 5, "clear_tare": 1}

    def weigh(self, labware: LabwareResource | None = None, stable: bool | None = None, **kwargs: Any) -> Any:
        """In grams. With `stable=False` it does not wait for the reading to settle."""
        return self._step(labware, kwargs, stable=stable)

    def tare(self, labware: LabwareResource | None = None, **kwargs: Any) -> Any:
        return self._step(labware, kwargs)

    def clear_tare(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)

    def zero(self, **kwargs: Any) -> Any:
        return self._step([], kwargs)
