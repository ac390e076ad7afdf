"""The wells of labware that names a definition."""

from __future__ import annotations

import _liquids

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pythonlab.resource import LabwareResource


class LabwareWell:
    """A well, or a place in a tip rack. `plate["A1"]` gives one."""

    _is_well = True

    def __init__(self, labware: LabwareResource, name: str, number: int) -> None:
        self.labware = self._well_of = labware
        self.name = name
        self.number = number

    def __repr__(self) -> str:
        return f"{self.labware.name} {self.name}"

    def fill(self, liquid: object, volume: float, role: str | None = None, *, unit: str | None = None) -> None:
        """Add liquid by hand. Before the well's first use, this declares what it starts with."""
        _liquids.fill(self.number, _name_of(liquid), _liquids.microlitres(volume, unit), role)

    @property
    def volume(self) -> float:
        return _liquids.volume(self.number)

    @volume.setter
    def volume(self, volume: float) -> None:
        raise AttributeError(f"the volume of {self} cannot be set. To say what it holds, call its fill(liquid, volume)")

    @property
    def capacity(self) -> float:
        return _liquids.capacity(self.number)

    @property
    def contents(self) -> dict[str, float]:
        """Microlitres of each liquid."""
        return _liquids.contents(self.number)


class WellGrid:
    def __init__(self, labware: LabwareResource, definition: str) -> None:
        self.labware = labware
        columns = _liquids.load(labware, definition)
        self.columns = [[LabwareWell(labware, name, number) for name, number in column] for column in columns]
        self.by_name = {well.name: well for column in self.columns for well in column}
        if labware.filled is False:
            for well in self.by_name.values():
                _liquids.declare_empty(well.number)

    def named(self, name: object) -> LabwareWell:
        if not isinstance(name, str):
            raise TypeError(
                f"a well's name is text, such as 'A1'. For a list of wells, call {self.labware.name}.wells()"
            )
        if name in self.by_name:
            return self.by_name[name]
        names = list(self.by_name)
        tidy = name.strip().upper()
        row = tidy.rstrip("0123456789")
        meant = row + tidy[len(row) :].lstrip("0")
        if meant in self.by_name:
            raise ValueError(f"{self.labware.name} has no well {name!r}. Did you mean {meant!r}?")
        extent = f"; its wells are {names[0]} to {names[-1]}" if names else ""
        raise ValueError(f"{self.labware.name} has no well {name!r}{extent}")

    def rows(self) -> list[list[LabwareWell]]:
        rows: dict[str, list[LabwareWell]] = {}
        for name, well in self.by_name.items():
            rows.setdefault(name.rstrip("0123456789"), []).append(well)
        return [rows[letters] for letters in sorted(rows, key=lambda letters: (len(letters), letters))]


def _name_of(liquid: object) -> str:
    return str(getattr(liquid, "name", liquid))


def pour(
    source: LabwareWell | LabwareResource, dest: LabwareWell | LabwareResource, volume: float, unit: object
) -> None:
    """Pair the wells in order. A single well on either side serves every well on the other."""
    sources, dests = [[end] if isinstance(end, LabwareWell) else end.wells() for end in (source, dest)]
    microlitres = _liquids.microlitres(volume, unit)
    for start, end in paired(sources, dests):
        _liquids.pour(start.number, end.number, microlitres)


def paired(sources: list[LabwareWell], dests: list[LabwareWell]) -> list[tuple[LabwareWell, LabwareWell]]:
    if len(sources) == 1:
        sources = sources * len(dests)
    elif len(dests) == 1:
        dests = dests * len(sources)
    if len(sources) != len(dests):
        raise ValueError(f"{len(sources)} source wells cannot be paired with {len(dests)} destination wells")
    return list(zip(sources, dests))


def add_to_each(labware: LabwareResource, liquid: object, volume: float, unit: object) -> None:
    microlitres = _liquids.microlitres(volume, unit)
    for well in labware.wells():
        _liquids.add_reagent(well.number, _name_of(liquid), microlitres)
