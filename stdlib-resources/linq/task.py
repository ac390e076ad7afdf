"""Tasks and conditionals, the nodes of a workflow."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum
from itertools import count
from typing import Any

from linq._base import Written, require, require_each
from linq._data import Comparison, Inputs, LuaFunction, PythonReferenceFunction, ReferenceData, TaskOutputReference
from linq._sources import (
    ConditionalSourceTask,
    LabwareOutput,
    LabwareSource,
    OutputSlotFillingRule,
    SlotFillingRule,
    StoredLabware,
)
from linq.labware import Labware

__all__ = [
    "ActionTask",
    "AvailableFailureActions",
    "CodeTask",
    "Comparison",
    "Conditional",
    "ConditionalSourceTask",
    "If",
    "Inputs",
    "LabwareOutput",
    "LabwareSource",
    "LuaFunction",
    "MockBehaviour",
    "OperatorTransport",
    "OutputSlotFillingRule",
    "PythonReferenceFunction",
    "ReferenceData",
    "SftpDataConnector",
    "SftpDataConnectorAction",
    "SlotFillingRule",
    "StoredLabware",
    "TaskOutputReference",
]

# Missing ids are counted, not random, so that two dry runs agree.
_numbers = count(1)


@dataclass(kw_only=True)
class AvailableFailureActions:
    complete_manually: bool = True
    retry: bool = True


@dataclass(kw_only=True)
class MockBehaviour:
    execution_time: float | None = None
    success: bool = True
    data_outputs: Any = None


@dataclass(kw_only=True, eq=False, repr=False)
class Task(Written):
    id: str = ""
    description: str = ""
    dependencies: list[Task | Conditional] = field(default_factory=lambda: [])
    mock_behaviour: MockBehaviour | None = None
    inputs: dict[str, Any] = field(default_factory=Inputs)

    def _finish(self, stem: str) -> None:
        require("a task's id", self.id, str)
        require("inputs", self.inputs, dict)
        require("mock_behaviour", self.mock_behaviour, MockBehaviour, type(None))
        self.id = self.id or f"{stem}{next(_numbers):08x}"

    def out(self, output_name: str | None = None) -> TaskOutputReference:
        return TaskOutputReference(task=self, output_name=output_name)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.id}>"


@dataclass(kw_only=True, eq=False, repr=False)
class ActionTask(Task):
    action: str = ""
    time_estimate: Any = 1
    instrument_type: str
    labware_sources: list[LabwareSource | StoredLabware] = field(default_factory=lambda: [])
    labware_outputs: list[LabwareOutput | StoredLabware] = field(default_factory=lambda: [])
    instrument_mappings: list[str] | None = None
    available_failure_actions: AvailableFailureActions = field(default_factory=AvailableFailureActions)
    skip: bool = False
    static_arguments: dict[str, Any] | None = None
    shared_arguments: dict[str, str] | None = None

    def __post_init__(self) -> None:
        require("action", self.action, str)
        require("instrument_type", self.instrument_type, str)
        require_each("labware_sources", self.labware_sources, LabwareSource, StoredLabware)
        require_each("labware_outputs", self.labware_outputs, LabwareOutput, StoredLabware)
        require_each("instrument_mappings", self.instrument_mappings or [], str)
        require("available_failure_actions", self.available_failure_actions, AvailableFailureActions)
        if self.static_arguments or self.shared_arguments:
            if self.inputs:
                raise ValueError("give inputs, or static_arguments and shared_arguments, but not both")
            shared = {name: ReferenceData(key=key) for name, key in (self.shared_arguments or {}).items()}
            self.inputs = Inputs({**(self.static_arguments or {}), **shared})
        if not self.labware_outputs:
            self.labware_outputs = [_mirrored(source) for source in self.labware_sources]
        names = [source.labware.id for source in self.labware_sources]
        labware = [names[0] + ("_etc" if names[1:] else "")] if names else []
        self._finish("-".join([self.action, *labware, self.instrument_type, ""]))

    def forward(
        self,
        *,
        output: int | None = None,
        labware: Labware | None = None,
        destination_slot: int | SlotFillingRule = 1,
        units_consumed: int | None = None,
        dependencies: list[Task | Conditional] | None = None,
    ) -> LabwareSource:
        """A source for a later task, from one of this task's outputs: by its index, or by its labware."""
        outputs = self.labware_outputs
        if output is not None and labware is None:
            if not 0 <= output < len(outputs):
                raise IndexError(f"{self.id} has no output {output}; it has {len(outputs)}, counted from 0")
            chosen = outputs[output]
        elif labware is not None and output is None:
            require("labware", labware, Labware)
            chosen = next((one for one in outputs if one.labware is labware), None)
            if chosen is None:
                raise KeyError(f"{labware.id} is not among the outputs of {self.id}")
        else:
            raise ValueError("forward() needs exactly one of output and labware")
        if isinstance(chosen, StoredLabware):
            raise ValueError(f"{self.id} leaves {chosen.labware.id} stored, so it cannot be forwarded")
        return LabwareSource(chosen.labware, destination_slot, self, dependencies or [], units_consumed)


def _mirrored(source: LabwareSource | StoredLabware) -> LabwareOutput:
    slot = source.slot if isinstance(source, StoredLabware) else source.destination_slot
    return LabwareOutput(source.labware, OutputSlotFillingRule() if isinstance(slot, SlotFillingRule) else slot)


class OperatorTransport(ActionTask):
    """A person carries the labware to the instrument of `destination_task`, or without one, off the workcell."""

    def __init__(
        self,
        *,
        labware: Labware,
        source_task: ActionTask | None,
        destination_task: ActionTask | None = None,
        source_slot: int = 1,
        destination_slot: int = 1,
        **others: Any,
    ) -> None:
        require("destination_task", destination_task, ActionTask, type(None))
        require("destination_slot", destination_slot, int)
        self.labware, self.source_task, self.destination_task = labware, source_task, destination_task
        self.source_slot, self.destination_slot = source_slot, destination_slot
        source = LabwareSource(labware, destination_slot, source_task)
        super().__init__(action="operator", instrument_type="transport", labware_sources=[source], **others)


@dataclass(kw_only=True, eq=False, repr=False)
class CodeTask(Task):
    function: LuaFunction | PythonReferenceFunction

    def __post_init__(self) -> None:
        require("function", self.function, PythonReferenceFunction, LuaFunction)
        self._finish("code_task_")


class SftpDataConnectorAction(Enum):
    IMPORT = "import"
    EXPORT = "export"


@dataclass(kw_only=True, eq=False, repr=False)
class SftpDataConnector(Task):
    action: SftpDataConnectorAction
    file_path: str
    input_task: Task | None

    def __post_init__(self) -> None:
        self.action = SftpDataConnectorAction(self.action)
        require("input_task", self.input_task, Task, type(None))
        self.inputs = Inputs(self.inputs, file_path=self.file_path)
        if self.input_task is not None:
            self.inputs["data"] = self.input_task.out()
        self._finish("sftp_")


class Conditional(Written):
    """One link of an If, ElseIf, Else chain. The last may have no comparison."""

    def __init__(
        self,
        *,
        id: str | None = None,
        is_expected: bool,
        comparison: Comparison | None,
        description: str = "Conditional",
        next: Conditional | None = None,
    ) -> None:
        require("comparison", comparison, Comparison, type(None))
        require("next", next, Conditional, type(None))
        self.id = id or f"conditional_{_numbers.__next__():08x}"
        self.is_expected, self.comparison, self.description, self.next = is_expected, comparison, description, next
        self.tasks: list[Task | Conditional] = []
        self.previous: Conditional | None = None
        if next is not None:
            next.previous = self

    def Then(self, *tasks: Task | Conditional) -> Conditional:
        require_each("a branch's tasks", tasks, Task, Conditional)
        self.tasks.extend(tasks)
        return self

    def ElseIf(self, comparison: Comparison) -> Conditional:
        require("what ElseIf() is given", comparison, Comparison)
        return self._link(comparison)

    def Else(self, *tasks: Task | Conditional) -> Conditional:
        return self._link(None).Then(*tasks)

    def _link(self, comparison: Comparison | None) -> Conditional:
        if self.comparison is None or self.next is not None:
            raise ValueError("ElseIf() and Else() go at the end of a chain, and nothing follows Else()")
        self.next = Conditional(is_expected=False, comparison=comparison)
        self.next.previous = self
        return self.next


class If(Conditional):
    def __init__(self, comparison: Comparison, id: str | None = None, **others: Any) -> None:
        require("what If() is given", comparison, Comparison)
        super().__init__(id=id, comparison=comparison, is_expected=others.pop("is_expected", True), **others)
