"""Turns a finished workflow into commands, constraints and decisions."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict
from typing import Any, NamedTuple

import _linq
from linq._base import error, require_count
from linq._data import TaskOutputReference, leaves_of
from linq._doubts import Doubts
from linq._floor import Floor, Station
from linq._flow import Flow
from linq._graph import Graph, Node
from linq._oversight import instruct, warn_of_the_undone
from linq._sources import LabwareSource
from linq._supply import Supply, batches_per_run
from linq._values import Take, Values, parameter_value, python_function
from linq.task import ActionTask, CodeTask, Conditional, MockBehaviour, OperatorTransport, SftpDataConnector, Task
from linq.workflow import InstrumentBlock, TimeConstraint, TimeConstraintType, Workflow


class Commands(NamedTuple):
    """Those of one run of a task."""

    first: int
    main: int
    last: int
    station: Station


class Run:
    def __init__(self, graph: Graph, values: Values, batches: int, is_mocked: bool) -> None:
        self.graph, self.values, self.batches, self.is_mocked = graph, values, batches, is_mocked
        self.floor = Floor(graph)
        self.supply = Supply(graph, self.floor, batches)
        self.flow = Flow(graph, self.floor, self.supply)
        self.doubts = Doubts(graph, self.floor, self.supply)
        # By node and batch: the commands that whatever depends on it must wait for.
        self.ends: dict[tuple[Node, int], list[int]] = {}
        self.commands: dict[tuple[Task, int], Commands] = {}
        self.chosen: set[tuple[Conditional, int]] = set()
        self.declined: set[tuple[Conditional, int]] = set()
        # The readings that conditionals have branched on.
        self.deciding: set[int] = set()
        self.opening = instruct(graph.workflow, self.floor, ("pre", "mid"), [])

    def all_batches(self) -> None:
        """Batch by batch, except that a task which takes several at once calls for the later ones early."""
        for batch in range(self.batches):
            pending = [(node, batch) for node in reversed(self.graph.order)]
            while pending:
                node, number = pending[-1]
                if (node, number) in self.ends:
                    pending.pop()
                    continue
                size = batches_per_run(node) if isinstance(node, ActionTask) else 1
                group = range(number - number % size, min(self.batches, number - number % size + size))
                missing = [
                    (need, one) for one in group for need in self.graph.needs[node] if (need, one) not in self.ends
                ]
                if missing:
                    pending.extend(reversed(missing))
                else:
                    _linq.call_at(node.line, self._visit, node, group)

    def finish_up(self) -> None:
        """A branch that was not taken might have had tasks, so the last instructions also wait for each decision."""
        workflow = self.graph.workflow
        if any(instruction.phase == "post" for instruction in workflow.run_instructions):
            after = self._waits(self.graph.order, list(range(self.batches)))
            instruct(workflow, self.floor, ("post",), sorted({*after, *self.deciding}))

    def _waits(self, nodes: list[Node], batches: list[int]) -> list[int]:
        return sorted({end for node in nodes for batch in batches for end in self.ends[node, batch]} or self.opening)

    def _visit(self, node: Node, group: range) -> None:
        branch, needs, running = self.graph.branch[node], self.graph.needs[node], list[int]()
        for batch in group:
            is_reached = branch is None or (branch, batch) in self.chosen
            self.ends[node, batch] = self._waits([branch] if branch and not is_reached else needs, [batch])
            if is_reached and isinstance(node, ActionTask):
                self.flow.hand_over(node, batch)
                if node.skip or self.supply.is_needless(node, batch):
                    self._pass_over(node, batch)
                    continue
            if is_reached:
                running.append(batch)
        if not running:
            return
        if isinstance(node, Conditional):
            self._decide(node, running[0])
            return
        commands, result = self._perform(node, running)
        for batch in running:
            self.ends[node, batch], self.commands[node, batch] = [commands.last], commands
            self.values.results[node, batch] = result

    def _pass_over(self, task: ActionTask, batch: int) -> None:
        """If the task has run for an earlier batch, that run stands for this one too."""
        self.flow.pass_over(task, batch)
        if (task, batch - 1) in self.values.results:
            self.values.results[task, batch] = self.values.results[task, batch - 1]
            self.ends[task, batch] = self.ends[task, batch - 1]

    def _decide(self, link: Conditional, batch: int) -> None:
        if link.previous is not None and (link.previous, batch) not in self.declined:
            return
        comparison, is_true = link.comparison, True
        if comparison is not None:
            left, right = self.values.resolve([comparison.lhs, comparison.rhs], batch, self._stored_data(link, batch))

            def confine(readings: list[int]) -> str | None:
                self.deciding.update(readings)
                return self.doubts.confine(link, batch, readings)

            is_true = _linq.decide(comparison.apply(left, right), link.is_expected, confine)
        (self.chosen if is_true else self.declined).add((link, batch))

    def _stored_data(self, node: Node, batch: int) -> Callable[[str], Any]:
        """Data from outside the workflow is a reading, like an instrument's."""

        def fetch(key: str) -> Any:
            computer, after = self.floor.computer, self.ends[node, batch]
            _, main, _, reading = _linq.perform(
                computer.name, computer.service, "fetch", False, [], {"key": key}, 0, key, after
            )
            self.ends[node, batch] = [main]
            return reading

        return fetch

    def _perform(self, task: Task, batches: list[int]) -> tuple[Commands, Any]:
        mock = (task.mock_behaviour if self.is_mocked else None) or MockBehaviour()
        if task.mock_behaviour is not None and not self.is_mocked:
            _linq.report("warning", "keyword", f"the mock behaviour of {task.id} applies only with --param mock=true")
        estimate = self.values.resolve(getattr(task, "time_estimate", 0), batches[0])
        seconds = _linq.seconds(
            f"the time of {task.id}", estimate if mock.execution_time is None else mock.execution_time
        )
        if isinstance(task, ActionTask):
            commands, result = self._act(task, batches, seconds, mock)
        else:
            commands, result = self._compute(task, batches[0], seconds, mock)
        # In a run the simulator fails, and the operator is asked.
        if not mock.success and not (isinstance(task, ActionTask) and _linq.is_for_a_run()):
            offers = asdict(task.available_failure_actions) if isinstance(task, ActionTask) else {}
            offered = " or ".join(name.replace("_", " ") for name, is_offered in offers.items() if is_offered)
            outcome = f"an operator may {offered}" if offered else "an operator can do nothing about it"
            error("exception", f"{task.id} fails, as its mock behaviour says; {outcome}")
        return commands, result if mock.data_outputs is None else mock.data_outputs

    def _act(self, task: ActionTask, batches: list[int], seconds: float, mock: MockBehaviour) -> tuple[Commands, Any]:
        pieces = self.flow.pieces_of(task, batches)
        self.doubts.spread(task, list(pieces))
        after = sorted({end for batch in batches for end in self.ends[task, batch]})
        if isinstance(task, OperatorTransport):
            move = self.flow.carry_by_hand(task, next(iter(pieces)), seconds, after)
            return Commands(move, move, move, self.floor.operator), None
        station, branch = self.flow.station_for(task, pieces), self.graph.branch[task]

        def waits(source: Any) -> list[int]:
            """Labware may travel before the task's own dependencies are done, but not before its branch is chosen."""
            given = (
                [*source.source_tasks, *source.dependencies] if isinstance(source, LabwareSource) else task.dependencies
            )
            return self._waits([*self.graph.expanded(task, given), *([branch] if branch else [])], batches)

        self.flow.bring(task, station, pieces, waits)
        each = [self.values.resolve(task.inputs, batch) for batch in batches]
        inputs = {name: self._for_run(task.inputs[name], [one[name] for one in each]) for name in task.inputs}
        if task.instrument_type == "operator" and task.description:
            inputs = {"instruction": task.description, **inputs}
        offers = asdict(task.available_failure_actions)
        if not all(offers.values()):
            inputs["available_failure_actions"] = [name for name, is_offered in offers.items() if is_offered]
        if not mock.success and _linq.is_for_a_run():
            inputs["mock_fails"] = True
        expands, handles = not self.graph.workflow.options.is_explicit, [piece.handle for piece in pieces]
        first, main, last, reading = _linq.perform(
            station.name, station.service, task.action or task.id, expands, handles, inputs, seconds, task.id, after
        )
        self.flow.limit_waits(pieces, main)
        return Commands(first, main, self.flow.leave(task, station, pieces, last), station), reading

    @staticmethod
    def _for_run(written: Any, values: list[Any]) -> Any:
        """In a run for several batches, an input that comes from a task is a list, with an item for each."""
        from_task = any(isinstance(value, TaskOutputReference) for value in leaves_of(written))
        return values if from_task and len(values) > 1 else values[0]

    def _compute(self, task: Task, batch: int, seconds: float, mock: MockBehaviour) -> tuple[Commands, Any]:
        computer, inputs = self.floor.computer, self.values.resolve(task.inputs, batch, self._stored_data(task, batch))
        action = f"sftp_{task.action.value}" if isinstance(task, SftpDataConnector) else "run_code"
        params = {"function": str(task.function), **inputs} if isinstance(task, CodeTask) else inputs
        first, main, last, result = _linq.perform(
            computer.name, computer.service, action, False, [], params, seconds, task.id, self.ends[task, batch]
        )
        if isinstance(task, CodeTask) and mock.data_outputs is None:
            result = python_function(task.function)(**inputs)
        return Commands(first, main, last, computer), result

    def _spans(self, span: TimeConstraint | InstrumentBlock) -> list[tuple[Commands, Commands]]:
        pairs = [
            (self.commands.get((span.start_task, n)), self.commands.get((span.end_task, n)))
            for n in range(self.batches)
        ]
        return list(dict.fromkeys((start, end) for start, end in pairs if start and end))

    def constrain(self, rule: TimeConstraint) -> None:
        limits = {"min_wait": rule.min_duration, "max_wait": rule.max_duration}
        bounds = {
            kind: _linq.seconds(f"a duration of {rule.id}", one) for kind, one in limits.items() if one is not None
        }
        if bounds.get("min_wait", 0) > bounds.get("max_wait", float("inf")):
            error("constraint", f"the min_duration of {rule.id} is above its max_duration")
        spans, edges = self._spans(rule), rule.constraint_type.value
        is_fixed = len(bounds) == 2 and bounds["min_wait"] == bounds["max_wait"]
        if rule.constraint_type is TimeConstraintType.CONSISTENCY and len(spans) > 1 and not is_fixed:
            advice = "To make it the same in each batch, give an equal min_duration and max_duration"
            _linq.report("warning", "relation", f"the gap of {rule.id} is only kept within its bounds. {advice}")
        for start, end in spans:
            implied = {} if _linq.waits_for(end.main, start.main) else {"min_wait": 0}
            for kind, seconds in {**implied, **bounds}.items():
                _linq.constrain(kind, seconds, start.main, edges.startswith("start"), end.main, edges.endswith("end"))

    def block(self, block: InstrumentBlock, reserved: dict[Commands, bool]) -> None:
        """Notes in `reserved` each run on the instrument, and whether it is inside a block."""
        spans = self._spans(block)
        for start, end in spans:
            if not start.station.ids & end.station.ids or not _linq.waits_for(end.main, start.main):
                fault = f"{block.end_task.id} must follow {block.start_task.id} on the same instrument"
                error("relation", f"for an InstrumentBlock, {fault}")
                return
            _linq.reserve(start.first, end.last)
        ids = {name for start, _ in spans for name in start.station.ids}
        for (_, batch), run in self.commands.items():
            if run.station.ids & ids:
                start, end = self.commands.get((block.start_task, batch)), self.commands.get((block.end_task, batch))
                is_inside = bool(
                    start and end and _linq.waits_for(run.main, start.main) and _linq.waits_for(end.main, run.main)
                )
                reserved[run] = reserved.get(run, False) or is_inside


def _describe(workflow: Workflow) -> None:
    executor = workflow.options.executor
    properties = {name: getattr(workflow, name) for name in ("author", "description", "version")}
    properties["run_instructions"] = [asdict(instruction) for instruction in workflow.run_instructions] or None
    properties["hooks"] = [{"class": type(hook).__name__, **asdict(hook)} for hook in workflow.hooks] or None
    properties["behaviour_on_failure"] = executor and executor.behaviour_on_failure
    _linq.add_data(str(workflow.name), "Workflow", properties)


def _translate(workflow: Workflow, take: Take, refuse_unknown: Callable[[], None]) -> None:
    graph = Graph(workflow)
    definitions = workflow.parameter_definitions
    values = Values({one.id: _linq.call_at(one.line, parameter_value, one, take) for one in definitions})
    has_mocks = any(isinstance(node, Task) and node.mock_behaviour for node in graph.order)
    is_mocked = has_mocks and take("mock", False, "bool") is True
    refuse_unknown()
    for line, code, message in graph.faults:
        _linq.call_at(line, error, code, message)
    if graph.faults:
        return
    for one in definitions:
        if one.always_required and values.parameters[one.id] is None:
            _linq.call_at(one.line, _linq.halt, f"{one.id} is always required. Give --param {one.id}=...")
    if not graph.order:
        _linq.halt(f"the workflow {workflow.name} has no tasks; give it some with add_task()")
    batches = values.resolve(workflow.batches, 0)
    require_count("batches", batches, 1)
    _describe(workflow)
    warn_of_the_undone(workflow)
    translation = Run(graph, values, batches, is_mocked)
    translation.all_batches()
    translation.finish_up()
    for rule in workflow.time_constraints:
        _linq.call_at(rule.line, translation.constrain, rule)
    reserved: dict[Commands, bool] = {}
    for block in workflow.instrument_blocks:
        _linq.call_at(block.line, translation.block, block, reserved)
    for commands, is_inside in reserved.items():
        if not is_inside:
            _linq.reserve(commands.first, commands.last)
    _linq.report_slot_clashes()


def run(workflow: Workflow, take: Take, refuse_unknown: Callable[[], None]) -> None:
    _linq.call_at(workflow.line, _translate, workflow, take, refuse_unknown)
