"""Helpers for the with statement."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from functools import wraps
from types import MethodType

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["AbstractContextManager", "ContextDecorator", "closing", "contextmanager", "nullcontext", "suppress"]
__all__ += ["ExitStack", "redirect_stderr", "redirect_stdout"]


class AbstractContextManager(ABC):
    __class_getitem__ = classmethod(type(list[int]))

    def __enter__(self) -> Any:
        return self

    @abstractmethod
    def __exit__(self, exc_type: Any, exc_value: Any, traceback: Any) -> Any:
        return None

    @classmethod
    def __subclasshook__(cls, other: type) -> Any:
        fits = cls is AbstractContextManager and all(getattr(other, name, None) for name in ("__enter__", "__exit__"))
        return fits or NotImplemented


class ContextDecorator:
    def _recreate_cm(self) -> Any:
        return self

    def __call__(self, func: Any) -> Any:
        @wraps(func)
        def managed(*args: Any, **kwargs: Any) -> Any:
            with self._recreate_cm():
                return func(*args, **kwargs)

        return managed


class _GeneratorContextManager(AbstractContextManager, ContextDecorator):
    def __init__(self, func: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> None:
        self.gen = func(*args, **kwargs)
        self._origin = func, args, kwargs
        self.__doc__ = getattr(func, "__doc__", None)

    def _recreate_cm(self) -> Any:
        return type(self)(*self._origin)

    def __enter__(self) -> Any:
        for value in self.gen:
            return value
        raise RuntimeError("generator didn't yield")

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> bool:
        if kind is None:
            for _ in self.gen:
                raise RuntimeError("generator didn't stop")
            return False
        if error is None:
            error = kind()
        try:
            self.gen.throw(error)
        except BaseException as outcome:
            # A StopIteration that passes through a generator comes out as the cause of a RuntimeError.
            if outcome is error or (isinstance(error, StopIteration) and outcome.__cause__ is error):
                error.__traceback__ = traceback
                return False
            if isinstance(outcome, StopIteration):
                return True
            raise
        raise RuntimeError("generator didn't stop after throw()")


def contextmanager(func: Any) -> Any:
    return wraps(func)(lambda *args, **kwargs: _GeneratorContextManager(func, args, kwargs))


class nullcontext(AbstractContextManager):
    def __init__(self, enter_result: Any = None) -> None:
        self.enter_result = enter_result

    def __enter__(self) -> Any:
        return self.enter_result

    def __exit__(self, *details: Any) -> None:
        return None


class closing(AbstractContextManager):
    def __init__(self, thing: Any) -> None:
        self.thing = thing

    def __enter__(self) -> Any:
        return self.thing

    def __exit__(self, *details: Any) -> None:
        self.thing.close()


class suppress(AbstractContextManager):
    def __init__(self, *exceptions: type) -> None:
        self._exceptions = exceptions

    def __enter__(self) -> None:
        return None

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> bool:
        return kind is not None and issubclass(kind, self._exceptions)


class redirect_stdout(AbstractContextManager):
    _stream = "stdout"

    def __init__(self, new_target: Any) -> None:
        self._target = new_target
        self._replaced: list[Any] = []

    def __enter__(self) -> Any:
        self._replaced.append(getattr(sys, self._stream))
        setattr(sys, self._stream, self._target)
        return self._target

    def __exit__(self, *details: Any) -> None:
        setattr(sys, self._stream, self._replaced.pop())


class redirect_stderr(redirect_stdout):
    _stream = "stderr"


class ExitStack(AbstractContextManager):
    def __init__(self) -> None:
        self._exits: list[Any] = []

    def enter_context(self, cm: Any) -> Any:
        kind = type(cm)
        if not (hasattr(kind, "__enter__") and hasattr(kind, "__exit__")):
            raise TypeError(
                f"'{kind.__module__}.{kind.__qualname__}' object does not support the context manager protocol"
            )
        entered = kind.__enter__(cm)
        self.push(cm)
        return entered

    def push(self, exit: Any) -> Any:
        method = getattr(type(exit), "__exit__", None)
        self._exits.append(exit if method is None else MethodType(method, exit))
        return exit

    def callback(self, callback: Any, /, *args: Any, **kwargs: Any) -> Any:
        def run(*details: Any) -> None:
            callback(*args, **kwargs)

        self._exits.append(run)
        return callback

    def pop_all(self) -> ExitStack:
        heir = type(self)()
        heir._exits, self._exits = self._exits, []
        return heir

    def close(self) -> None:
        self.__exit__(None, None, None)

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> bool:
        ambient, pending = sys.exc_info()[1], error
        while self._exits:
            details = (None, None, None) if pending is None else (type(pending), pending, pending.__traceback__)
            try:
                if self._exits.pop()(*details):
                    pending = None
            except BaseException as raised:
                _chain(raised, pending, ambient)
                pending = raised
        if pending is None or pending is error:
            return pending is not error
        context = pending.__context__
        try:
            raise pending
        finally:
            pending.__context__ = context


def _chain(raised: BaseException, pending: Any, ambient: Any) -> None:
    """Makes `raised` follow `pending`, as it would have in nested with statements."""
    link = raised
    while link is not pending and link.__context__ not in (None, pending, ambient):
        link = link.__context__
    if link is not pending and link.__context__ is ambient:
        link.__context__ = pending
