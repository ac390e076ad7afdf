from __future__ import annotations

from ._protocols import Collection, Sized, generic, required
from ._sets import Set

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

_ABSENT = object()


def _look_up(mapping: Any, key: Any, default: Any = _ABSENT) -> Any:
    try:
        return mapping[key]
    except KeyError:
        return default


class MappingView(Sized):
    __slots__ = ("_mapping",)
    __class_getitem__ = generic

    def __init__(self, mapping: Any) -> None:
        self._mapping = mapping

    def __len__(self) -> int:
        return len(self._mapping)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._mapping!r})"


class KeysView(MappingView, Set):
    __slots__ = ()
    _from_iterable = set

    def __contains__(self, key: Any) -> bool:
        return key in self._mapping

    def __iter__(self) -> Iterator[Any]:
        yield from self._mapping


class ItemsView(MappingView, Set):
    __slots__ = ()
    _from_iterable = set

    def __contains__(self, item: Any) -> bool:
        key, wanted = item
        value = _look_up(self._mapping, key)
        return value is not _ABSENT and wanted in (value,)

    def __iter__(self) -> Iterator[Any]:
        return ((key, self._mapping[key]) for key in self._mapping)


class ValuesView(MappingView, Collection):
    __slots__ = ()

    def __contains__(self, value: Any) -> bool:
        return value in iter(self)

    def __iter__(self) -> Iterator[Any]:
        return (self._mapping[key] for key in self._mapping)


class Mapping(Collection):
    __slots__ = ()
    __reversed__ = None
    __getitem__ = required(raises=KeyError)

    def __contains__(self, key: Any) -> bool:
        return _look_up(self, key) is not _ABSENT

    def __eq__(self, other: Any) -> Any:
        return dict(self.items()) == dict(other.items()) if isinstance(other, Mapping) else NotImplemented

    def get(self, key: Any, default: Any = None) -> Any:
        return _look_up(self, key, default)

    def keys(self) -> KeysView:
        return KeysView(self)

    def items(self) -> ItemsView:
        return ItemsView(self)

    def values(self) -> ValuesView:
        return ValuesView(self)


class MutableMapping(Mapping):
    __slots__ = ()
    __setitem__ = required(raises=KeyError)
    __delitem__ = required(raises=KeyError)

    def pop(self, key: Any, default: Any = _ABSENT) -> Any:
        value = self[key] if default is _ABSENT else _look_up(self, key)
        if value is _ABSENT:
            return default
        del self[key]
        return value

    def popitem(self) -> tuple[Any, Any]:
        for key in self:
            return key, MutableMapping.pop(self, key)
        raise KeyError

    def clear(self) -> None:
        try:
            while True:
                self.popitem()
        except KeyError:
            return

    def setdefault(self, key: Any, default: Any = None) -> Any:
        value = _look_up(self, key)
        if value is _ABSENT:
            value = self[key] = default
        return value

    def update(self, source: Any = (), /, **entries: Any) -> None:
        keys = source if isinstance(source, Mapping) else source.keys() if hasattr(source, "keys") else None
        for pairs in (source if keys is None else ((key, source[key]) for key in keys), entries.items()):
            for key, value in pairs:
                self[key] = value


Mapping.register(type(vars(object)))
MutableMapping.register(dict)
KeysView.register(type({}.keys()))
ItemsView.register(type({}.items()))
ValuesView.register(type({}.values()))
