"""Steps that a person does."""

from __future__ import annotations

from pythonlab.resource import LabwareResource, ServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class HumanServiceResource(ServiceResource):
    """Labware can be moved to a person, who can also be asked about it wherever it is."""

    reaches_anywhere = True
    estimates = {"ask_for_ok": 30, "request_number": 30, "do_task": 300, "manual_step": 300}

    def ask_for_ok(self, labware: LabwareResource, message: str | None = None, **kwargs: Any) -> Any:
        return self._step(labware, kwargs, message=message)

    def request_number(self, labware: LabwareResource, message: str | None = None, **kwargs: Any) -> Any:
        return self._step(labware, kwargs, message=message)

    def do_task(self, labware: LabwareResource, message: str, **kwargs: Any) -> Any:
        return self._step(labware, kwargs, message=message)

    def manual_step(
        self, labware: LabwareResource, instruction: str, estimated_duration: float | None = None, **kwargs: Any
    ) -> Any:
        return self._step(labware, kwargs, instruction=instruction, estimated_duration=estimated_duration)
