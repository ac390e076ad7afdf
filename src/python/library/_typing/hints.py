"""Evaluates annotations that were written as text."""

from __future__ import annotations

import sys
from types import GenericAlias, ModuleType, UnionType
from typing import Annotated, Any, ForwardRef, NotRequired, Required, get_origin

__name__ = "typing"


def _resolve(hint: Any, scopes: tuple[Any, Any], keep_extras: bool, pending: tuple[str, ...] = ()) -> Any:
    if isinstance(hint, (str, ForwardRef)):
        text = hint if isinstance(hint, str) else hint.__forward_arg__
        if text in pending:
            return ForwardRef(text)
        value = eval(text, *scopes)
        return _resolve(type(None) if value is None else value, scopes, keep_extras, (*pending, text))
    origin = get_origin(hint)
    if origin is None or not hasattr(hint, "__args__") or getattr(hint, "_name", None) == "Literal":
        return hint
    args = tuple(_resolve(arg, scopes, keep_extras, pending) for arg in hint.__args__)
    if not keep_extras and origin in (Annotated, Required, NotRequired):
        return args[0]
    if isinstance(hint, GenericAlias):
        return GenericAlias(origin, args)
    if isinstance(hint, UnionType):
        union = args[0]
        for arg in args[1:]:
            union |= arg
        return union
    return hint.copy_with(args)


def _annotations_with_scopes(obj: Any, globalns: Any, localns: Any) -> list[tuple[dict[str, Any], tuple[Any, Any]]]:
    if isinstance(obj, type):
        found = []
        for base in reversed(obj.__mro__):
            own = base.__dict__.get("__annotations__")
            if isinstance(own, dict):
                # A field's default must not hide the type of the same name, so the module's names come first.
                names = {**vars(base), **getattr(sys.modules.get(base.__module__), "__dict__", {})}
                found.append((own, (names if globalns is None else globalns, localns)))
        return found
    if globalns is None:
        inner = obj
        while hasattr(inner, "__wrapped__"):
            inner = inner.__wrapped__
        globalns = vars(obj) if isinstance(obj, ModuleType) else getattr(inner, "__globals__", {})
    own = getattr(obj, "__annotations__", None)
    if own is None and not (isinstance(obj, ModuleType) or callable(obj)):
        raise TypeError(f"{obj!r} is not a module, class, method, or function.")
    return [(own or {}, (globalns, localns))]


def get_type_hints(obj: Any, globalns: Any = None, localns: Any = None, include_extras: bool = False) -> dict[str, Any]:
    if getattr(obj, "__no_type_check__", False):
        return {}
    return {
        name: _resolve(type(None) if hint is None else hint, scopes, include_extras)
        for annotations, scopes in _annotations_with_scopes(obj, globalns, localns)
        for name, hint in annotations.items()
    }
