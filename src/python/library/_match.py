"""Takes the subject of a match statement apart. Each function gives the parts, or None if the subject does not fit."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# A single positional pattern matches the whole of these.
_WHOLES = (bool, bytearray, bytes, dict, float, frozenset, int, list, set, str, tuple)
_ABSENT = object()


def _is_a(subject: Any, plain: tuple[type, ...], abstract: str) -> bool:
    if isinstance(subject, plain):
        return True
    if isinstance(subject, (*_WHOLES, type(None))):
        return False
    import collections.abc

    return isinstance(subject, getattr(collections.abc, abstract))


def items(subject: Any, count: int, star: int) -> list[Any] | None:
    if not _is_a(subject, (list, tuple), "Sequence"):
        return None
    length = len(subject)
    if star < 0:
        return list(subject) if length == count else None
    if length < count - 1:
        return None
    parts, end = list(subject), length - (count - star - 1)
    return [*parts[:star], parts[star:end], *parts[end:]]


def values(subject: Any, wants_rest: bool, *keys: Any) -> list[Any] | None:
    if not _is_a(subject, (dict,), "Mapping"):
        return None
    if len(set(keys)) < len(keys):
        raise ValueError("mapping pattern checks duplicate key")
    if not all(key in subject for key in keys):
        return None
    found = [subject[key] for key in keys]
    return [*found, {key: subject[key] for key in subject if key not in keys}] if wants_rest else found


def attributes(subject: Any, kind: Any, positional: int, *keywords: str) -> list[Any] | None:
    if not isinstance(kind, type):
        raise TypeError("called match pattern must be a type")
    if not isinstance(subject, kind):
        return None
    declared: tuple[str, ...] | None = getattr(kind, "__match_args__", None)
    is_whole = declared is None and issubclass(kind, _WHOLES)
    most = 1 if is_whole else len(declared or ())
    if positional > most:
        patterns = "sub-pattern" if most == 1 else "sub-patterns"
        raise TypeError(f"{kind.__name__}() accepts {most} positional {patterns} ({positional} given)")
    names = [*(declared or ())[:positional], *keywords]
    for name in names:
        if names.count(name) > 1:
            raise TypeError(f"{kind.__name__}() got multiple sub-patterns for attribute {name!r}")
    found = [getattr(subject, name, _ABSENT) for name in names]
    if any(value is _ABSENT for value in found):
        return None
    return [subject, *found] if is_whole and positional else found
