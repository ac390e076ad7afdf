"""The names of typing that tell a type checker something and do next to nothing when run."""

from __future__ import annotations

from typing import Any, AnyStr, Callable, Generic, Union, no_type_check

from _caller import calling_module

__name__ = "typing"

_overloads: dict[tuple[str, str], list[Any]] = {}


class NewType:
    def __init__(self, name: str, tp: Any) -> None:
        self.__name__ = name.rpartition(".")[2]
        self.__qualname__ = name
        self.__module__ = calling_module()
        self.__supertype__ = tp

    def __call__(self, value: Any, /) -> Any:
        return value

    def __repr__(self) -> str:
        return f"{self.__module__}.{self.__qualname__}"

    def __mro_entries__(self, bases: tuple[Any, ...]) -> tuple[type, ...]:
        raise TypeError("Cannot subclass an instance of NewType")

    def __reduce__(self) -> str:
        return self.__qualname__

    def __or__(self, other: Any) -> Any:
        return Union[self, other]

    def __ror__(self, other: Any) -> Any:
        return Union[other, self]


class IO(Generic[AnyStr]):
    __slots__ = ()


class TextIO(IO[str]):
    __slots__ = ()


class BinaryIO(IO[bytes]):
    __slots__ = ()


def _overloads_of(func: Any) -> list[Any]:
    func = getattr(func, "__func__", func)
    return _overloads.setdefault((getattr(func, "__module__", ""), getattr(func, "__qualname__", "")), [])


def _only_declared(*args: Any, **kwargs: Any) -> None:
    raise NotImplementedError("You should not call an overloaded function. Follow it with one that has no @overload.")


def overload(func: Any) -> Any:
    _overloads_of(func).append(func)
    return _only_declared


def get_overloads(func: Any) -> list[Any]:
    return list(_overloads_of(func))


def clear_overloads() -> None:
    _overloads.clear()


def dataclass_transform(
    *,
    eq_default: bool = True,
    order_default: bool = False,
    kw_only_default: bool = False,
    field_specifiers: tuple[Any, ...] = (),
    **kwargs: Any,
) -> Callable[[Any], Any]:
    settings = dict(locals())

    def mark(target: Any) -> Any:
        target.__dataclass_transform__ = settings
        return target

    return mark


def no_type_check_decorator(decorator: Callable[..., Any]) -> Callable[..., Any]:
    from functools import wraps

    return wraps(decorator)(lambda *args, **kwargs: no_type_check(decorator(*args, **kwargs)))


def reveal_type(obj: Any, /) -> Any:
    import sys

    print(f"Runtime type is {type(obj).__name__!r}", file=sys.stderr)
    return obj
