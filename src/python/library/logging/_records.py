"""Records, and turning them into text."""

from __future__ import annotations

import sys
from logging import getLevelName

import _reporting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "logging"


class LogRecord:
    def __init__(
        self,
        name: str,
        level: int,
        pathname: str,
        lineno: int,
        msg: object,
        args: Any,
        exc_info: tuple | None,
        func: str | None = None,
        sinfo: str | None = None,
    ) -> None:
        # A lone mapping supplies the names in "%(name)s".
        if args and len(args) == 1 and hasattr(args[0], "keys") and args[0]:
            args = args[0]
        self.name, self.msg, self.args = name, msg, args
        self.levelname, self.levelno = getLevelName(level), level
        self.pathname, self.lineno, self.funcName = pathname, lineno, func
        self.filename = str(pathname).rpartition("/")[2]
        self.module = self.filename.rpartition(".")[0] or self.filename
        self.exc_info, self.exc_text, self.stack_info = exc_info, None, sinfo
        self.relativeCreated = _reporting.seconds_slept() * 1000
        self.thread, self.threadName, self.process, self.processName = 1, "MainThread", 1, "MainProcess"

    def __getattr__(self, name: str) -> float:
        """The time of day, worked out late so that `time` is loaded only for formats that show it."""
        if name not in ("created", "msecs"):
            raise AttributeError(f"'{type(self).__name__}' object has no attribute '{name}'")
        import time

        created = time.time() - _reporting.seconds_slept() + self.relativeCreated / 1000
        return created if name == "created" else float(int(created % 1 * 1000))

    def __repr__(self) -> str:
        return f'<LogRecord: {self.name}, {self.levelno}, {self.pathname}, {self.lineno}, "{self.msg}">'

    def getMessage(self) -> str:
        return str(self.msg) % self.args if self.args else str(self.msg)


def makeLogRecord(dict: dict) -> LogRecord:
    record = LogRecord(None, None, "", 0, "", (), None)
    vars(record).update(dict)
    return record


def record_of_call(
    name: str,
    level: int,
    msg: object,
    args: tuple,
    exc_info: Any = None,
    extra: dict | None = None,
    stack_info: bool = False,
    stacklevel: int = 1,
) -> LogRecord:
    frame = sys._getframe()
    while frame.f_back:
        stacklevel -= frame.f_globals.get("__package__") != "logging"
        if stacklevel < 1:
            break
        frame = frame.f_back
    if isinstance(exc_info, BaseException):
        exc_info = type(exc_info), exc_info, exc_info.__traceback__
    elif exc_info and not isinstance(exc_info, tuple):
        exc_info = sys.exc_info()
    stack = "Stack (most recent call last):\n" + _reporting.format_stack()[:-1] if stack_info else None
    code = frame.f_code
    record = LogRecord(name, level, code.co_filename, frame.f_lineno, msg, args, exc_info, code.co_name, stack)
    for key in extra or ():
        if key in vars(record) or key in ("message", "asctime", "created", "msecs"):
            raise KeyError(f"Attempt to overwrite {key!r} in LogRecord")
        vars(record)[key] = extra[key]
    return record


class Filter:
    def __init__(self, name: str = "") -> None:
        self.name = name

    def filter(self, record: LogRecord) -> bool:
        return not self.name or f"{record.name}.".startswith(self.name + ".")


# For each style: what opens a field, and the format that shows the message alone.
_STYLES = {"%": ("%(", "%(message)s"), "{": ("{", "{message}"), "$": ("$", "${message}")}


class Formatter:
    default_time_format = "%Y-%m-%d %H:%M:%S"
    default_msec_format = "%s,%03d"
    converter = None

    def __init__(
        self,
        fmt: str | None = None,
        datefmt: str | None = None,
        style: str = "%",
        validate: bool = True,
        *,
        defaults: dict | None = None,
    ) -> None:
        if style not in _STYLES:
            raise ValueError("Style must be one of: %,{,$")
        self._opener, plain = _STYLES[style]
        self._fmt, self.datefmt, self._defaults = fmt or plain, datefmt, defaults or {}
        if validate and self._opener not in self._fmt:
            raise ValueError(f"Invalid format '{fmt}' for '{style}' style")

    def usesTime(self) -> bool:
        return any(field in self._fmt for field in (self._opener + "asctime", "${asctime"))

    def formatTime(self, record: LogRecord, datefmt: str | None = None) -> str:
        import time

        text = time.strftime(datefmt or self.default_time_format, (self.converter or time.localtime)(record.created))
        return text if datefmt or not self.default_msec_format else self.default_msec_format % (text, record.msecs)

    def formatException(self, ei: tuple) -> str:
        return _reporting.format_exception(ei[1])[:-1]

    def formatStack(self, stack_info: str) -> str:
        return stack_info

    def formatMessage(self, record: LogRecord) -> str:
        times = {name: getattr(record, name) for name in ("created", "msecs") if name in self._fmt}
        fields = {**self._defaults, **times, **vars(record)}
        try:
            if self._opener == "$":
                from string import Template

                return Template(self._fmt).substitute(fields)
            return self._fmt.format(**fields) if self._opener == "{" else self._fmt % fields
        except KeyError as error:
            raise ValueError(f"Formatting field not found in record: {error}") from None

    def format(self, record: LogRecord) -> str:
        record.message = record.getMessage()
        if self.usesTime():
            record.asctime = self.formatTime(record, self.datefmt)
        text = self.formatMessage(record)
        if record.exc_info and not record.exc_text:
            record.exc_text = self.formatException(record.exc_info)
        for detail in (record.exc_text, record.stack_info and self.formatStack(record.stack_info)):
            if detail:
                text += detail if text.endswith("\n") else "\n" + detail
        return text
