"""What a conditional has a say in, so that only that waits for its readings and other batches go on."""

from __future__ import annotations

import _linq
from linq._data import ReferenceData, TaskOutputReference
from linq._floor import Floor
from linq._graph import Graph, Node, named
from linq._sources import SlotFillingRule
from linq._supply import Piece, Supply, batches_per_run
from linq.task import ActionTask, Conditional, OperatorTransport

# With more than these, all later commands wait, which keeps the work for each task small.
_MOST_READINGS = 32


class Doubts:
    def __init__(self, graph: Graph, floor: Floor, supply: Supply) -> None:
        self._graph, self._floor, self._supply = graph, floor, supply
        # The readings on which these depend: a piece's place, a pool's next turn, and a task's next slot.
        self._readings: dict[object, set[int]] = {}
        self._obstacles: dict[Conditional, str | None] = {}

    def confine(self, link: Conditional, batch: int, readings: list[int]) -> str | None:
        """Hold back what any branch of the conditional touches. Returns why, if that may be anything."""
        contents = self._graph.contents(link)
        if link not in self._obstacles:
            self._obstacles[link] = self._obstacle_in(contents, link)
        if self._obstacles[link] is not None:
            return self._obstacles[link]
        for task in contents:
            if isinstance(task, ActionTask):
                found = [self._supply.known_piece(source.labware, batch) for source in task.labware_sources]
                pieces = [piece for piece in found if piece is not None]
                if len(pieces) < len(found):
                    return f"{named(task)} takes labware that no earlier task has had"
                self._hold(task, pieces, set(readings))
        return None

    def spread(self, task: ActionTask, pieces: list[Piece]) -> None:
        """For a task that is about to run: where one piece or count is in doubt, its choice of places is too."""
        readings = {one for subject in (*pieces, *self._counts(task)) for one in self._readings.get(subject, ())}
        if readings:
            self._hold(task, pieces, readings)

    def _obstacle_in(self, contents: list[Node], link: Conditional) -> str | None:
        for node in contents:
            if isinstance(node, Conditional):
                if node is not link and any(isinstance(one, ReferenceData) for one in self._graph.values_of(node)):
                    return f"{named(node)} fetches stored data"
            elif not isinstance(node, ActionTask):
                return f"{named(node)} runs on the computer"
            elif batches_per_run(node) > 1 or self._supply.may_be_needless(node):
                return f"{named(node)} serves several batches"
        for node in self._graph.order:
            for value in self._graph.values_of(node):
                giver = value.task if isinstance(value, TaskOutputReference) else None
                if giver is not None and giver in contents and not self._is_within(node, self._graph.branch[giver]):
                    return f"{named(node)} needs the output of a task that may not run"
        return None

    def _is_within(self, node: Node, link: Conditional | None) -> bool:
        branch = self._graph.branch[node]
        while branch is not link and branch is not None:
            branch = self._graph.branch[branch]
        return branch is link

    def _counts(self, task: ActionTask) -> list[object]:
        """Those that carry over from batch to batch."""
        rules = [getattr(source, "destination_slot", None) for source in task.labware_sources]
        counts: list[object] = [task] if any(isinstance(rule, SlotFillingRule) for rule in rules) else []
        planner, choices = self._graph.workflow.options.planner, self._graph.choices[task]
        if planner is not None and planner.round_robin_load_balancing and len(choices) > 1:
            counts.append(self._floor.station(choices))
        return counts

    def _hold(self, task: ActionTask, pieces: list[Piece], readings: set[int]) -> None:
        subjects = (*pieces, *self._counts(task))
        if len(readings) > _MOST_READINGS:
            _linq.hold_everything(sorted(readings))
            for subject in subjects:
                self._readings.pop(subject, None)
            return
        stations = self._floor.stations_in(self._graph.choices[task])
        if isinstance(task, OperatorTransport) and task.destination_task is not None:
            stations += self._floor.stations_in(self._graph.choices[task.destination_task])
        if pieces:
            stations += [*self._floor.own_movers(), *(piece.station for piece in pieces)]
        _linq.hold(sorted(readings), [piece.handle for piece in pieces], [station.name for station in stations])
        for subject in subjects:
            self._readings.setdefault(subject, set()).update(readings)
