from __future__ import annotations

from ._protocols import Collection, Iterable, required

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable


def _taking(kind: Callable[[], type]) -> Any:
    """Makes an operator decline any operand of another kind."""
    return lambda operate: lambda self, other: operate(self, other) if isinstance(other, kind()) else NotImplemented


_with_set = _taking(lambda: Set)
_with_iterable = _taking(lambda: Iterable)


def _as_set(like: Set, items: Any) -> Any:
    return items if isinstance(items, Set) else like._from_iterable(items)


def _without(like: Set, items: Any, unwanted: Any) -> Any:
    return like._from_iterable(item for item in items if item not in unwanted)


def _within(smaller: Any, larger: Any) -> bool:
    return len(smaller) <= len(larger) and all(item in larger for item in smaller)


class Set(Collection):
    __slots__ = ()

    @classmethod
    def _from_iterable(cls, items: Any) -> Any:
        return cls(items)

    def _hash(self) -> int:
        return hash(frozenset(iter(self)))

    def isdisjoint(self, other: Any) -> bool:
        return not any(item in self for item in other)

    __le__ = _with_set(_within)
    __ge__ = _with_set(lambda self, other: _within(other, self))
    __eq__ = _with_set(lambda self, other: len(self) == len(other) and self.__le__(other))
    __lt__ = _with_set(lambda self, other: len(self) < len(other) and self.__le__(other))
    __gt__ = _with_set(lambda self, other: len(self) > len(other) and self.__ge__(other))
    __and__ = __rand__ = _with_iterable(lambda self, other: self._from_iterable(x for x in other if x in self))
    __or__ = __ror__ = _with_iterable(lambda self, other: self._from_iterable(x for x in (*self, *other)))
    __sub__ = _with_iterable(lambda self, other: _without(self, self, _as_set(self, other)))
    __rsub__ = _with_iterable(lambda self, other: _without(self, _as_set(self, other), self))

    @_with_iterable
    def __xor__(self, other: Any) -> Any:
        other = _as_set(self, other)
        return (self - other) | (other - self)

    __rxor__ = __xor__


def _apply(target: MutableSet, change: Callable[[Any], Any], items: Any) -> MutableSet:
    for item in list(items) if items is target else items:
        change(item)
    return target


class MutableSet(Set):
    __slots__ = ()
    add = required(raises=NotImplementedError)
    discard = required(raises=NotImplementedError)

    def remove(self, value: Any) -> None:
        if value not in self:
            raise KeyError(value)
        self.discard(value)

    def pop(self) -> Any:
        for item in self:
            self.discard(item)
            return item
        raise KeyError

    def clear(self) -> None:
        while len(self):
            self.pop()

    def __ior__(self, items: Any) -> MutableSet:
        return _apply(self, self.add, items)

    def __iand__(self, items: Any) -> MutableSet:
        return _apply(self, self.discard, self - items)

    def __isub__(self, items: Any) -> MutableSet:
        return _apply(self, self.discard, items)

    def __ixor__(self, items: Any) -> MutableSet:
        return _apply(self, lambda item: self.discard(item) if item in self else self.add(item), _as_set(self, items))


Set.register(frozenset)
MutableSet.register(set)
