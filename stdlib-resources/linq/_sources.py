"""Where a task's labware comes from, and where the task leaves it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from linq._base import require, require_choice, require_count, require_each
from linq.labware import Labware, SlotRange

if TYPE_CHECKING:
    from linq.task import ActionTask


@dataclass
class SlotFillingRule:
    """The counts bound how many batches' pieces one run of the task takes."""

    range: SlotRange | list[SlotRange]
    min_count: int | None = None
    max_count: int | None = None
    distribution: str = "unique"

    def __post_init__(self) -> None:
        require_each("a rule's range", self.ranges, SlotRange)
        require_choice("distribution", self.distribution, "unique", "non_unique")
        least = 1 if self.min_count is None else self.min_count
        require_count("min_count", least, 0)
        if self.max_count is not None:
            require_count("max_count", self.max_count, max(1, least))
        require_count("the number of slots in a rule's range", self.size, max(1, least))

    @property
    def ranges(self) -> list[SlotRange]:
        return self.range if isinstance(self.range, list) else [self.range]

    @property
    def size(self) -> int:
        return sum(len(part.slots) for part in self.ranges)

    def slot(self, index: int) -> int:
        index %= self.size
        for part in self.ranges[:-1]:
            if index < len(part.slots):
                return part.slots[index]
            index -= len(part.slots)
        return self.ranges[-1].slots[index]


@dataclass
class OutputSlotFillingRule:
    behavior: str = "match_input"

    def __post_init__(self) -> None:
        require_choice("behavior", self.behavior, "match_input")


@dataclass(eq=False)
class ConditionalSourceTask:
    """The labware comes from whichever of these tasks has had it last."""

    tasks: list[ActionTask]


@dataclass(eq=False)
class LabwareSource:
    labware: Labware
    destination_slot: int | SlotFillingRule = 1
    source_task: ActionTask | ConditionalSourceTask | None = None
    dependencies: list[Any] = field(default_factory=lambda: [])
    units_consumed: int | None = None

    def __post_init__(self) -> None:
        require("a source's labware", self.labware, Labware)
        require("destination_slot", self.destination_slot, int, SlotFillingRule)
        if self.units_consumed is not None:
            require_count("units_consumed", self.units_consumed, 0)

    @property
    def source_tasks(self) -> list[ActionTask]:
        given = self.source_task
        return [] if given is None else given.tasks if isinstance(given, ConditionalSourceTask) else [given]


@dataclass(eq=False)
class StoredLabware:
    labware: Labware
    slot: int

    def __post_init__(self) -> None:
        require("stored labware", self.labware, Labware)
        require_count("a slot", self.slot, 0)


@dataclass(eq=False)
class LabwareOutput:
    labware: Labware
    slot: int | OutputSlotFillingRule = 1

    def __post_init__(self) -> None:
        require("an output's labware", self.labware, Labware)
        require("an output's slot", self.slot, int, OutputSlotFillingRule)
