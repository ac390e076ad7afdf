"""The conditions that `@verify` can put on an enumeration."""

from __future__ import annotations

from enum import Flag, StrEnum, unique
from enum._flags import _union

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "enum"


class EnumCheck(StrEnum):
    CONTINUOUS = "no skipped integer values"
    NAMED_FLAGS = "multi-flag aliases may not contain unnamed flags"
    UNIQUE = "one name per value"


CONTINUOUS, NAMED_FLAGS, UNIQUE = EnumCheck


def _gaps(enumeration: Any) -> list[int]:
    values = {known.value for known in enumeration}
    if not values:
        return []
    low, high = min(values), max(values)
    if issubclass(enumeration, Flag):
        return [1 << bit for bit in range(low.bit_length(), high.bit_length()) if 1 << bit not in values]
    return [value for value in range(low, high) if value not in values]


def verify(*checks: EnumCheck) -> Any:
    def check(enumeration: Any) -> Any:
        if UNIQUE in checks:
            unique(enumeration)
        if CONTINUOUS in checks and (gaps := _gaps(enumeration)):
            raise ValueError(
                f"invalid {enumeration._noun} {enumeration.__name__!r}: missing values {', '.join(map(str, gaps))}"
            )
        for name, known in enumeration.__members__.items() if NAMED_FLAGS in checks else ():
            if known.value > 0 and (unnamed := known.value & ~_union(enumeration)):
                raise ValueError(f"invalid Flag {enumeration.__name__!r}: alias {name} is missing value {unnamed:#x}")
        return enumeration

    return check
