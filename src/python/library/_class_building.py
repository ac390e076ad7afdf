"""The steps of a class statement, as functions."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "types"


def resolve_bases(bases: Any) -> Any:
    def stands_in(base: Any) -> bool:
        return not isinstance(base, type) and hasattr(base, "__mro_entries__")

    if not any(map(stands_in, bases)):
        return bases
    return sum((base.__mro_entries__(bases) if stands_in(base) else (base,) for base in bases), ())


def prepare_class(name: str, bases: Any = (), kwds: Any = None) -> tuple[Any, Any, dict[str, Any]]:
    keywords = dict(kwds or {})
    metaclass = keywords.pop("metaclass", type(bases[0]) if bases else type)
    for candidate in map(type, bases if isinstance(metaclass, type) else ()):
        if issubclass(candidate, metaclass):
            metaclass = candidate
        elif not issubclass(metaclass, candidate):
            raise TypeError(
                "metaclass conflict: the metaclass of a derived class must be a (non-strict) subclass "
                "of the metaclasses of all its bases"
            )
    prepare = getattr(metaclass, "__prepare__", None)
    return metaclass, prepare(name, bases, **keywords) if prepare else {}, keywords


def new_class(name: str, bases: Any = (), kwds: Any = None, exec_body: Any = None) -> Any:
    classes = resolve_bases(bases)
    metaclass, namespace, keywords = prepare_class(name, classes, kwds)
    if exec_body is not None:
        exec_body(namespace)
    if classes is not bases:
        namespace["__orig_bases__"] = bases
    return metaclass(name, classes, namespace, **keywords)
