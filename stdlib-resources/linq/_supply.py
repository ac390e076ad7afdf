"""Which piece of labware each batch gets, and where the pieces are."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

import _linq
from linq._base import error
from linq._floor import Floor, Station
from linq._graph import Graph
from linq._sources import LabwareSource, SlotFillingRule
from linq.labware import Labware, LabwareType
from linq.task import ActionTask


def _handling(kind: LabwareType) -> dict[str, Any]:
    """What the type says about gripping and carrying it, for the arm's driver."""
    usual = asdict(LabwareType(id=kind.id, max_idle_time=kind.max_idle_time))
    return {name: value for name, value in asdict(kind).items() if value != usual[name]}


class Piece:
    def __init__(self, name: str, labware: Labware, station: Station, slot: int) -> None:
        self.name, self.labware, self.station = name, labware, station
        self.slot = slot if station.has_slots else None
        self.units = labware.total_units
        # The main command of its last task, and the seconds that it has been carried since.
        self.last_step: int | None = None
        self.carried = 0.0
        # A task that would have moved it was left out, so it may not be where the next one says.
        self.was_passed_over = False
        if station.has_slots and not 0 <= slot <= station.capacity:
            error("location", f"{name} starts in slot {slot} of {station.name}, whose capacity is {station.capacity}")
        properties = {
            "type": labware.labware_type.id,
            "total_units": labware.total_units if labware.total_units != 1 else None,
            "batch": labware.batch,
            "barcode": labware.barcode,
            "description": labware.description,
            "handling": _handling(labware.labware_type) or None,
        }
        self.handle = _linq.add_labware(name, station.name, self.slot, properties)


def batches_per_run(task: ActionTask) -> int:
    rules = [source.destination_slot for source in task.labware_sources if isinstance(source, LabwareSource)]
    counts = [min(r.max_count or r.min_count or 1, r.size) for r in rules if isinstance(r, SlotFillingRule)]
    return min(counts, default=1)


def _places_of(labware: Labware) -> int:
    return sum(len(location.slots) for location in labware.locations)


class Supply:
    def __init__(self, graph: Graph, floor: Floor, batches: int) -> None:
        self._floor, self._batches = floor, batches
        self._pieces: dict[tuple[Labware, int], Piece] = {}
        # For each labware: the tasks that consume its units, those before the first of them, and those after the last.
        self._consumers: dict[Labware, dict[ActionTask, int]] = {}
        self._fetchers: dict[Labware, set[ActionTask]] = {labware: set() for labware in graph.workflow.labware}
        self._removers: dict[Labware, set[ActionTask]] = {labware: set() for labware in graph.workflow.labware}
        for task in graph.order:
            if not isinstance(task, ActionTask):
                continue
            for source in task.labware_sources:
                labware = source.labware
                if isinstance(source, LabwareSource) and source.units_consumed and not task.skip:
                    self._consumers.setdefault(labware, {})[task] = source.units_consumed
                    self._removers[labware].clear()
                else:
                    (self._removers if labware in self._consumers else self._fetchers)[labware].add(task)
        self._serves = {labware: self._batches_served(labware) for labware in graph.workflow.labware}
        for labware in graph.workflow.labware:
            self.piece(labware, 0)

    def _batches_served(self, labware: Labware) -> int:
        consumers = self._consumers.get(labware)
        if labware.batch is not None:
            return self._batches
        if not consumers:
            return 1
        return max(1, labware.total_units // sum(consumers.values())) * min(map(batches_per_run, consumers))

    def _index(self, labware: Labware, batch: int) -> int:
        index = batch // self._serves[labware]
        # The last piece is used on, so that the fault shows at the task that finds it empty.
        return min(index, _places_of(labware) - 1) if labware in self._consumers else index

    def known_piece(self, labware: Labware, batch: int) -> Piece | None:
        return self._pieces.get((labware, self._index(labware, batch)))

    def piece(self, labware: Labware, batch: int) -> Piece:
        serves, places, index = self._serves[labware], _places_of(labware), self._index(labware, batch)
        if index >= places:
            advice = "Start it on a SlotRange, or let one piece serve again with total_units and units_consumed"
            _linq.halt(f"batch {batch + 1} needs another {labware.id}, but only {places} start. {advice}")
        if (labware, index) not in self._pieces:
            name = f"{labware.id}_{index + 1}" if places > 1 and self._batches > serves else labware.id
            offset = index
            for location in labware.locations:
                if 0 <= offset < len(location.slots):
                    start = (self._floor.station([location.instrument]), location.slots[offset])
                    self._pieces[labware, index] = _linq.call_at(labware.line, Piece, name, labware, *start)
                offset -= len(location.slots)
        return self._pieces[labware, index]

    def may_be_needless(self, task: ActionTask) -> bool:
        return bool(task.labware_sources) and all(
            (task in self._fetchers[labware] or task in self._removers[labware])
            and (labware in self._consumers or labware.batch is not None)
            for labware in (source.labware for source in task.labware_sources)
        )

    def is_needless(self, task: ActionTask, batch: int) -> bool:
        """A piece that serves several batches is fetched for the first of them, and put away after the last."""
        for source in task.labware_sources:
            labware = source.labware
            is_after = task in self._removers[labware]
            if not is_after and task not in self._fetchers[labware]:
                return False
            other = batch + 1 if is_after else batch - 1
            if not 0 <= other < self._batches or (labware not in self._consumers and labware.batch is None):
                return False
            if self.piece(labware, other) is not self.piece(labware, batch):
                return False
        return bool(task.labware_sources)
