"""What the public classes share: their place in the protocol, and checks on what they are given."""

from __future__ import annotations

import _linq

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Written:
    """Remembers the line that made it, which is where its commands and faults point."""

    line: int

    def __new__(cls, *args: Any, **kwargs: Any) -> Any:
        made = super().__new__(cls)
        made.line = _linq.here()
        return made


def require(role: str, value: object, *kinds: type) -> None:
    if not isinstance(value, kinds) or (isinstance(value, bool) and bool not in kinds):
        wanted = " or ".join("None" if kind is type(None) else kind.__name__ for kind in kinds)
        raise TypeError(f"{role} must be {wanted}, not {type(value).__name__}")


def require_each(role: str, values: Any, *kinds: type) -> None:
    items = values
    require(role, values, list, tuple)
    for value in items:
        require(f"each of {role}", value, *kinds)


def require_count(role: str, value: int, least: int) -> None:
    require(role, value, int)
    if value < least:
        raise ValueError(f"{role} must be at least {least}, not {value}")


def require_choice(role: str, value: object, *choices: str) -> None:
    if value not in choices:
        raise ValueError(f"{role} must be one of {', '.join(choices)}, not {value!r}")


def hint(name: str, names: Any) -> str:
    """The nearest of `names`, or else a list of them."""
    known = list(dict.fromkeys(names))
    return _linq.did_you_mean(name, known) or (f". It has {', '.join(known[:20])}" if known else "")


def error(code: str, message: str) -> None:
    _linq.report("error", code, message)
