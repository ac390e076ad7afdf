"""Values that are chosen for each run, with --param."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from linq._base import Written


@dataclass(kw_only=True)
class ParameterReference:
    parameter_id: str


@dataclass(kw_only=True, eq=False)
class ParameterDefinition(Written):
    id: str
    name: str
    always_required: bool = False
    default: Any = None

    kind = "str"

    def fault_in(self, value: Any) -> str | None:
        return None if type(value).__name__ == self.kind else f"not of the type {self.kind}"


@dataclass(kw_only=True, eq=False)
class StringParameterDefinition(ParameterDefinition):
    is_file_path: bool = False
    is_directory_path: bool = False


@dataclass(kw_only=True, eq=False)
class BooleanParameterDefinition(ParameterDefinition):
    kind = "bool"

    def __post_init__(self) -> None:
        if self.default is None:
            raise TypeError("a boolean parameter needs a default")


@dataclass(kw_only=True, eq=False)
class _NumberDefinition(ParameterDefinition):
    minimum: float | None = None
    maximum: float | None = None

    def fault_in(self, value: Any) -> str | None:
        fault = super().fault_in(value)
        if fault is None and self.minimum is not None and value < self.minimum:
            return f"below the minimum of {self.minimum}"
        if fault is None and self.maximum is not None and value > self.maximum:
            return f"above the maximum of {self.maximum}"
        return fault


@dataclass(kw_only=True, eq=False)
class FloatParameterDefinition(_NumberDefinition):
    kind = "float"

    def __post_init__(self) -> None:
        if type(self.default) is int:
            self.default = float(self.default)


@dataclass(kw_only=True, eq=False)
class IntegerParameterDefinition(_NumberDefinition):
    multiple_of: int | None = None

    kind = "int"

    def fault_in(self, value: Any) -> str | None:
        fault = super().fault_in(value)
        if fault is None and self.multiple_of and value % self.multiple_of:
            return f"not a multiple of {self.multiple_of}"
        return fault
