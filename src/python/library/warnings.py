"""Warnings, and the filters that decide what becomes of each."""

from __future__ import annotations

import sys

import _reporting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Each is (action, message, category, module, line). The first that fits decides.
filters = [("default", None, DeprecationWarning, "__main__", 0)] + [
    ("ignore", None, category, None, 0)
    for category in (DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning)
]
# What need not be shown again until the filters change.
_shown = set()
_recorded = None


class WarningMessage:
    def __init__(self, message: Warning, category: type, filename: str, lineno: int) -> None:
        self.message, self.category, self.filename, self.lineno = message, category, filename, lineno
        self.file = self.line = self.source = None

    def __str__(self) -> str:
        return (
            f"{{message : {self.message!r}, category : {self.category.__name__!r}, "
            f"filename : {self.filename!r}, lineno : {self.lineno}, line : None}}"
        )


def formatwarning(message: object, category: type, filename: str, lineno: int, line: str | None = None) -> str:
    quoted = _reporting.source_line(filename, lineno) if line is None else line
    return f"{filename}:{lineno}: {category.__name__}: {message}\n" + (quoted and f"  {quoted.strip()}\n")


def showwarning(
    message: object, category: type, filename: str, lineno: int, file: Any = None, line: Any = None
) -> None:
    if _recorded is not None:
        _recorded.append(WarningMessage(message, category, filename, lineno))
    elif file or sys.stderr:
        (file or sys.stderr).write(formatwarning(message, category, filename, lineno, line))


_own_showwarning = showwarning


def filterwarnings(
    action: str, message: str = "", category: type = Warning, module: str = "", lineno: int = 0, append: bool = False
) -> None:
    assert action in ("error", "ignore", "always", "default", "module", "once"), f"invalid action: {action!r}"
    assert isinstance(message, str), "message must be a string"
    assert isinstance(category, type) and issubclass(category, Warning), "category must be a Warning subclass"
    if message or module:
        import re

        message, module = message and re.compile(message, re.IGNORECASE), module and re.compile(module)
    entry = (action, message or None, category, module or None, lineno)
    if not append:
        filters[:] = [entry, *(other for other in filters if other != entry)]
    elif entry not in filters:
        filters.append(entry)
    _shown.clear()


def simplefilter(action: str, category: type = Warning, lineno: int = 0, append: bool = False) -> None:
    filterwarnings(action, "", category, "", lineno, append)


def resetwarnings() -> None:
    filters.clear()
    _shown.clear()


def _fits(pattern: Any, text: str) -> bool:
    return pattern is None or (pattern == text if isinstance(pattern, str) else pattern.match(text))


def _action_for(text: str, category: type, module: str, lineno: int) -> str:
    for action, messages, base, modules, line in filters:
        if issubclass(category, base) and line in (0, lineno) and _fits(messages, text) and _fits(modules, module):
            return action
    return "default"


def warn_explicit(message: object, category: type, filename: str, lineno: int, module: str | None = None) -> None:
    warning = message if isinstance(message, Warning) else category(message)
    text, category, module = str(warning), type(warning), module or filename.removesuffix(".py")
    action = _action_for(text, category, module, lineno)
    if action == "error":
        raise warning
    key = (text, category, module, lineno if action == "default" else 0)
    if action == "ignore" or key in _shown:
        return
    if action != "always":
        _shown.add(key)
    showwarning(warning, category, filename, lineno, None, None)


def warn(message: object, category: type | None = None, stacklevel: int = 1, source: object = None) -> None:
    category = type(message) if isinstance(message, Warning) else UserWarning if category is None else category
    if not (isinstance(category, type) and issubclass(category, Warning)):
        raise TypeError(f"category must be a Warning subclass, not '{type(category).__name__}'")
    try:
        frame = sys._getframe(max(stacklevel, 1))
        place = frame.f_code.co_filename, frame.f_lineno, frame.f_globals.get("__name__", "<string>")
    except ValueError:
        place = "sys", 1, "sys"
    warn_explicit(message, category, *place)


class catch_warnings:
    def __init__(
        self,
        *,
        record: bool = False,
        action: str | None = None,
        category: type = Warning,
        lineno: int = 0,
        append: bool = False,
    ) -> None:
        self._records, self._filter = record, action and (action, category, lineno, append)

    def __enter__(self) -> list[WarningMessage] | None:
        global filters, showwarning, _recorded
        self._outer = filters, showwarning, _recorded
        filters = filters.copy()
        _shown.clear()
        if self._filter:
            simplefilter(*self._filter)
        if not self._records:
            return None
        showwarning, _recorded = _own_showwarning, []
        return _recorded

    def __exit__(self, *details: object) -> None:
        global filters, showwarning, _recorded
        filters, showwarning, _recorded = self._outer
        _shown.clear()
