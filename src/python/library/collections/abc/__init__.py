"""The abstract classes of containers. Each family is loaded when one of its names is first wanted."""

from __future__ import annotations

_FAMILIES = {
    "_protocols": "AsyncGenerator AsyncIterable AsyncIterator Awaitable Callable Collection Container Coroutine "
    "Generator Hashable Iterable Iterator Reversible Sized",
    "_sets": "MutableSet Set",
    "_mappings": "ItemsView KeysView Mapping MappingView MutableMapping ValuesView",
    "_sequences": "ByteString MutableSequence Sequence",
}

__all__ = " ".join(_FAMILIES.values()).split()


def __getattr__(name: str) -> type:
    for family, names in _FAMILIES.items():
        if name in names.split():
            module = __import__(f"{__name__}.{family}", fromlist=[name])
            for member in names.split():
                cls = globals()[member] = getattr(module, member)
                cls.__module__ = __name__
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
