"""Many protocols import this and never log, so each part is loaded when it is first asked for."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

NOTSET, DEBUG, INFO, WARNING, ERROR, CRITICAL = range(0, 60, 10)
WARN, FATAL = WARNING, CRITICAL
BASIC_FORMAT = "%(levelname)s:%(name)s:%(message)s"
raiseExceptions = True

_ELSEWHERE = {
    "_loggers": "Logger RootLogger root getLogger getLoggerClass setLoggerClass addLevelName getLevelName disable "
    "shutdown debug info warning warn error exception critical fatal log",
    "_records": "LogRecord makeLogRecord Formatter Filter",
    "_handlers": "Handler StreamHandler FileHandler NullHandler lastResort basicConfig",
    "_adapters": "LoggerAdapter captureWarnings",
}


__all__ = [name for name in globals() if name.isupper() and name[0] != "_" and name != "TYPE_CHECKING"]
__all__ += " ".join(_ELSEWHERE.values()).split()


def __getattr__(name: str) -> Any:
    for module, names in _ELSEWHERE.items():
        if name in names.split():
            return globals().setdefault(name, getattr(__import__("logging." + module, fromlist=[name]), name))
    raise AttributeError(f"module 'logging' has no attribute '{name}'")
