"""Where records go."""

from __future__ import annotations

import logging
import sys
from logging._loggers import _Gate
from logging._records import Formatter, LogRecord

import _reporting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "logging"

_PLAIN = Formatter()


class Handler(_Gate):
    name = formatter = None

    def __repr__(self) -> str:
        target = getattr(self, "baseFilename", None) or getattr(getattr(self, "stream", None), "name", "")
        return f"<{type(self).__name__} {target}{target and ' '}({logging.getLevelName(self.level)})>"

    def get_name(self) -> str | None:
        return self.name

    def set_name(self, name: str) -> None:
        self.name = name

    def setFormatter(self, fmt: Formatter | None) -> None:
        self.formatter = fmt

    def format(self, record: LogRecord) -> str:
        return (self.formatter or _PLAIN).format(record)

    def emit(self, record: LogRecord) -> None:
        raise NotImplementedError("emit must be implemented by Handler subclasses")

    def handle(self, record: LogRecord) -> bool:
        passes = self.filter(record)
        if passes:
            self.emit(record)
        return passes

    def handleError(self, record: LogRecord) -> None:
        if logging.raiseExceptions and sys.stderr:
            sys.stderr.write(
                f"--- Logging error ---\n{_reporting.format_exception(sys.exception())}"
                f"Call stack:\n{_reporting.format_stack()}Message: {record.msg!r}\nArguments: {record.args}\n"
            )

    def flush(self) -> None:
        """The base class holds nothing to flush or close, and with one thread it needs no lock."""

    close = acquire = release = flush


class NullHandler(Handler):
    def emit(self, record: LogRecord) -> None:
        pass


class StreamHandler(Handler):
    terminator = "\n"

    def __init__(self, stream: Any = None) -> None:
        Handler.__init__(self)
        self.stream = sys.stderr if stream is None else stream

    def setStream(self, stream: Any) -> Any:
        if stream is self.stream:
            return None
        self.flush()
        previous, self.stream = self.stream, stream
        return previous

    def flush(self) -> None:
        if hasattr(self.stream, "flush"):
            self.stream.flush()

    def emit(self, record: LogRecord) -> None:
        try:
            self.stream.write(self.format(record) + self.terminator)
            self.flush()
        except Exception:
            self.handleError(record)


class FileHandler(StreamHandler):
    def __init__(
        self, filename: Any, mode: str = "a", encoding: str | None = None, delay: bool = False, errors: Any = None
    ) -> None:
        import os

        Handler.__init__(self)
        self.baseFilename, self.mode, self.encoding, self.errors = os.path.abspath(filename), mode, encoding, errors
        self._was_closed = False
        self.stream = None if delay else self._open()

    def _open(self) -> Any:
        return open(self.baseFilename, self.mode, encoding=self.encoding, errors=self.errors)

    def emit(self, record: LogRecord) -> None:
        # Opening again with "w" would wipe what was logged.
        if self.stream is None and not (self._was_closed and self.mode == "w"):
            self.stream = self._open()
        if self.stream:
            super().emit(record)

    def close(self) -> None:
        if self.stream:
            self.stream.close()
        self.stream, self._was_closed = None, True


class _StderrHandler(StreamHandler):
    """Follows `sys.stderr` when that is replaced."""

    __init__ = Handler.__init__
    stream = property(lambda self: sys.stderr)


lastResort = _StderrHandler(logging.WARNING)

_BASIC_FORMATS = {
    "%": logging.BASIC_FORMAT,
    "{": "{levelname}:{name}:{message}",
    "$": "${levelname}:${name}:${message}",
}
_OPTIONS = "filename filemode format datefmt style level stream handlers force encoding errors"


def basicConfig(**options: Any) -> None:
    root, option = logging.root, options.get
    while option("force") and root.handlers:
        root.handlers.pop().close()
    if root.handlers:
        return
    handlers, style = option("handlers"), option("style", "%")
    if handlers is not None and ("stream" in options or "filename" in options):
        raise ValueError("'stream' or 'filename' should not be specified together with 'handlers'")
    if "stream" in options and "filename" in options:
        raise ValueError("'stream' and 'filename' should not be specified together")
    if option("filename"):
        errors = option("errors", "backslashreplace")
        handlers = [FileHandler(option("filename"), option("filemode", "a"), option("encoding"), errors=errors)]
    formatter = Formatter(option("format", _BASIC_FORMATS.get(style)), option("datefmt"), style)
    for handler in [StreamHandler(option("stream"))] if handlers is None else handlers:
        if handler.formatter is None:
            handler.setFormatter(formatter)
        root.addHandler(handler)
    if option("level") is not None:
        root.setLevel(option("level"))
    unknown = [name for name in options if name not in _OPTIONS.split()]
    if unknown:
        raise ValueError(f"Unrecognised argument(s): {', '.join(unknown)}")
