"""Dataclasses made from, and turned into, other things."""

from __future__ import annotations

from copy import deepcopy
from dataclasses import MISSING, InitVar, dataclass, fields
from typing import Any, ClassVar

from _caller import calling_module

__name__ = "dataclasses"


def _is_instance(value: Any) -> bool:
    return hasattr(type(value), "__dataclass_fields__")


def _check_instance(value: Any, function: str) -> None:
    if not _is_instance(value):
        raise TypeError(f"{function}() should be called on dataclass instances")


def _converted(value: Any, build: Any) -> Any:
    if _is_instance(value):
        return build([(known.name, _converted(getattr(value, known.name), build)) for known in fields(value)])
    if isinstance(value, (list, tuple)):
        items = [_converted(item, build) for item in value]
        return type(value)(*items) if isinstance(value, tuple) and hasattr(value, "_fields") else type(value)(items)
    if isinstance(value, dict):
        return type(value)((_converted(key, build), _converted(item, build)) for key, item in value.items())
    return deepcopy(value)


def asdict(obj: Any, *, dict_factory: Any = dict) -> Any:
    _check_instance(obj, "asdict")
    return _converted(obj, dict_factory)


def astuple(obj: Any, *, tuple_factory: Any = tuple) -> Any:
    _check_instance(obj, "astuple")
    return _converted(obj, lambda pairs: tuple_factory([value for _, value in pairs]))


def replace(obj: Any, /, **changes: Any) -> Any:
    _check_instance(obj, "replace")
    for name, known in obj.__dataclass_fields__.items():
        if name in changes:
            if not known.init:
                raise ValueError(f"field {name} is declared with init=False, it cannot be specified with replace()")
        elif known.init and known._marker is not ClassVar:
            if known._marker is InitVar and known.default is MISSING:
                raise ValueError(f"InitVar {name!r} must be specified with replace()")
            changes[name] = getattr(obj, name)
    return obj.__class__(**changes)


def make_dataclass(cls_name: str, fields: Any, *, bases: Any = (), namespace: Any = None, **options: Any) -> Any:
    from types import new_class

    hints: dict[str, Any] = {}
    body = {"__module__": calling_module(), **(namespace or {}), "__annotations__": hints}
    for entry in fields:
        if not isinstance(entry, str) and len(entry) not in (2, 3):
            raise TypeError(f"Invalid field: {entry!r}")
        name, hint, *default = (entry, "typing.Any") if isinstance(entry, str) else entry
        if not (isinstance(name, str) and name.isidentifier()):
            raise TypeError(f"Field names must be valid identifiers: {name!r}")
        if name in hints:
            raise TypeError(f"Field name duplicated: {name!r}")
        hints[name] = hint
        if default:
            body[name] = default[0]
    return dataclass(new_class(cls_name, bases, {}, lambda target: target.update(body)), **options)
