"""numpy.arange, with the values and texts of numpy 1, which the robots have."""

from __future__ import annotations

import math
import operator

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

# Ends the run with an error. The Opentrons dialect sets it, as it gives this module out under the name numpy.
unsupported: Any = None

_LINE_WIDTH = 75
_MOST_SHOWN = 1000


def _lacks(feature: str) -> Any:
    unsupported(f"{feature}. Of numpy it has only arange; use lists and the math and statistics modules")


class float64(float):
    def __round__(self, ndigits: Any = None) -> Any:
        if ndigits is None:
            return round(float(self))
        # numpy scales, rounds and scales back, so 2.675 goes up where Python's round goes down.
        scale = 10.0 ** abs(ndigits)
        value = float(self)
        return float64(round(value * scale, 0) / scale if ndigits >= 0 else round(value / scale, 0) * scale)

    def item(self) -> float:
        return float(self)

    def __getattr__(self, name: str) -> Any:
        return _missing(self, name)


class int64:
    """Not an int, as in numpy."""

    def __init__(self, value: Any = 0) -> None:
        self._value = int(value)
        if not -(2**63) <= self._value < 2**63:
            _lacks("integers that overflow numpy.int64")

    def __round__(self, ndigits: Any = None) -> Any:
        return self._value if ndigits is None else int64(round(self._value, ndigits))

    def __index__(self) -> int:
        return self._value

    def __format__(self, spec: str) -> str:
        return format(self._value, spec)

    def item(self) -> int:
        return self._value

    def __getattr__(self, name: str) -> Any:
        return _missing(self, name)


def _missing(value: object, name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(f"'numpy.{type(value).__name__}' object has no attribute {name!r}")
    _lacks(f"numpy.{type(value).__name__}.{name}")


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, (float64, int64)) else value


def _scalar(value: Any) -> Any:
    if isinstance(value, bool):
        return value
    return int64(value) if isinstance(value, int) else float64(value)


def _operation(name: str, is_reflected: bool = False) -> Callable[[Any, Any], Any]:
    apply = getattr(operator, f"__{name}__")

    def method(self: Any, other: Any) -> Any:
        mine, other = self.item(), _plain(other)
        if not isinstance(other, (int, float)):
            if name == "mul" and isinstance(mine, int) and type(other) in (list, tuple, str):
                return apply(other, mine)
            return _lacks("arithmetic on sequences") if isinstance(other, (list, tuple)) else NotImplemented
        left, right = (other, mine) if is_reflected else (mine, other)
        if name == "pow" and isinstance(left, int) and isinstance(right, int) and right < 0:
            raise ValueError("Integers to negative integer powers are not allowed.")
        try:
            return _scalar(apply(left, right))
        except (ZeroDivisionError, OverflowError):
            _lacks("numpy's infinite results, as of a division by zero")

    return method


def _passed_on(name: str, finish: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda self: finish(getattr(self.item(), name)())


class ndarray:
    ndim = 1

    def __init__(self, values: list[Any], kind: type) -> None:
        self._values, self._kind = values, kind
        self.size, self.shape = len(values), (len(values),)

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[Any]:
        return map(self._kind, self._values)

    def __contains__(self, value: Any) -> bool:
        return _plain(value) in self._values

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return ndarray(self._values[index], self._kind)
        if isinstance(index, bool) or not isinstance(index, (int, int64)):
            _lacks(f"indexing a numpy array with a {type(index).__name__}")
        index = operator.index(index)
        if not -self.size <= index < self.size:
            raise IndexError(f"index {index} is out of bounds for axis 0 with size {self.size}")
        return self._kind(self._values[index])

    def __bool__(self) -> bool:
        if self.size > 1:
            raise ValueError("The truth value of an array with more than one element is ambiguous")
        return any(self._values)

    def tolist(self) -> list[Any]:
        return list(self._values)

    def __str__(self) -> str:
        return self._text("[", " ", "]")

    def __repr__(self) -> str:
        return self._text("array([", ", ", "])") if self._values else f"array([], dtype={self._kind.__name__})"

    def __getattr__(self, name: str) -> Any:
        return _missing(self, name)

    def _text(self, opening: str, separator: str, closing: str) -> str:
        is_cut = self.size > _MOST_SHOWN
        shown = self._values[:3] + self._values[-3:] if is_cut else self._values
        words = _float_words(shown) if self._kind is float64 else [str(value) for value in shown]
        width = max(map(len, words), default=0)
        words = [word.rjust(width) for word in words]
        if is_cut:
            words.insert(3, "...")
        lines = [opening]
        for index, word in enumerate(words):
            if len(lines[-1]) + len(word) > _LINE_WIDTH - len(closing):
                lines[-1] = lines[-1].rstrip()
                lines.append(" " * len(opening))
            lines[-1] += word if index == len(words) - 1 else word + separator
        return "\n".join(lines) + closing


def _float_words(values: list[float]) -> list[str]:
    """With at most eight decimals, and all of one length after the point."""
    sizes = [abs(value) for value in values if value] or [1]
    if max(sizes) >= 1e8 or min(sizes) < 1e-4 or max(sizes) / min(sizes) > 1000:
        decimals = max(len(f"{value:.8e}".split("e")[0].rstrip("0").split(".")[1]) for value in values)
        return [f"{value:#.{decimals}e}" for value in values]
    parts = [min(repr(value), f"{value:.8f}", key=len).rstrip("0").split(".") for value in values]
    decimals = max((len(fraction) for _, fraction in parts), default=0)
    return [f"{whole}.{fraction.ljust(decimals)}" for whole, fraction in parts]


def _refuse_arithmetic(*_: Any) -> Any:
    _lacks("changing, comparing or computing with whole numpy arrays")


def _add_operators() -> None:
    for name in ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow", "lt", "le", "gt", "ge", "eq", "ne"):
        for method, is_reflected in [(f"__{name}__", False)] + [(f"__r{name}__", True)] * (len(name) > 2):
            setattr(ndarray, method, _refuse_arithmetic)
            for kind in (float64, int64) if len(name) > 2 else (int64,):
                setattr(kind, method, _operation(name, is_reflected))
    for name in ("__neg__", "__pos__", "__abs__"):
        setattr(ndarray, name, _refuse_arithmetic)
        for kind in (float64, int64):
            setattr(kind, name, _passed_on(name, _scalar))
    for name in ("__int__", "__float__", "__bool__", "__hash__", "__repr__"):
        setattr(int64, name, _passed_on(name, _plain))
    setattr(ndarray, "__setitem__", _refuse_arithmetic)  # noqa: B010


_add_operators()


def arange(start: Any = None, stop: Any = None, step: Any = None, dtype: Any = None) -> ndarray:
    if stop is None:
        start, stop = 0, start
    start, stop, step = bounds = (
        _plain(0 if start is None else start),
        _plain(stop),
        1 if step is None else _plain(step),
    )
    if not all(isinstance(bound, (int, float)) for bound in bounds):
        raise TypeError(f"arange() takes numbers, not {bounds}")
    are_whole = all(isinstance(bound, int) for bound in bounds)
    if dtype not in (None, float, float64) and not (are_whole and dtype in (int, int64)):
        _lacks(f"numpy.arange with these bounds and dtype={dtype!r}")
    count = max(0, math.ceil((stop - start) / step))
    if are_whole and dtype not in (float, float64):
        return ndarray(list(range(start, stop, step)), int64)
    # numpy steps by the difference of its first two values, which is not always `step`.
    first, second = float(start), float(start + step)
    return ndarray([first, second][:count] + [first + index * (second - first) for index in range(2, count)], float64)
