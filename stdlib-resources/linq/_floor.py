"""The workcell as devices of the lab model."""

from __future__ import annotations

from typing import Any

import _linq
from linq._graph import Graph
from linq.instruments import HumanOperatorResource, TransportResource, resource_class
from linq.workcell import Instrument
from pythonlab.resource import DeviceResource

# A trace has no word for a capacity without limit.
_BOTTOMLESS = 1_000_000


def _capacity(instrument: Instrument) -> int:
    return _BOTTOMLESS if instrument.is_slotless_container and instrument.capacity == 1 else instrument.capacity


class Station:
    """One device, or a pool from which the plan chooses one."""

    def __init__(self, name: str, members: list[Instrument], kind: type[DeviceResource]) -> None:
        self.name, self.members = name, members
        # Only its class's tables are read, and its constructor would declare a second device.
        self.service = object.__new__(kind)
        self.has_slots = any(not member.is_slotless_container for member in members)
        self.capacity = max(map(_capacity, members), default=_BOTTOMLESS)
        self.ids = frozenset(member.id for member in members)

    def includes(self, other: Station) -> bool:
        return other is self or (bool(other.ids) and other.ids <= self.ids)


class Floor:
    def __init__(self, graph: Graph) -> None:
        workcell = graph.workflow.workcell
        self._line, self._matrix = workcell.line, workcell.transport_matrix
        self._paths = {(path.source, path.destination): path.time for path in self._matrix.paths}
        self._stations: dict[frozenset[str], Station] = {}
        self._implied: dict[str, Station] = {}
        self._names = {instrument.id for instrument in workcell.instruments}
        self._movers = [instrument for instrument in workcell.instruments if instrument.type == "transport"]
        groups = [[instrument] for instrument in workcell.instruments]
        for group in (*groups, self._movers, *graph.choices.values()):
            ids = frozenset(member.id for member in group)
            if ids and ids not in self._stations:
                name = group[0].id if len(ids) == 1 else "|".join(member.id for member in group)
                self._stations[ids] = Station(name, group, resource_class(group[0]))
        pools = [station for station in self._stations.values() if len(station.ids) > 1]
        for station in self._stations.values():
            first, is_pool = station.members[0], len(station.ids) > 1
            within = [pool.name for pool in pools if pool is not station and pool.includes(station)]
            properties: dict[str, Any] = {"type": first.type}
            if not is_pool:
                properties.update(name=first.name, bench=first.bench, driver=first.driver, mappings=first.mappings)
                properties.update(capacity=station.capacity, config=first.config or None)
            classes = [station.name, *within] if is_pool else within
            _linq.call_at(first.line, _linq.add_device, station.name, station.service, classes, is_pool, properties)

    def station(self, instruments: list[Instrument]) -> Station:
        return self._stations[frozenset(instrument.id for instrument in instruments)] if instruments else self.operator

    def stations_in(self, instruments: list[Instrument]) -> list[Station]:
        """Each that a task with this choice may end up on."""
        pool = self.station(instruments)
        return [station for station in self._stations.values() if pool.includes(station)] or [pool]

    def own_movers(self) -> list[Station]:
        return self.stations_in(self._movers) if self._movers else []

    def _imply(self, role: str, kind: type[DeviceResource], capacity: int | None = None) -> Station:
        """A device that a workcell has without listing it."""
        if role not in self._implied:
            name = f"{role} (built in)" if role in self._names else role
            station = self._implied[role] = Station(name, [], kind)
            properties = {"implied": True, "capacity": capacity}
            _linq.call_at(self._line, _linq.add_device, name, station.service, [], False, properties)
        return self._implied[role]

    @property
    def operator(self) -> Station:
        return self._imply("operator", HumanOperatorResource)

    @property
    def computer(self) -> Station:
        return self._imply("computer", DeviceResource, _BOTTOMLESS)

    @property
    def mover(self) -> Station:
        return self.station(self._movers) if self._movers else self._imply("transport", TransportResource)

    def travel_time(self, source: Station, target: Station) -> float:
        """Where the plan has a choice of benches, the longest way."""
        usual = self._matrix.default_transport_time
        ways = [self._paths.get((a.bench, b.bench), usual) for a in source.members for b in target.members]
        return max(ways, default=usual)
