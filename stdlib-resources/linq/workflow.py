"""The workflow: a workcell, labware, tasks, and the rules between them."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum
from typing import Any, TypeVar

import _linq
from linq._base import Written, require, require_choice, require_each
from linq.hooks import Hook
from linq.labware import Labware as Labware
from linq.labware import LabwareType as LabwareType
from linq.parameters import IntegerParameterDefinition, ParameterDefinition, ParameterReference
from linq.task import ActionTask as ActionTask
from linq.task import Comparison, Conditional, Task
from linq.task import If as _If
from linq.workcell import Workcell

_Node = TypeVar("_Node", bound="Task | Conditional")
SHORTEST_PLAN = "minimize_total_plan_duration"


class DuplicateTaskIdError(Exception):
    pass


class TimeConstraintType(Enum):
    START_TO_END = "start_to_end"
    START_TO_START = "start_to_start"
    END_TO_END = "end_to_end"
    END_TO_START = "end_to_start"
    CONSISTENCY = "consistency"


@dataclass(kw_only=True, eq=False)
class _Span(Written):
    start_task: ActionTask
    end_task: ActionTask

    def __post_init__(self) -> None:
        require("start_task", self.start_task, ActionTask)
        require("end_task", self.end_task, ActionTask)


class InstrumentBlock(_Span):
    """Keeps the instrument from other tasks, from the start of the one task to the end of the other."""


@dataclass(kw_only=True, eq=False)
class TimeConstraint(_Span):
    id: str
    constraint_type: TimeConstraintType
    min_duration: float | None
    max_duration: float | None

    def __post_init__(self) -> None:
        super().__post_init__()
        self.constraint_type = TimeConstraintType(self.constraint_type)


class _AnyMember(type):
    def __getattr__(cls, name: str) -> str:
        if not name.isupper():
            raise AttributeError(f"FailureResponse has no '{name}'")
        return name.lower()


class FailureResponse(metaclass=_AnyMember):
    """Any name in capitals is accepted, and recorded."""


@dataclass(kw_only=True)
class ExecutorOptions(Written):
    behaviour_on_failure: Any


@dataclass(kw_only=True, eq=False)
class PlannerOptions(Written):
    target_objective: Any = None
    max_computation_time: float | None = None
    max_dead_time: float | None = None
    round_robin_load_balancing: bool = False
    preset: Any = None
    optimisation_target: str = SHORTEST_PLAN

    def __post_init__(self) -> None:
        idle = ("minimize_labware_idle_time", "balance_total_plan_duration_and_labware_idle_time")
        require_choice("optimisation_target", self.optimisation_target, SHORTEST_PLAN, *idle)


@dataclass(kw_only=True)
class Options:
    planner: PlannerOptions | None = None
    executor: ExecutorOptions | None = None
    is_explicit: bool = False

    def __post_init__(self) -> None:
        require("planner", self.planner, PlannerOptions, type(None))
        require("executor", self.executor, ExecutorOptions, type(None))


@dataclass(kw_only=True)
class RunInstruction(Written):
    description: str
    phase: str

    def __post_init__(self) -> None:
        require("an instruction's description", self.description, str)
        require_choice("phase", self.phase, "pre", "mid", "post")


@dataclass(kw_only=True, eq=False, repr=False)
class Workflow(Written):
    workcell: Workcell
    name: str
    author: str
    description: str
    workflow_type: str = "sdk"
    version: str
    scheduler_version: str
    labware_types: list[LabwareType]
    labware: list[Labware]
    tasks: list[Task | Conditional] = field(default_factory=lambda: [])
    time_constraints: list[TimeConstraint] = field(default_factory=lambda: [])
    instrument_blocks: list[InstrumentBlock] = field(default_factory=lambda: [])
    options: Options = field(default_factory=Options)
    run_instructions: list[RunInstruction] = field(default_factory=lambda: [])
    published: bool = False
    hooks: list[Hook] = field(default_factory=lambda: [])
    python_scripts_version: str | None = None
    parameter_definitions: list[ParameterDefinition] = field(default_factory=lambda: [])
    batches: int | ParameterReference = 1
    drivers_version: str | None = None
    evals_version: str | None = None

    def __post_init__(self) -> None:
        self.check_fields()
        self._ids = set(self.task_ids)
        _linq.note_workflow(self)

    def check_fields(self) -> None:
        """Scripts go on changing the lists, so this is done again before the workflow is used."""
        require("workcell", self.workcell, Workcell)
        require("options", self.options, Options)
        require("batches", self.batches, int, ParameterReference)
        require_each("labware_types", self.labware_types, LabwareType)
        require_each("labware", self.labware, Labware)
        require_each("tasks", self.tasks, Task, Conditional)
        require_each("time_constraints", self.time_constraints, TimeConstraint)
        require_each("instrument_blocks", self.instrument_blocks, InstrumentBlock)
        require_each("run_instructions", self.run_instructions, RunInstruction)
        require_each("hooks", self.hooks, Hook)
        require_each("parameter_definitions", self.parameter_definitions, ParameterDefinition)
        if isinstance(self.batches, ParameterReference):
            name = self.batches.parameter_id
            definition = next((one for one in self.parameter_definitions if one.id == name), None)
            if definition is None:
                added = IntegerParameterDefinition(id=name, name=name, minimum=1, always_required=True)
                self.parameter_definitions = [*self.parameter_definitions, added]
            else:
                require(f"the definition of {name}, which counts the batches,", definition, IntegerParameterDefinition)

    @property
    def task_ids(self) -> list[str]:
        return [task.id for task in self.tasks]

    def add_task(self, task: _Node) -> _Node:
        require("a task", task, Task, Conditional)
        if task.id in self._ids and task.id in self.task_ids:
            raise DuplicateTaskIdError(f"the workflow already has a task with the id '{task.id}'")
        self._ids.add(task.id)
        self.tasks.append(task)
        return task

    def If(self, comparison: Comparison, id: str | None = None) -> Conditional:
        return self.add_task(_If(comparison, id))
