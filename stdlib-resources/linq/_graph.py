"""A workflow's tasks and conditionals in an order that their dependencies allow, and the faults in that structure."""

from __future__ import annotations

from typing import Any, Union

import _linq
from linq._base import hint
from linq._data import LuaFunction, TaskOutputReference, leaves_of
from linq._sources import LabwareSource
from linq.parameters import ParameterReference
from linq.task import ActionTask, CodeTask, Conditional, OperatorTransport, Task
from linq.workcell import Instrument
from linq.workflow import Workflow

Node = Union[Task, Conditional]


def _chain(link: Conditional) -> list[Conditional]:
    while link.previous is not None:
        link = link.previous
    links = [link]
    while links[-1].next is not None:
        links.append(links[-1].next)
    return links


def named(node: Node) -> str:
    return f"{node.id} (line {_linq.line_number(node.line)})"


class Graph:
    def __init__(self, workflow: Workflow) -> None:
        workflow.check_fields()
        self.workflow = workflow
        self.faults: list[tuple[int, str, str]] = []
        # The link in whose branch each node is, if any.
        self.branch: dict[Node, Conditional | None] = {}
        self._labware = set(workflow.labware)
        self._parameters = {definition.id: definition for definition in workflow.parameter_definitions}
        self._collect()
        self._check_declarations()
        self.needs = {node: self._needs_of(node) for node in self.branch}
        # The instruments that each task may use. A task for an operator may have none.
        self.choices = {node: self._choices_for(node) for node in self.branch if isinstance(node, ActionTask)}
        for node in self.branch:
            self._check(node)
        self.order = self._sorted()

    def _fault(self, culprit: Any, code: str, message: str) -> None:
        self.faults.append((culprit.line, code, message))

    def _collect(self) -> None:
        pending: list[tuple[Node, Conditional | None]] = [(node, None) for node in reversed(self.workflow.tasks)]
        while pending:
            node, branch = pending.pop()
            links = _chain(node) if isinstance(node, Conditional) else []
            if node in self.branch:
                # workflow.If() adds even a conditional that is then nested in another.
                if links and None in (branch, self.branch[node]):
                    self.branch.update({link: branch or self.branch[node] for link in links})
                else:
                    self._fault(node, "relation", f"{node.id} is in the workflow twice; a branch adds its own tasks")
                continue
            self.branch.update({one: branch for one in links or [node]})
            pending.extend((task, link) for link in reversed(links) for task in reversed(link.tasks))

    def _check_declarations(self) -> None:
        workflow, instruments = self.workflow, self.workflow.workcell.instruments
        groups: dict[str, Any] = {"task": self.branch, "instrument": instruments, "labware": workflow.labware}
        for kind, group in groups.items():
            seen: dict[str, Any] = {}
            for one in group:
                if one.id in seen:
                    self._fault(one, "resource", f"there is already a {kind} with the id {named(seen[one.id])}")
                seen[one.id] = one
        ids = [instrument.id for instrument in instruments]
        for labware in workflow.labware:
            for name in [place.instrument.id for place in labware.locations if place.instrument.id not in ids]:
                self._fault(labware, "lab", f"{labware.id} starts on {name}, which the workcell lacks{hint(name, ids)}")
        for span in (*workflow.time_constraints, *workflow.instrument_blocks):
            for task in (span.start_task, span.end_task):
                if task not in self.branch:
                    self._fault(span, "relation", f"{named(task)} has not been added to the workflow")

    def contents(self, link: Conditional) -> list[Node]:
        found: dict[Node, None] = dict.fromkeys(_chain(link))
        pending = list(found)
        while pending:
            node = pending.pop()
            for inner in node.tasks if isinstance(node, Conditional) else ():
                fresh = [
                    one for one in (_chain(inner) if isinstance(inner, Conditional) else [inner]) if one not in found
                ]
                found.update(dict.fromkeys(fresh))
                pending.extend(fresh)
        return list(found)

    def expanded(self, node: Node, dependencies: Any) -> list[Node]:
        """To wait for a conditional is to wait for all that its branches hold, unless the waiter is one of those."""
        found: list[Node] = []
        for dependency in dependencies:
            contents = self.contents(dependency) if isinstance(dependency, Conditional) else [dependency]
            if node not in contents or dependency is node:
                found.extend(contents)
        return found

    def values_of(self, node: Node) -> list[Any]:
        if isinstance(node, Task):
            return leaves_of([node.inputs, getattr(node, "time_estimate", None)])
        return leaves_of([node.comparison.lhs, node.comparison.rhs]) if node.comparison is not None else []

    def _needs_of(self, node: Node) -> list[Node]:
        given: list[Any] = [value.task for value in self.values_of(node) if isinstance(value, TaskOutputReference)]
        if isinstance(node, Task):
            dependencies: Any = node.dependencies
            given += dependencies if type(dependencies) in (list, tuple) else [None]
        for source in node.labware_sources if isinstance(node, ActionTask) else ():
            if isinstance(source, LabwareSource):
                given += [*source.source_tasks, *source.dependencies]
        for one in given:
            if not isinstance(one, (Task, Conditional)):
                self._fault(
                    node, "exception", f"TypeError: the dependencies of {node.id} must be a list of task objects"
                )
                return []
            if one not in self.branch:
                self._fault(node, "relation", f"{node.id} needs {named(one)}, which has not been added to the workflow")
                return []
        deciders = [self.branch[node], node.previous if isinstance(node, Conditional) else None]
        return [*self.expanded(node, given), *(link for link in deciders if link is not None)]

    def _choices_for(self, task: ActionTask) -> list[Instrument]:
        if isinstance(task, OperatorTransport):
            destination = task.destination_task
            if destination in self.needs:
                self.needs[destination].append(task)
            elif destination is not None:
                self._fault(task, "relation", f"{named(destination)} has not been added to the workflow")
            return []
        instruments, kind, wanted = self.workflow.workcell.instruments, task.instrument_type, task.instrument_mappings
        typed = [one for one in instruments if one.type == kind]
        mapped = [one for one in typed if not wanted or any(label in one.mappings for label in wanted)]
        if not typed and kind != "operator" and not task.skip:
            advice = hint(kind, [one.type for one in instruments])
            self._fault(task, "lab", f"the workcell has no instrument of the type '{kind}'{advice}")
        elif wanted and typed and not mapped:
            advice = hint(wanted[0], [label for one in typed for label in one.mappings])
            self._fault(task, "lab", f"no {kind} has the mapping {' or '.join(map(repr, wanted))}{advice}")
        return mapped

    def _check(self, node: Node) -> None:
        for value in self.values_of(node):
            if isinstance(value, ParameterReference) and value.parameter_id not in self._parameters:
                name = value.parameter_id
                self._fault(node, "resource", f"the workflow has no parameter '{name}'{hint(name, self._parameters)}")
        if isinstance(node, CodeTask) and isinstance(node.function, LuaFunction):
            advice = "Write it in Python, and name it with PythonReferenceFunction"
            self._fault(node, "unsupported", f"lpdl does not support Lua, which the task {node.id} uses. {advice}")
        if not isinstance(node, ActionTask):
            return
        sources = [source.labware for source in node.labware_sources]
        for labware in dict.fromkeys(sources):
            if labware not in self._labware:
                self._fault(node, "resource", f"{labware.id} is not in the workflow's list of labware")
            elif sources.count(labware) > 1:
                self._fault(node, "location", f"{node.id} takes {labware.id} twice")
        for output in node.labware_outputs:
            if output.labware not in sources:
                self._fault(node, "location", f"{output.labware.id} is an output of {node.id}, but not a source")

    def _sorted(self) -> list[Node]:
        """As written, as far as the dependencies allow. No recursion: a chain of tasks can be long."""
        done: dict[Node, None] = {}
        for root in self.branch:
            path, is_open = [(root, iter(self.needs[root]))], {root}
            while path:
                node, rest = path[-1]
                need = next((one for one in rest if one not in done and one in self.needs), None)
                if need is None:
                    done[node] = None
                    is_open.discard(path.pop()[0])
                elif need in is_open:
                    ring = [one.id for one, _ in path]
                    ring = [*ring[ring.index(need.id) :], need.id]
                    shown = ring if len(ring) <= 12 else [*ring[:6], "…", *ring[-5:]]
                    self._fault(need, "relation", f"these tasks wait for each other in a cycle: {' → '.join(shown)}")
                else:
                    path.append((need, iter(self.needs[need])))
                    is_open.add(need)
        return list(done)
