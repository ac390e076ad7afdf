"""Limits on a method's parameters, and blocks of steps that follow each other directly."""

from __future__ import annotations

import _pythonlab

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

directly = _pythonlab.predefined("directly")


class Limit:
    """What one parameter may be. Each amount is a number in `unit`, or a quantity such as `4 * degC`."""

    def __init__(
        self,
        min: Any = None,
        max: Any = None,
        *,
        step: Any = None,
        allowed: Iterable[Any] | None = None,
        unit: Any = None,
    ) -> None:
        self.min = min
        self.max = max
        self.step = step
        self.allowed = None if allowed is None else list(allowed)
        self.unit = unit


def limits(**by_parameter: Any) -> Callable[[Any], Any]:
    """Decorate a device's method with a `Limit` for each parameter that has one."""
    for name, limit in by_parameter.items():
        if not isinstance(limit, Limit):
            raise TypeError(f"write the limit on {name} as Limit(min=..., max=...), not as a {type(limit).__name__}")

    def declare(method: Any) -> Any:
        _pythonlab.declare_limits(method, by_parameter)
        return method

    return declare
