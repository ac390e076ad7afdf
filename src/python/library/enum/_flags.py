"""Enumerations whose members are bits, and combine."""

from __future__ import annotations

from enum import Enum, ReprEnum, StrEnum, auto, nonmember

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "enum"


class FlagBoundary(StrEnum):
    """What becomes of bits that no member has."""

    STRICT = auto()
    CONFORM = auto()
    EJECT = auto()
    KEEP = auto()


STRICT, CONFORM, EJECT, KEEP = FlagBoundary


def _union(members: Any) -> int:
    bits = 0
    for known in members:
        bits |= known._value_
    return bits


def _bitwise(combine: Any) -> Any:
    def method(self: Any, other: Any) -> Any:
        if isinstance(other, type(self)):
            return type(self)(combine(self._value_, other._value_))
        if self._member_type_ is not object and isinstance(other, self._member_type_):
            return type(self)(combine(self._value_, int(other)))
        return NotImplemented

    return method


class Flag(Enum, boundary=STRICT):
    _noun = nonmember("flag")
    _numeric_repr_ = repr

    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list[Any]) -> int:
        if not count:
            return start
        if not all(isinstance(value, int) for value in last_values):
            raise TypeError(f"invalid flag value {last_values[-1]!r}")
        return 1 << max(last_values).bit_length()

    def _is_listed(self) -> bool:
        return isinstance(self._value_, int) and self._value_ > 0 and self._value_ & (self._value_ - 1) == 0

    @classmethod
    def _missing_(cls, value: Any) -> Any:
        if not isinstance(value, int):
            return None
        named = _union(cls._member_map_.values())
        span = 1 << named.bit_length()
        bits = value + max(span, 1 << (~value).bit_length()) if value < 0 else int(value)
        if not -span <= value < span or bits & (span - 1) & ~named:
            if cls._boundary_ is STRICT:
                raise ValueError(f"{cls!r} invalid value {value!r}")
            if cls._boundary_ is EJECT:
                return value
            if cls._boundary_ is CONFORM:
                bits &= named
        if bits not in cls._value2member_map_:
            cls._value2member_map_[bits] = cls._combination(bits)
        return cls._value2member_map_[bits]

    @classmethod
    def _combination(cls, bits: int) -> Any:
        made = object.__new__(cls) if cls._member_type_ is object else cls._member_type_.__new__(cls, bits)
        made._value_ = bits
        parts = list(made)
        if bits & ~_union(parts):
            parts += [known for known in cls._member_map_.values() if known and known in made and known not in parts]
        unnamed = bits & ~_union(parts)
        names = [known._name_ for known in parts] + ([cls._numeric_repr_(unnamed)] if unnamed else [])
        made._name_ = "|".join(names) if parts else None
        return made

    def __contains__(self, other: Any) -> bool:
        if not isinstance(other, type(self)):
            raise TypeError(
                f"unsupported operand type(s) for 'in': {type(other).__qualname__!r} and {type(self).__qualname__!r}"
            )
        return other._value_ & ~self._value_ == 0

    def __iter__(self) -> Any:
        return (known for known in type(self) if known._value_ & self._value_)

    def __len__(self) -> int:
        return bin(self._value_).count("1")

    def __bool__(self) -> bool:
        return self._value_ != 0

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._value_!r}>" if self._name_ is None else Enum.__repr__(self)

    def __str__(self) -> str:
        return f"{type(self).__name__}({self._value_!r})" if self._name_ is None else Enum.__str__(self)

    def __invert__(self) -> Any:
        cls = type(self)
        return cls(~self._value_ if cls._boundary_ in (KEEP, EJECT) else _union(cls) & ~self._value_)

    __or__ = __ror__ = _bitwise(lambda a, b: a | b)
    __and__ = __rand__ = _bitwise(lambda a, b: a & b)
    __xor__ = __rxor__ = _bitwise(lambda a, b: a ^ b)


class IntFlag(int, ReprEnum, Flag, boundary=KEEP):
    # int comes first among the bases, and its operators would give plain integers.
    __or__ = __ror__ = Flag.__or__
    __and__ = __rand__ = Flag.__and__
    __xor__ = __rxor__ = Flag.__xor__
    __invert__ = Flag.__invert__
