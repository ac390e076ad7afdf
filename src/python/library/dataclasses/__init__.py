"""Classes whose methods follow from their annotations."""

from __future__ import annotations

from abc import update_abstractmethods
from dataclasses import _methods
from dataclasses._fields import KW_ONLY, MISSING, Field, InitVar, collect_fields, field, fields, is_dataclass
from dataclasses._methods import FrozenInstanceError
from types import SimpleNamespace
from typing import Any, ClassVar

_CONVERSIONS = ["asdict", "astuple", "make_dataclass", "replace"]
__all__ = ["KW_ONLY", "MISSING", "Field", "FrozenInstanceError", "InitVar", "dataclass", "field", "fields"]
__all__ += ["is_dataclass"] + _CONVERSIONS


def __getattr__(name: str) -> Any:
    if name not in _CONVERSIONS:
        raise AttributeError(f"module 'dataclasses' has no attribute {name!r}")
    from dataclasses import _conversions

    return getattr(_conversions, name)


def _give(cls: type, name: str, method: Any, insist: bool = False) -> None:
    """What the class defines itself is kept, or is an error if we `insist`."""
    if name not in vars(cls):
        method.__name__, method.__qualname__ = name, f"{cls.__qualname__}.{name}"
        setattr(cls, name, method)
    elif insist:
        raise TypeError(f"Cannot overwrite attribute {name} in class {cls.__name__}")


def _check_options(cls: type, options: Any) -> None:
    if options.order and not options.eq:
        raise ValueError("eq must be true if order is true")
    if options.weakref_slot and not options.slots:
        raise TypeError("weakref_slot is True but slots is False")
    inherited = [base.__dataclass_params__.frozen for base in cls.__mro__[1:] if is_dataclass(base)]
    if inherited and any(inherited) != bool(options.frozen):
        kinds = ("frozen", "non-frozen") if options.frozen else ("non-frozen", "frozen")
        raise TypeError(f"cannot inherit {kinds[0]} dataclass from a {kinds[1]} one")


def _settle_hash(cls: type, options: Any) -> None:
    # Python itself sets __hash__ to None in a class that defines only __eq__.
    has_own = "__hash__" in vars(cls) and not (cls.__hash__ is None and "__eq__" in vars(cls))
    if has_own and options.unsafe_hash:
        raise TypeError(f"Cannot overwrite attribute __hash__ in class {cls.__name__}")
    if not has_own and (options.eq or options.unsafe_hash):
        names = [known.name for known in fields(cls) if (known.compare if known.hash is None else known.hash)]
        cls.__hash__ = _methods.hasher(names) if options.frozen or options.unsafe_hash else None


def _complete(cls: Any, options: Any) -> Any:
    _check_options(cls, options)
    cls.__dataclass_params__ = options
    cls.__dataclass_fields__ = declared = collect_fields(cls, options.kw_only)
    kept = fields(cls)
    names, compared = [known.name for known in kept], [known.name for known in kept if known.compare]
    _settle_hash(cls, options)
    if options.init:
        _give(cls, "__init__", _methods.initializer(cls, options.frozen, options.slots))
    if options.repr:
        _give(cls, "__repr__", _methods.representation([known.name for known in kept if known.repr]))
    if options.eq:
        _give(cls, "__eq__", _methods.comparison("__eq__", compared))
    for method in ("__lt__", "__le__", "__gt__", "__ge__") if options.order else ():
        _give(cls, method, _methods.comparison(method, compared), insist=True)
    if options.match_args and "__match_args__" not in vars(cls):
        taken = [known for known in declared.values() if known.init and known._marker is not ClassVar]
        cls.__match_args__ = tuple(known.name for known in taken if not known.kw_only)
    if options.slots:
        cls = _methods.with_slots(cls, names, options.frozen)
    for method in ("__setattr__", "__delattr__") if options.frozen else ():
        _give(cls, method, _methods.guard(cls, method, names), insist=True)
    return update_abstractmethods(cls)


def dataclass(
    cls: Any = None,
    /,
    *,
    init: bool = True,
    repr: bool = True,
    eq: bool = True,
    order: bool = False,
    unsafe_hash: bool = False,
    frozen: bool = False,
    match_args: bool = True,
    kw_only: bool = False,
    slots: bool = False,
    weakref_slot: bool = False,
) -> Any:
    options = SimpleNamespace(**locals())
    del options.cls
    return (lambda cls: _complete(cls, options)) if cls is None else _complete(cls, options)
