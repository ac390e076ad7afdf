"""Loggers and their levels."""

from __future__ import annotations

import logging
from logging import CRITICAL, DEBUG, ERROR, FATAL, INFO, NOTSET, WARN, WARNING

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "logging"

_level_names = {0: "NOTSET", 10: "DEBUG", 20: "INFO", 30: "WARNING", 40: "ERROR", 50: "CRITICAL"}
_levels = {"WARN": WARN, "FATAL": FATAL, **{name: level for level, name in _level_names.items()}}
_loggers = {}
_disabled_up_to = NOTSET


def addLevelName(level: int, levelName: str) -> None:
    _level_names[level], _levels[levelName] = levelName, level


def getLevelName(level: int | str) -> int | str:
    return _level_names.get(level, _levels.get(level, f"Level {level}"))


def disable(level: int | str = CRITICAL) -> None:
    global _disabled_up_to
    _disabled_up_to = _as_level(level)


def _as_level(level: int | str) -> int:
    if isinstance(level, int):
        return level
    if not isinstance(level, str):
        raise TypeError(f"Level not an integer or a valid string: {level!r}")
    if level not in _levels:
        raise ValueError(f"Unknown level: {level!r}")
    return _levels[level]


class _Gate:
    """What loggers and handlers share: a level, and filters."""

    def __init__(self, level: int | str = NOTSET) -> None:
        self.level, self.filters = _as_level(level), []

    def setLevel(self, level: int | str) -> None:
        self.level = _as_level(level)

    def addFilter(self, filter: Any) -> None:
        if filter not in self.filters:
            self.filters.append(filter)

    def removeFilter(self, filter: Any) -> None:
        if filter in self.filters:
            self.filters.remove(filter)

    def filter(self, record: Any) -> bool:
        return all(getattr(test, "filter", test)(record) for test in self.filters)


def _method_for(level: int, **defaults: Any) -> Any:
    def method(self: Any, msg: object, *args: object, **kwargs: Any) -> None:
        self.log(level, msg, *args, **{**defaults, **kwargs})

    return method


class _LevelMethods:
    debug, info, error = _method_for(DEBUG), _method_for(INFO), _method_for(ERROR)
    warning = warn = _method_for(WARNING)
    critical = fatal = _method_for(CRITICAL)
    exception = _method_for(ERROR, exc_info=True)


class Logger(_Gate, _LevelMethods):
    def __init__(self, name: str, level: int | str = NOTSET) -> None:
        super().__init__(level)
        self.name, self.parent, self.handlers = name, None, []
        self.propagate, self.disabled = True, False

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name} ({getLevelName(self.getEffectiveLevel())})>"

    def __reduce__(self) -> tuple:
        return getLogger, (self.name,)

    def getChild(self, suffix: str) -> Logger:
        return getLogger(suffix if self is root else f"{self.name}.{suffix}")

    def getEffectiveLevel(self) -> int:
        return self.level or (self.parent.getEffectiveLevel() if self.parent else NOTSET)

    def isEnabledFor(self, level: int) -> bool:
        return not self.disabled and _disabled_up_to < level >= self.getEffectiveLevel()

    def addHandler(self, hdlr: Any) -> None:
        if hdlr not in self.handlers:
            self.handlers.append(hdlr)

    def removeHandler(self, hdlr: Any) -> None:
        if hdlr in self.handlers:
            self.handlers.remove(hdlr)

    def hasHandlers(self) -> bool:
        return bool(self._reachable_handlers())

    def _reachable_handlers(self) -> list:
        return self.handlers + (self.parent._reachable_handlers() if self.propagate and self.parent else [])

    def log(self, level: int, msg: object, *args: object, **kwargs: Any) -> None:
        if not isinstance(level, int):
            raise TypeError("level must be an integer")
        if self.isEnabledFor(level):
            self._log(level, msg, args, **kwargs)

    def _log(self, level: int, msg: object, args: tuple, **kwargs: Any) -> None:
        from logging._records import record_of_call

        self.handle(record_of_call(self.name, level, msg, args, **kwargs))

    def handle(self, record: Any) -> None:
        if not self.disabled and self.filter(record):
            for handler in self._reachable_handlers() or [logging.lastResort]:
                if handler and record.levelno >= handler.level:
                    handler.handle(record)


class RootLogger(Logger):
    pass


root = Logger.root = RootLogger("root", WARNING)
_logger_class = Logger


def getLoggerClass() -> type:
    return _logger_class


def setLoggerClass(klass: type) -> None:
    global _logger_class
    if not issubclass(klass, Logger):
        raise TypeError(f"logger not derived from logging.Logger: {klass.__name__}")
    _logger_class = klass


def getLogger(name: str | None = None) -> Logger:
    if not name or name == "root":
        return root
    if not isinstance(name, str):
        raise TypeError("A logger name must be a string")
    if name not in _loggers:
        above = name.rpartition(".")[0]
        while above and above not in _loggers:
            above = above.rpartition(".")[0]
        logger = _logger_class(name)
        logger.parent = _loggers.get(above, root)
        for other in _loggers.values():
            if other.parent is logger.parent and other.name.startswith(name + "."):
                other.parent = logger
        _loggers[name] = logger
    return _loggers[name]


def _on_root(method: str) -> Any:
    def function(*args: object, **kwargs: Any) -> None:
        if not root.handlers:
            logging.basicConfig()
        getattr(root, method)(*args, **kwargs)

    return function


for _name in ["debug", "info", "warning", "warn", "error", "exception", "critical", "fatal", "log"]:
    globals()[_name] = _on_root(_name)


def shutdown() -> None:
    for logger in [root, *_loggers.values()]:
        for handler in logger.handlers:
            handler.flush()
            handler.close()
