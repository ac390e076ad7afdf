"""The abstract classes of numbers, for isinstance checks and for number types of one's own."""

from __future__ import annotations

from abc import ABCMeta, abstractmethod

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["Number", "Complex", "Real", "Rational", "Integral"]


def _abstract(operations: str = "", properties: str = "") -> dict[str, Any]:
    """Members that a concrete subclass must replace."""

    @abstractmethod
    def missing(self: Any, *operands: Any) -> Any:
        raise NotImplementedError

    members: dict[str, Any] = {f"__{stem}__": missing for stem in operations.split()}
    members.update({name: property(missing) for name in properties.split()})
    return members


class Number(metaclass=ABCMeta):  # noqa: B024 (classes join it by registering)
    __slots__ = ()
    __hash__ = None


class Complex(Number):
    __slots__ = ()
    vars().update(_abstract("complex add radd mul rmul truediv rtruediv pow rpow neg pos abs eq", "real imag"))

    @abstractmethod
    def conjugate(self) -> Any:
        raise NotImplementedError

    def __bool__(self) -> bool:
        return self != 0

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other


class Real(Complex):
    __slots__ = ()
    vars().update(_abstract("float trunc floor ceil round floordiv rfloordiv mod rmod lt le"))
    real = property(lambda self: +self)
    imag = property(lambda self: 0)

    def conjugate(self) -> Any:
        return +self

    def __complex__(self) -> complex:
        return complex(float(self))

    def __divmod__(self, other: Any) -> tuple[Any, Any]:
        return self // other, self % other

    def __rdivmod__(self, other: Any) -> tuple[Any, Any]:
        return other // self, other % self


class Rational(Real):
    __slots__ = ()
    vars().update(_abstract(properties="numerator denominator"))

    def __float__(self) -> float:
        return int(self.numerator) / int(self.denominator)


class Integral(Rational):
    __slots__ = ()
    vars().update(_abstract("int lshift rlshift rshift rrshift and rand or ror xor rxor invert"))
    numerator = property(lambda self: +self)
    denominator = property(lambda self: 1)

    def __index__(self) -> int:
        return int(self)

    def __float__(self) -> float:
        return float(int(self))


Complex.register(complex)
Real.register(float)
Integral.register(int)
