"""Enumerations. Flags and checks are loaded when first asked for."""

from __future__ import annotations

from enum._meta import EnumType, _member_with
from enum._namespace import auto, member, nonmember
from types import DynamicClassAttribute

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_DEFERRED = {
    "_flags": ["Flag", "IntFlag", "FlagBoundary", "STRICT", "CONFORM", "EJECT", "KEEP"],
    "_checks": ["EnumCheck", "CONTINUOUS", "NAMED_FLAGS", "UNIQUE", "verify"],
}
__all__ = ["Enum", "EnumMeta", "EnumType", "IntEnum", "ReprEnum", "StrEnum", "auto", "member", "nonmember", "unique"]
__all__ += _DEFERRED["_flags"] + _DEFERRED["_checks"]

EnumMeta = EnumType
property = DynamicClassAttribute


def __getattr__(name: str) -> Any:
    for home, names in _DEFERRED.items():
        if name in names:
            return getattr(__import__(f"enum.{home}", fromlist=[name]), name)
    raise AttributeError(f"module 'enum' has no attribute {name!r}")


class Enum(metaclass=EnumType):
    _noun = nonmember("enum")

    def __new__(cls, value: Any) -> Any:
        if type(value) is cls:
            return value
        found = _member_with(cls, value)
        if found is None:
            found = cls._missing_(value)
        if found is None:
            raise ValueError(f"{value!r} is not a valid {cls.__qualname__}")
        if isinstance(found, cls) or (getattr(cls, "_boundary_", None) == "eject" and isinstance(found, int)):
            return found
        fault = TypeError(f"error in {cls.__name__}._missing_: returned {found!r} instead of None or a valid member")
        fault.__context__ = ValueError(f"{value!r} is not a valid {cls.__qualname__}")
        raise fault

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        """Accepts the member's value, which `object.__init__` would refuse."""

    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list[Any]) -> Any:
        numbers = [value for value in last_values if isinstance(value, (int, float))]
        if not numbers:
            return start
        return (max(numbers) if len(numbers) == len(last_values) else numbers[-1]) + 1

    @classmethod
    def _missing_(cls, value: Any) -> Any:
        return None

    def _is_listed(self) -> bool:
        return True

    @property
    def name(self) -> str:
        return self._name_

    @property
    def value(self) -> Any:
        return self._value_

    def __repr__(self) -> str:
        return f"<{type(self).__name__}.{self._name_}: {self._value_!r}>"

    def __str__(self) -> str:
        return f"{type(self).__name__}.{self._name_}"

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)

    def __hash__(self) -> int:
        return hash(self._name_)

    def __reduce_ex__(self, protocol: int) -> Any:
        return type(self), (self._value_,)

    def __copy__(self) -> Enum:
        return self

    def __deepcopy__(self, memo: Any) -> Enum:
        return self


class ReprEnum(Enum):
    """Its members print as their values do."""


class IntEnum(int, ReprEnum):
    pass


class StrEnum(str, ReprEnum):
    def __new__(cls, *values: Any) -> Any:
        if len(values) == 1 and not isinstance(values[0], str):
            raise TypeError(f"{values[0]!r} is not a string")
        return str.__new__(cls, *values)

    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list[Any]) -> str:
        return name.lower()


def unique(enumeration: Any) -> Any:
    aliases = [f"{name} -> {known.name}" for name, known in enumeration.__members__.items() if name != known.name]
    if aliases:
        raise ValueError(f"duplicate values found in {enumeration!r}: {', '.join(aliases)}")
    return enumeration
