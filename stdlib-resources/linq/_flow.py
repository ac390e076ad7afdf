"""One run of a task on an instrument: its labware arrives, the action is done, and the labware is left in its slots."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import _linq
from linq._base import error
from linq._floor import Floor, Station
from linq._graph import Graph, named
from linq._sources import LabwareSource, SlotFillingRule, StoredLabware
from linq._supply import Piece, Supply
from linq.labware import Labware
from linq.task import ActionTask, OperatorTransport
from linq.workflow import SHORTEST_PLAN, PlannerOptions

Source = Any
_PARKING_BAY = 0
# Where an instrument holds one of two pieces that swap their slots.
_IN_HAND = "gripper"


def _place(station: Station, slot: int | None) -> str:
    return station.name if slot is None else f"{station.name}[{slot}]"


class Flow:
    def __init__(self, graph: Graph, floor: Floor, supply: Supply) -> None:
        self._graph, self._floor, self._supply = graph, floor, supply
        self._options = graph.workflow.options
        self._planner = self._options.planner or PlannerOptions()
        # For each labware and batch, the tasks that have had it, in order.
        self._history: dict[tuple[Labware, int], list[ActionTask]] = {}
        self._slots_filled: dict[tuple[ActionTask, Labware], int] = {}
        self._turns: dict[Station, int] = {}

    def hand_over(self, task: ActionTask, batch: int) -> None:
        """Check that the task's labware is where its sources say, and make the task its holder."""
        for source in task.labware_sources:
            history = self._history.setdefault((source.labware, batch), [])
            holder = history[-1] if history else None
            if isinstance(source, LabwareSource):
                self._check_forward(task, source, holder, history)
            history.append(task)

    def _check_forward(
        self, task: ActionTask, source: LabwareSource, holder: ActionTask | None, history: list[ActionTask]
    ) -> None:
        givers, name = source.source_tasks, source.labware.id
        if isinstance(holder, OperatorTransport) and holder.destination_task is task and holder not in givers:
            holder = holder.source_task
        if holder in givers or (holder is None and not givers):
            return
        had_it = [index for index, one in enumerate(history) if one in givers]
        if not givers:
            error("location", f"{name} is taken from its starting location twice: {named(history[0])} has taken it")
        elif had_it:
            giver, taker = history[had_it[-1]], history[had_it[-1] + 1]
            error("location", f"{name} is forwarded twice from {giver.id}: to {named(taker)} and to {task.id}")
        else:
            advice = "If that is in a branch, name a task of each branch in a ConditionalSourceTask"
            names = " or ".join(giver.id for giver in givers)
            error("location", f"{task.id} takes {name} from {names}, which has not had it. {advice}")

    def pass_over(self, task: ActionTask, batch: int) -> None:
        for source in task.labware_sources:
            self._supply.piece(source.labware, batch).was_passed_over = True

    def pieces_of(self, task: ActionTask, batches: list[int]) -> dict[Piece, Source]:
        return {
            self._supply.piece(source.labware, batch): source for source in task.labware_sources for batch in batches
        }

    def station_for(self, task: ActionTask, pieces: dict[Piece, Source]) -> Station:
        """Labware that is already on a fitting instrument decides which; stored labware first."""
        pool = self._floor.station(self._graph.choices[task])
        for piece in sorted(pieces, key=lambda piece: isinstance(pieces[piece], LabwareSource)):
            if pool.includes(piece.station):
                return piece.station
        if not self._planner.round_robin_load_balancing or len(pool.members) < 2:
            return pool
        turn = self._turns[pool] = self._turns.get(pool, -1) + 1
        return self._floor.station([pool.members[turn % len(pool.members)]])

    def _slot_for(self, task: ActionTask, station: Station, piece: Piece, source: Source) -> int | None:
        is_there = piece.station is station
        if isinstance(source, StoredLabware):
            has_choice = sum(len(location.slots) for location in piece.labware.locations) > 1
            if is_there and (has_choice or piece.slot is None) and source.slot != _PARKING_BAY:
                return piece.slot
            is_astray = not is_there or piece.slot != source.slot
            if is_astray and source.slot != _PARKING_BAY and not piece.was_passed_over:
                wanted, actual = _place(station, source.slot), _place(piece.station, piece.slot)
                error("location", f"{task.id} expects {piece.name} to be stored at {wanted}, but it is at {actual}")
                return piece.slot if is_there else source.slot
            return source.slot
        rule = source.destination_slot
        if not isinstance(rule, SlotFillingRule):
            return rule
        if is_there and any(piece.slot in part.slots for part in rule.ranges):
            return piece.slot
        filled = self._slots_filled.get((task, piece.labware), 0)
        self._slots_filled[task, piece.labware] = filled + 1
        if filled >= rule.size and rule.distribution == "unique":
            error("location", f"slot clash: {task.id} has no slot left for {piece.name}; its rule has {rule.size}")
        return rule.slot(filled)

    def _checked(self, task: ActionTask, station: Station, slots: dict[Piece, Any]) -> dict[Piece, int | None]:
        if not station.has_slots:
            return dict.fromkeys(slots)
        owners: dict[int, Piece] = {}
        for piece, slot in slots.items():
            place = _place(station, slot)
            if not 0 <= slot <= station.capacity:
                error("location", f"{piece.name} is sent to {place}, but its capacity is {station.capacity}")
            elif owners.setdefault(slot, piece) is not piece:
                error("location", f"slot clash: {task.id} puts both {owners[slot].name} and {piece.name} in {place}")
        return slots

    def _carry(
        self,
        piece: Piece,
        mover: Station,
        action: str,
        station: Station,
        slot: Any,
        seconds: float,
        after: list[int],
        task: ActionTask | None = None,
    ) -> int:
        label = task.id if isinstance(task, OperatorTransport) else None
        reason = None if task is None or self._options.is_explicit else task.action
        piece.station, piece.slot, piece.carried = station, slot, piece.carried + seconds
        route = (piece.handle, mover.name, action, station.name, slot)
        return _linq.carry(*route, seconds, label, after, station.service, reason)

    def bring(
        self, task: ActionTask, station: Station, pieces: dict[Piece, Source], waits: Callable[[Source], list[int]]
    ) -> None:
        slots = {piece: self._slot_for(task, station, piece, source) for piece, source in pieces.items()}
        # An operator goes to the labware.
        for piece, slot in self._checked(task, station, slots).items() if station.members else ():
            if (piece.station, piece.slot) != (station, slot):
                seconds = self._floor.travel_time(piece.station, station)
                self._carry(piece, self._floor.mover, "move", station, slot, seconds, waits(pieces[piece]), task)
        for piece, source in pieces.items():
            piece.was_passed_over = False
            self._consume(task, piece, source)
            rule = getattr(source, "destination_slot", None)
            count = sum(other is source for other in pieces.values())
            if isinstance(rule, SlotFillingRule) and count < (rule.min_count or 0):
                error(
                    "constraint", f"a run of {task.id} has {count} of {piece.labware.id}; min_count is {rule.min_count}"
                )

    def _consume(self, task: ActionTask, piece: Piece, source: Source) -> None:
        wanted = getattr(source, "units_consumed", None) or 0
        if wanted > piece.units:
            stock = f"{piece.units} of its {piece.labware.total_units} are left"
            error("resource", f"{piece.name} is exhausted: {task.id} consumes {wanted} of its units, but {stock}")
        piece.units = max(0, piece.units - wanted)

    def limit_waits(self, pieces: dict[Piece, Source], step: int) -> None:
        """Tie the task's main command to the one before it on each piece that was forwarded."""
        for piece, source in pieces.items():
            kind, planner, previous = piece.labware.labware_type, self._planner, piece.last_step
            if previous is not None and isinstance(source, LabwareSource):
                gap = (previous, False, step, False)
                if kind.max_idle_time is not None:
                    idle = _linq.call_at(kind.line, _linq.seconds, "max_idle_time", kind.max_idle_time)
                    _linq.call_at(kind.line, _linq.constrain, "max_wait", idle + piece.carried, *gap)
                if planner.max_dead_time is not None and piece.carried:
                    _linq.call_at(planner.line, _linq.constrain, "max_wait", planner.max_dead_time, *gap)
                if planner.optimisation_target != SHORTEST_PLAN:
                    _linq.call_at(planner.line, _linq.constrain, "wait_cost", 1, *gap)
            piece.last_step, piece.carried = step, 0.0

    def leave(self, task: ActionTask, station: Station, pieces: dict[Piece, Source], last: int) -> int:
        """The instrument itself puts each piece in its output slot. Returns the task's last command."""
        outputs = {output.labware: output.slot for output in task.labware_outputs}
        slots: dict[Piece, Any] = {}
        for piece, source in pieces.items():
            slot = outputs.get(piece.labware)
            stays = not isinstance(slot, int) or (isinstance(source, StoredLabware) and slot == source.slot)
            slots[piece] = piece.slot if stays else slot
        pending = {piece: slot for piece, slot in self._checked(task, station, slots).items() if slot != piece.slot}
        while pending and station.has_slots:
            taken = {piece.slot for piece in pending}
            piece = next((one for one, slot in pending.items() if slot not in taken), None)
            slot = _IN_HAND if piece is None else pending.pop(piece)
            shift = self._carry(piece or next(iter(pending)), station, "place", station, slot, 0, [last])
            _linq.constrain("direct_after", 0, last, False, shift, False)
            last = shift
        return last

    def carry_by_hand(self, task: OperatorTransport, piece: Piece, seconds: float, after: list[int]) -> int:
        destination = task.destination_task
        station = self._floor.station([] if destination is None else self._graph.choices[destination])
        if piece.slot not in (None, task.source_slot) and task.source_slot != 1:
            actual = _place(piece.station, piece.slot)
            error("location", f"{task.id} takes {piece.name} from slot {task.source_slot}, but it is at {actual}")
        slot = self._checked(task, station, {piece: task.destination_slot})[piece]
        return self._carry(piece, self._floor.operator, "operator", station, slot, seconds, after, task)
