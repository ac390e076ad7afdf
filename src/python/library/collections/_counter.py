from __future__ import annotations

from collections import _count_elements

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator


def _is_mapping(source: Any) -> bool:
    return hasattr(source, "keys") and hasattr(source, "items")


def _comparison(test: Callable[[Any, Any], Any]) -> Any:
    """Compares count by count, a missing one being zero."""

    def compare(self: Counter, other: Any) -> Any:
        if not isinstance(other, Counter):
            return NotImplemented
        return all(test(self[key], other[key]) for key in (*self, *other))

    return compare


def _unless_equal(compare: Any) -> Any:
    return lambda self, other: compare(self, other) and self != other if isinstance(other, Counter) else NotImplemented


def _arithmetic(combine: Callable[[Any, Any], Any], keeps_new: bool = True) -> tuple[Any, Any]:
    """An operator and its in-place form. Both keep only the positive counts."""

    def operate(self: Counter, other: Any) -> Any:
        if not isinstance(other, Counter):
            return NotImplemented
        keys = {**self, **other} if keeps_new else self
        return _positive((key, combine(self[key], other[key])) for key in keys)

    def in_place(self: Counter, other: Any) -> Counter:
        for key in list(other.keys() if keeps_new else self):
            self[key] = combine(self[key], other[key])
        for key in [key for key, count in self.items() if not count > 0]:
            del self[key]
        return self

    return operate, in_place


def _positive(pairs: Any) -> Counter:
    return Counter({key: count for key, count in pairs if count > 0})


class Counter(dict):
    """How many there are of each thing."""

    __module__ = "collections"

    def __init__(self, iterable: Any = None, /, **counts: Any) -> None:
        super().__init__()
        self.update(iterable, **counts)

    def __missing__(self, key: Any) -> int:
        return 0

    def __delitem__(self, key: Any) -> None:
        if key in self:
            super().__delitem__(key)

    def __reduce__(self) -> Any:
        return type(self), (dict(self),)

    def __repr__(self) -> str:
        try:
            ranked = dict(self.most_common())
        except TypeError:
            ranked = dict(self)
        return f"{type(self).__name__}({ranked or ''})"

    @classmethod
    def fromkeys(cls, iterable: Any, v: Any = None) -> Any:
        raise NotImplementedError("Counter.fromkeys() is undefined.  Use Counter(iterable) instead.")

    def update(self, iterable: Any = None, /, **counts: Any) -> None:
        if _is_mapping(iterable):
            if self:
                for key, count in iterable.items():
                    self[key] = count + self.get(key, 0)
            else:
                super().update(iterable)
        elif iterable is not None:
            _count_elements(self, iterable)
        if counts:
            self.update(counts)

    def subtract(self, iterable: Any = None, /, **counts: Any) -> None:
        for source in (() if iterable is None else iterable, counts):
            for key, count in source.items() if _is_mapping(source) else ((key, 1) for key in source):
                self[key] = self.get(key, 0) - count

    def total(self) -> Any:
        return sum(self.values())

    def most_common(self, n: int | None = None) -> list[tuple[Any, Any]]:
        ranked = sorted(self.items(), key=lambda pair: pair[1], reverse=True)
        return ranked if n is None else ranked[: max(n, 0)]

    def elements(self) -> Iterator[Any]:
        return (key for key, count in self.items() for _ in range(count))

    def copy(self) -> Counter:
        return type(self)(self)

    def __pos__(self) -> Counter:
        return _positive(self.items())

    def __neg__(self) -> Counter:
        return _positive((key, 0 - count) for key, count in self.items())

    def __ne__(self, other: Any) -> Any:
        return not self == other if isinstance(other, Counter) else NotImplemented

    __eq__ = _comparison(lambda a, b: a == b)
    __le__ = _comparison(lambda a, b: a <= b)
    __ge__ = _comparison(lambda a, b: a >= b)
    __lt__ = _unless_equal(__le__)
    __gt__ = _unless_equal(__ge__)
    __add__, __iadd__ = _arithmetic(lambda a, b: a + b)
    __sub__, __isub__ = _arithmetic(lambda a, b: a - b)
    __or__, __ior__ = _arithmetic(max)
    __and__ = _arithmetic(lambda a, b: min(b, a), keeps_new=False)[0]
    __iand__ = _arithmetic(min, keeps_new=False)[1]
