"""Other ways into a logger."""

from __future__ import annotations

import logging
from logging._loggers import _LevelMethods

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "logging"

_FORWARDED = ("name", "isEnabledFor", "setLevel", "getEffectiveLevel", "hasHandlers")
_replaced_showwarning = None


class LoggerAdapter(_LevelMethods):
    def __init__(self, logger: logging.Logger, extra: dict | None = None) -> None:
        self.logger, self.extra = logger, extra

    def __getattr__(self, name: str) -> Any:
        return getattr(self.logger, name) if name in _FORWARDED else object.__getattribute__(self, name)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name} ({logging.getLevelName(self.getEffectiveLevel())})>"

    def process(self, msg: object, kwargs: dict) -> tuple:
        return msg, {**kwargs, "extra": self.extra}

    def log(self, level: int, msg: object, *args: object, **kwargs: Any) -> None:
        if self.isEnabledFor(level):
            msg, kwargs = self.process(msg, kwargs)
            self.logger.log(level, msg, *args, **kwargs)


def _log_warning(
    message: Warning, category: type, filename: str, lineno: int, file: Any = None, line: Any = None
) -> None:
    import warnings

    logger = logging.getLogger("py.warnings")
    if not logger.handlers:
        logger.addHandler(logging.NullHandler())
    logger.warning(warnings.formatwarning(message, category, filename, lineno, line))


def captureWarnings(capture: bool) -> None:
    global _replaced_showwarning
    import warnings

    if capture and _replaced_showwarning is None:
        _replaced_showwarning, warnings.showwarning = warnings.showwarning, _log_warning
    elif not capture and _replaced_showwarning is not None:
        _replaced_showwarning, warnings.showwarning = None, _replaced_showwarning
