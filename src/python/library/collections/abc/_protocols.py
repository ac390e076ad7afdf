"""The classes that any class belongs to if it has the right methods."""

# The abstract methods are assigned, which the linter cannot see.
# ruff: noqa: B024

from __future__ import annotations

from abc import ABCMeta, abstractmethod

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

generic = classmethod(type(list[int]))


def required(result: Any = None, raises: type[BaseException] | None = None) -> Any:
    """An abstract method, and what it does for a subclass that calls it through `super()`."""

    def method(self: Any, *args: Any, **kwargs: Any) -> Any:
        if raises:
            raise raises
        return result

    return abstractmethod(method)


def _offers(cls: type, method: str) -> bool:
    """A class opts out of a method by setting it to None."""
    for base in cls.__mro__:
        members = vars(base)
        if method in members:
            return members[method] is not None
    return False


def _recognised_by(methods: str) -> Any:
    def decorate(protocol: Any) -> Any:
        def hook(cls: type, candidate: type) -> Any:
            return (cls is protocol and all(_offers(candidate, name) for name in methods.split())) or NotImplemented

        protocol.__subclasshook__ = classmethod(hook)
        protocol.__module__ = "collections.abc"
        return protocol

    return decorate


def _throw(self: Any, kind: Any, value: Any = None, traceback: Any = None) -> Any:
    error = kind if value is None else value
    if traceback is not None:
        error = (kind() if value is None else value).with_traceback(traceback)
    raise error


def _closing(noun: str) -> Any:
    def close(self: Any) -> None:
        try:
            self.throw(GeneratorExit)
        except (GeneratorExit, StopIteration):
            return
        raise RuntimeError(f"{noun} ignored GeneratorExit")

    return close


@_recognised_by("__hash__")
class Hashable(metaclass=ABCMeta):
    __slots__ = ()
    __hash__ = required(0)


@_recognised_by("__len__")
class Sized(metaclass=ABCMeta):
    __slots__ = ()
    __len__ = required(0)


@_recognised_by("__contains__")
class Container(metaclass=ABCMeta):
    __slots__ = ()
    __class_getitem__ = generic
    __contains__ = required(False)


@_recognised_by("__call__")
class Callable(metaclass=ABCMeta):
    __slots__ = ()
    __class_getitem__ = generic
    __call__ = required(False)


@_recognised_by("__iter__")
class Iterable(metaclass=ABCMeta):
    __slots__ = ()
    __class_getitem__ = generic
    __iter__ = required(iter(()))


@_recognised_by("__iter__ __reversed__")
class Reversible(Iterable):
    __slots__ = ()
    __reversed__ = required(iter(()))


@_recognised_by("__len__ __iter__ __contains__")
class Collection(Sized, Iterable, Container):
    __slots__ = ()


@_recognised_by("__iter__ __next__")
class Iterator(Iterable):
    __slots__ = ()
    __next__ = required(raises=StopIteration)

    def __iter__(self) -> Iterator:
        return self


@_recognised_by("__iter__ __next__ send throw close")
class Generator(Iterator):
    __slots__ = ()
    send = required(raises=StopIteration)
    throw = abstractmethod(_throw)
    close = _closing("generator")

    def __next__(self) -> Any:
        return self.send(None)


@_recognised_by("__await__")
class Awaitable(metaclass=ABCMeta):
    __slots__ = ()
    __class_getitem__ = generic
    __await__ = required(iter(()))


@_recognised_by("__await__ send throw close")
class Coroutine(Awaitable):
    __slots__ = ()
    send = required(raises=StopIteration)
    throw = abstractmethod(_throw)
    close = _closing("coroutine")


@_recognised_by("__aiter__")
class AsyncIterable(metaclass=ABCMeta):
    __slots__ = ()
    __class_getitem__ = generic
    __aiter__ = required()


@_recognised_by("__aiter__ __anext__")
class AsyncIterator(AsyncIterable):
    __slots__ = ()
    __anext__ = required(raises=StopAsyncIteration)

    def __aiter__(self) -> AsyncIterator:
        return self


@_recognised_by("__aiter__ __anext__ asend athrow aclose")
class AsyncGenerator(AsyncIterator):
    __slots__ = ()
    asend = required(raises=StopAsyncIteration)
    athrow = abstractmethod(_throw)

    def __anext__(self) -> Any:
        return self.asend(None)

    def aclose(self) -> Any:
        return self.athrow(GeneratorExit)
