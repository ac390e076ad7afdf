from __future__ import annotations

from collections.abc import Mapping, MutableMapping

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

_being_shown: set[int] = set()


def _not_in_first(key: Any) -> KeyError:
    return KeyError(f"Key not found in the first mapping: {key!r}")


class ChainMap(MutableMapping):
    """Reads from the first of its maps that has the key, and writes to the first of all."""

    __module__ = "collections"

    def __init__(self, *maps: Any) -> None:
        self.maps = [*maps] if maps else [{}]

    @classmethod
    def fromkeys(cls, iterable: Any, *value: Any) -> ChainMap:
        return cls(dict.fromkeys(iterable, *value))

    def __missing__(self, key: Any) -> Any:
        raise KeyError(key)

    def __getitem__(self, key: Any) -> Any:
        for layer in self.maps:
            # Asked rather than tested, so that a defaultdict can answer.
            try:
                return layer[key]
            except KeyError:
                continue
        return self.__missing__(key)

    def __setitem__(self, key: Any, value: Any) -> None:
        self.maps[0][key] = value

    def __delitem__(self, key: Any) -> None:
        if key not in self.maps[0]:
            raise _not_in_first(key)
        del self.maps[0][key]

    def __contains__(self, key: Any) -> bool:
        return any(key in layer for layer in self.maps)

    def __iter__(self) -> Iterator[Any]:
        return iter({key: None for layer in self.maps[::-1] for key in layer})

    def __len__(self) -> int:
        return len({key for layer in self.maps for key in layer})

    def __bool__(self) -> bool:
        return any(self.maps)

    def __repr__(self) -> str:
        if id(self) in _being_shown:
            return "..."
        _being_shown.add(id(self))
        try:
            return f"{type(self).__name__}({repr(list(self.maps))[1:-1]})"
        finally:
            _being_shown.remove(id(self))

    def __or__(self, other: Any) -> Any:
        return self.copy().__ior__(other) if isinstance(other, Mapping) else NotImplemented

    def __ror__(self, other: Any) -> Any:
        return type(self)({**other, **self}) if isinstance(other, Mapping) else NotImplemented

    def __ior__(self, other: Any) -> ChainMap:
        self.maps[0].update(other)
        return self

    def get(self, key: Any, default: Any = None) -> Any:
        if key in self:
            return self[key]
        return default

    def pop(self, key: Any, *default: Any) -> Any:
        if not default and key not in self.maps[0]:
            raise _not_in_first(key)
        return self.maps[0].pop(key, *default)

    def popitem(self) -> tuple[Any, Any]:
        if not self.maps[0]:
            raise KeyError("No keys found in the first mapping.")
        return self.maps[0].popitem()

    def clear(self) -> None:
        self.maps[0].clear()

    def copy(self) -> ChainMap:
        first, *rest = self.maps
        return type(self)(first.copy(), *rest)

    __copy__ = copy

    def new_child(self, m: Any = None, **entries: Any) -> ChainMap:
        child = {} if m is None else m
        if entries:
            child.update(entries)
        return type(self)(child, *self.maps)

    @property
    def parents(self) -> ChainMap:
        return type(self)(*self.maps[1:])
