"""The methods that a dataclass is given."""

from __future__ import annotations

from dataclasses._fields import MISSING, Field, InitVar
from typing import Any, ClassVar

__name__ = "dataclasses"

_USE_FACTORY = object()
_being_shown: set[int] = set()


class FrozenInstanceError(AttributeError):
    pass


def _parameter_list(taken: list[Field]) -> list[str]:
    positional, keywords = [], []
    for known in taken:
        default = "" if known.default is MISSING else f"=__fields__[{known.name!r}].default"
        default = default if known.default_factory is MISSING else "=__use_factory__"
        if not (known.kw_only or default) and positional and "=" in positional[-1]:
            raise TypeError(f"non-default argument {known.name!r} follows default argument")
        (keywords if known.kw_only else positional).append(known.name + default)
    return [*positional, "*", *keywords] if keywords else positional


def _initial_value(known: Field, slots: bool) -> str | None:
    source = f"__fields__[{known.name!r}]"
    if known.default_factory is not MISSING:
        made = f"{source}.default_factory()"
        return f"{made} if {known.name} is __use_factory__ else {known.name}" if known.init else made
    if known.init:
        return known.name
    return f"{source}.default" if slots and known.default is not MISSING else None


def initializer(cls: Any, frozen: bool, slots: bool) -> Any:
    """Written out as source, so that it binds its arguments as fast as any function, and with the same errors."""
    declared = cls.__dataclass_fields__
    taken = [known for known in declared.values() if known.init and known._marker is not ClassVar]
    this = "__dataclass_self__" if "self" in declared else "self"
    lines = []
    for name, known in declared.items():
        if known._marker is None and (value := _initial_value(known, slots)):
            lines.append(f"__assign__({this}, {name!r}, {value})" if frozen else f"{this}.{name} = {value}")
    if hasattr(cls, "__post_init__"):
        passed = [name for name, known in declared.items() if known._marker is InitVar]
        lines.append(f"{this}.__post_init__({', '.join(passed)})")
    scope = {
        "__fields__": declared,
        "__use_factory__": _USE_FACTORY,
        "__assign__": object.__setattr__,
        "__name__": cls.__module__,
    }
    exec(f"def __init__({', '.join([this, *_parameter_list(taken)])}): {'; '.join(lines) or 'pass'}", scope)
    scope["__init__"].__annotations__ = {**{known.name: known.type for known in taken}, "return": None}
    return scope["__init__"]


def _values(instance: Any, names: list[str]) -> tuple[Any, ...]:
    return tuple([getattr(instance, name) for name in names])


def representation(names: list[str]) -> Any:
    def __repr__(self: Any) -> str:
        if id(self) in _being_shown:
            return "..."
        _being_shown.add(id(self))
        try:
            return f"{self.__class__.__qualname__}({', '.join([f'{name}={getattr(self, name)!r}' for name in names])})"
        finally:
            _being_shown.discard(id(self))

    return __repr__


def comparison(method: str, names: list[str]) -> Any:
    of_tuples = getattr(tuple, method)

    def compare(self: Any, other: Any) -> Any:
        if other.__class__ is not self.__class__:
            return NotImplemented
        return of_tuples(_values(self, names), _values(other, names))

    return compare


def hasher(names: list[str]) -> Any:
    return lambda self: hash(_values(self, names))


def guard(cls: type, method: str, names: list[str]) -> Any:
    """A subclass that is no dataclass may still change attributes of its own."""

    def refuse(self: Any, name: str, *value: Any) -> None:
        if type(self) is cls or name in names:
            raise FrozenInstanceError(f"cannot {'assign to' if value else 'delete'} field {name!r}")
        getattr(super(cls, self), method)(name, *value)

    return refuse


def with_slots(cls: Any, names: list[str], frozen: bool) -> Any:
    """Slots cannot be added to a class, so this makes another."""
    if "__slots__" in vars(cls):
        raise TypeError(f"{cls.__name__} already specifies __slots__")
    body = {key: value for key, value in vars(cls).items() if key not in names and key != "__dict__"}
    inherited = {slot for base in cls.__mro__ for slot in vars(base).get("__slots__", ())}
    body.update(__slots__=tuple(name for name in names if name not in inherited), __qualname__=cls.__qualname__)

    def restore(self: Any, state: Any) -> None:
        for name, value in zip(names, state):
            object.__setattr__(self, name, value)

    if frozen:
        body.setdefault("__getstate__", lambda self: list(_values(self, names)))
        body.setdefault("__setstate__", restore)
    return type(cls)(cls.__name__, cls.__bases__, body)
