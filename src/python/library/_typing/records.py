"""Tuples and dicts whose fields are declared by annotations."""

from __future__ import annotations

from typing import Annotated, Any, ForwardRef, Generic, NotRequired, Required, get_args, get_origin

from _caller import calling_module

__name__ = "typing"

_TUPLE_MACHINERY = (
    "__new__",
    "__init__",
    "__slots__",
    "__getnewargs__",
    "_fields",
    "_field_defaults",
    "_make",
    "_replace",
    "_asdict",
)


def _as_types(hints: Any) -> dict[str, Any]:
    return {
        name: ForwardRef(hint) if isinstance(hint, str) else type(None) if hint is None else hint
        for name, hint in dict(hints).items()
    }


def _tuple_class(name: str, hints: Any, defaults: list[Any], module: str) -> Any:
    from collections import namedtuple

    cls = namedtuple(name, [field for field, _ in hints], defaults=defaults, module=module)
    cls.__annotations__ = _as_types(hints)
    cls._field_types = cls.__annotations__
    return cls


class _NamedTupleMeta(type):
    def __new__(mcs, name: str, bases: tuple[type, ...], namespace: dict[str, Any]) -> Any:
        if any(base not in (_NamedTuple, Generic) for base in bases):
            raise TypeError("can only inherit from a NamedTuple type and Generic")
        hints = namespace.get("__annotations__", {})
        optional = []
        for field in hints:
            if field in namespace:
                optional.append(field)
            elif optional:
                fields = f"field{'s' if len(optional) > 1 else ''} {', '.join(optional)}"
                raise TypeError(f"Non-default namedtuple field {field} cannot follow default {fields}")
        cls = _tuple_class(name, hints.items(), [namespace[field] for field in optional], namespace["__module__"])
        for key, member in namespace.items():
            if key in _TUPLE_MACHINERY:
                raise AttributeError(f"Cannot overwrite NamedTuple attribute {key}")
            if key not in hints and key != "__annotations__":
                setattr(cls, key, member)
        if Generic in bases:
            cls.__bases__ = (tuple, Generic)
            cls.__class_getitem__ = vars(Generic)["__class_getitem__"]
            cls.__init_subclass__()
        return cls


def NamedTuple(typename: str, fields: Any = None, /, **kwargs: Any) -> Any:
    if fields is not None and kwargs:
        raise TypeError("Either list of fields or keywords can be provided to NamedTuple, not both")
    return _tuple_class(typename, list(kwargs.items() if fields is None else fields), [], calling_module())


class _TypedDictMeta(type):
    def __new__(mcs, name: str, bases: tuple[Any, ...], namespace: dict[str, Any], total: bool = True) -> Any:
        if any(type(base) is not mcs and base is not Generic for base in bases):
            raise TypeError("cannot inherit from both a TypedDict type and a non-TypedDict base class")
        cls = super().__new__(
            mcs, name, (Generic, dict) if any(Generic in base.__mro__ for base in bases) else (dict,), namespace
        )
        hints, is_required = {}, {}
        for base in bases:
            inherited = vars(base).get("__annotations__", {})
            hints.update(inherited)
            is_required.update({key: key in base.__required_keys__ for key in inherited})
        for key, hint in _as_types(namespace.get("__annotations__", {})).items():
            hints[key] = hint
            marker = get_origin(get_args(hint)[0] if get_origin(hint) is Annotated else hint)
            is_required[key] = marker is Required or (total and marker is not NotRequired)
        cls.__annotations__ = hints
        cls.__required_keys__ = frozenset(key for key in hints if is_required[key])
        cls.__optional_keys__ = frozenset(key for key in hints if not is_required[key])
        cls.__total__ = total
        return cls

    def __call__(cls, /, *args: Any, **kwargs: Any) -> dict[Any, Any]:
        return dict(*args, **kwargs)

    def __subclasscheck__(cls, other: Any) -> bool:
        raise TypeError("TypedDict does not support instance and class checks")

    __instancecheck__ = __subclasscheck__


def TypedDict(typename: str, fields: Any = None, /, *, total: bool = True, **kwargs: Any) -> Any:
    if fields is not None and kwargs:
        raise TypeError("TypedDict takes either a dict or keyword arguments, but not both")
    namespace = {"__annotations__": dict(fields or kwargs), "__module__": calling_module()}
    return _TypedDictMeta(typename, (), namespace, total=total)


def is_typeddict(tp: Any) -> bool:
    return isinstance(tp, _TypedDictMeta)


# Both are functions, so as bases they name a class that brings the metaclass.
_NamedTuple = type.__new__(_NamedTupleMeta, "NamedTuple", (), {})
_TypedDict = type.__new__(_TypedDictMeta, "TypedDict", (), {})
NamedTuple.__mro_entries__ = lambda bases: (_NamedTuple,)
TypedDict.__mro_entries__ = lambda bases: (_TypedDict,)
