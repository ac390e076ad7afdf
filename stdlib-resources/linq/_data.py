"""What tasks take and give besides labware."""

from __future__ import annotations

from dataclasses import dataclass
from operator import eq, ge, gt, le, lt, ne
from typing import TYPE_CHECKING, Any

from linq._base import require

if TYPE_CHECKING:
    from collections.abc import Iterable

    from linq.task import Task


class Inputs(dict[str, Any]):
    """Literals, `task.out(name)`, `ReferenceData` and `ParameterReference`, by name."""


class LuaFunction(str):
    """Lua source text. lpdl refuses a task that has one."""


class PythonReferenceFunction(str):
    """Names a function: `module.function`, a function of the main file, or a module with a `main`."""


@dataclass(kw_only=True)
class ReferenceData:
    key: str


@dataclass(kw_only=True, eq=False)
class TaskOutputReference:
    """Holds no value, so comparing it builds a `Comparison`."""

    task: Task
    output_name: str | None = None

    def _compare(self, operator: str, other: object) -> Any:
        return Comparison(lhs=self, rhs=other, operator=operator)

    def __eq__(self, other: object) -> Any:
        return self._compare("==", other)

    def __ne__(self, other: object) -> Any:
        return self._compare("!=", other)

    def __lt__(self, other: object) -> Comparison:
        return self._compare("<", other)

    def __le__(self, other: object) -> Comparison:
        return self._compare("<=", other)

    def __gt__(self, other: object) -> Comparison:
        return self._compare(">", other)

    def __ge__(self, other: object) -> Comparison:
        return self._compare(">=", other)

    def equals_any(self, values: Iterable[object]) -> Comparison:
        return self._compare("in", values)

    def equals_none(self, values: Iterable[object]) -> Comparison:
        return self._compare("not in", values)

    def __bool__(self) -> bool:
        raise TypeError("a task's output has no value while the workflow is built; branch with workflow.If(...)")


_OPERATIONS: dict[str, Any] = {"==": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}


@dataclass(kw_only=True, eq=False)
class Comparison:
    lhs: TaskOutputReference
    rhs: Any
    operator: str

    def __post_init__(self) -> None:
        require("a comparison's lhs", self.lhs, TaskOutputReference)
        if self.operator not in (*_OPERATIONS, "in", "not in"):
            raise ValueError(f"a comparison has no operator {self.operator!r}")
        if self.operator not in _OPERATIONS:
            if isinstance(self.rhs, str):
                raise TypeError("equals_any() and equals_none() take a list of values, not one string")
            self.rhs = list(self.rhs)

    def __bool__(self) -> bool:
        raise TypeError("a comparison cannot be used with if, and, or, not or a < x < b; give it to workflow.If(...)")

    def apply(self, left: Any, right: Any) -> Any:
        """Uses `|` and `&`, not `in`, so that a reading gives one decision."""
        if self.operator in _OPERATIONS:
            return _OPERATIONS[self.operator](left, right)
        is_in = self.operator == "in"
        tests = [left == item if is_in else left != item for item in right] or [not is_in]
        result = tests[0]
        for test in tests[1:]:
            result = result | test if is_in else result & test
        return result


def leaves_of(value: Any) -> list[Any]:
    """The single values in nested lists and dicts."""
    nested: Any = value
    if isinstance(value, dict):
        return leaves_of(list(nested.values()))
    if isinstance(value, (list, tuple)):
        return [found for item in nested for found in leaves_of(item)]
    return [nested]
