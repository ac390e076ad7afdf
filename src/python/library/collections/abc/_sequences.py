from __future__ import annotations

from collections import deque

from ._protocols import Collection, Reversible, required

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator


def _items_from(sequence: Sequence, position: int, stop: int | None = None) -> Iterator[Any]:
    """Reads until an IndexError, since a sequence may grow meanwhile."""
    while stop is None or position < stop:
        try:
            item = sequence[position]
        except IndexError:
            return
        yield item
        position += 1


class Sequence(Reversible, Collection):
    __slots__ = ()
    __getitem__ = required(raises=IndexError)

    def __iter__(self) -> Iterator[Any]:
        return _items_from(self, 0)

    def __reversed__(self) -> Iterator[Any]:
        return (self[position] for position in range(len(self))[::-1])

    def __contains__(self, value: Any) -> bool:
        return value in iter(self)

    def count(self, value: Any) -> int:
        return list(self).count(value)

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        first = max(start + len(self), 0) if start < 0 else start
        end = stop + len(self) if stop is not None and stop < 0 else stop
        for position, item in enumerate(_items_from(self, first, end), first):
            if item is value or item == value:
                return position
        raise ValueError


class ByteString(Sequence):
    __slots__ = ()


class MutableSequence(Sequence):
    __slots__ = ()
    __setitem__ = required(raises=IndexError)
    __delitem__ = required(raises=IndexError)
    insert = required(raises=IndexError)

    def append(self, value: Any) -> None:
        self.insert(len(self), value)

    def extend(self, values: Any) -> None:
        for value in list(values) if values is self else values:
            self.append(value)

    def __iadd__(self, values: Any) -> MutableSequence:
        self.extend(values)
        return self

    def pop(self, index: int = -1) -> Any:
        item = self[index]
        del self[index]
        return item

    def remove(self, value: Any) -> None:
        del self[self.index(value)]

    def clear(self) -> None:
        while len(self):
            self.pop()

    def reverse(self) -> None:
        last = len(self) - 1
        for low in range(len(self) // 2):
            self[low], self[last - low] = self[last - low], self[low]


for _immutable in (tuple, str, range):
    Sequence.register(_immutable)
ByteString.register(bytes)
MutableSequence.register(list)
MutableSequence.register(deque)
