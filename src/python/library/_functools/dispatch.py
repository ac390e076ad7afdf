"""Functions that choose an implementation by the class of their first argument."""

from __future__ import annotations

from functools import update_wrapper
from types import MappingProxyType, UnionType
from typing import Any, Union, get_args, get_origin

__name__ = "functools"


def _classes_in(hint: Any) -> tuple[type, ...]:
    classes = get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)
    return classes if all(isinstance(cls, type) for cls in classes) else ()


def _closest(cls: type, registered: Any) -> type:
    """An abstract class that is not inherited ranks after the class that satisfies it, and after its abstract bases."""
    order = cls.__mro__

    def distance(match: type) -> float:
        if match is object:
            return len(order)
        if match in order:
            return order.index(match)
        last = max(index for index, base in enumerate(order) if issubclass(base, match))
        while last + 1 < len(order) and "__abstractmethods__" in vars(order[last + 1]):
            last += 1
        return last + 0.5

    matches = [known for known in registered if issubclass(cls, known)]
    specific = [
        known for known in matches if not any(other is not known and known in other.__mro__ for other in matches)
    ]
    best, *others = sorted(specific, key=distance)
    if others and distance(others[0]) == distance(best):
        raise RuntimeError(f"Ambiguous dispatch: {best} or {others[0]}")
    return best


def singledispatch(func: Any) -> Any:
    registry = {object: func}

    def dispatch(cls: type) -> Any:
        return registry[cls if cls in registry else _closest(cls, registry)]

    def register(cls: Any, func: Any = None) -> Any:
        if not _classes_in(cls):
            from typing import get_type_hints

            annotated = getattr(cls, "__func__", cls)
            if func is not None or not getattr(annotated, "__annotations__", None):
                raise TypeError(
                    f"Invalid first argument to `register()`: {cls!r}. Give a class or an annotated function."
                )
            func, (name, cls) = cls, next(iter(get_type_hints(annotated).items()))
            if not _classes_in(cls):
                raise TypeError(f"Invalid annotation for {name!r}. {cls!r} is not a class.")
        if func is None:
            return lambda func: register(cls, func)
        registry.update(dict.fromkeys(_classes_in(cls), func))
        return func

    def wrapper(*args: Any, **kwargs: Any) -> Any:
        if not args:
            raise TypeError(
                f"{getattr(func, '__name__', 'singledispatch function')} requires at least 1 positional argument"
            )
        return dispatch(args[0].__class__)(*args, **kwargs)

    update_wrapper(wrapper, func)
    wrapper.register, wrapper.dispatch, wrapper.registry = register, dispatch, MappingProxyType(registry)
    return wrapper


class singledispatchmethod:
    def __init__(self, func: Any) -> None:
        if not (callable(func) or hasattr(func, "__get__")):
            raise TypeError(f"{func!r} is not callable or a descriptor")
        self.func = func
        self.dispatcher = singledispatch(func)
        self.__isabstractmethod__ = getattr(func, "__isabstractmethod__", False)

    def register(self, cls: Any, method: Any = None) -> Any:
        return self.dispatcher.register(cls, method)

    def __get__(self, obj: Any, cls: type | None = None) -> Any:
        def method(*args: Any, **kwargs: Any) -> Any:
            return self.dispatcher.dispatch(args[0].__class__).__get__(obj, cls)(*args, **kwargs)

        method.register = self.register
        return update_wrapper(method, self.func)
