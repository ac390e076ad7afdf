"""Web callbacks. A trace lists them and warns that nothing calls them: a protocol has no network."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from linq._base import Written


class _FilterNames(type):
    def __getattr__(cls, name: str) -> str:
        if not name.startswith("ON_"):
            raise AttributeError(f"Filters has no '{name}'; a filter's name starts with ON_")
        return name.lower()


class Filters(metaclass=_FilterNames):
    """Any `Filters.ON_...` is accepted."""


@dataclass(kw_only=True)
class HookParameters:
    url: str


@dataclass(kw_only=True)
class Hook(Written):
    parameters: HookParameters
    filter: Any = None


class RunStateChangeHook(Hook):
    pass


class SafetyStateChangeHook(Hook):
    pass


class NewPlanHook(Hook):
    pass


@dataclass(kw_only=True)
class TaskStateChangeHook(Hook):
    task_ids: list[str] | None = None


@dataclass(kw_only=True)
class LabwareMovementHook(Hook):
    labware_ids: list[str] | None = None
    trigger_on: Any = None
