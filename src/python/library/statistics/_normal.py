"""The normal distribution."""

from __future__ import annotations

import math
import statistics

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable

# Wichura's algorithm AS 241: a ratio of two polynomials for each range, highest power first.
# fmt: off
_CENTRE = (
    (2509.0809287301226727, 33430.575583588128105, 67265.770927008700853, 45921.953931549871457,
     13731.693765509461125, 1971.5909503065514427, 133.14166789178437745, 3.387132872796366608),
    (5226.495278852854561, 28729.085735721942674, 39307.89580009271061, 21213.794301586595867,
     5394.1960214247511077, 687.1870074920579083, 42.313330701600911252, 1.0),
)
_NEAR_TAIL = (
    (7.7454501427834140764e-4, 0.0227238449892691845833, 0.24178072517745061177, 1.27045825245236838258,
     3.64784832476320460504, 5.7694972214606914055, 4.6303378461565452959, 1.42343711074968357734),
    (1.05075007164441684324e-9, 5.475938084995344946e-4, 0.0151986665636164571966, 0.14810397642748007459,
     0.68976733498510000455, 1.6763848301838038494, 2.05319162663775882187, 1.0),
)
_FAR_TAIL = (
    (2.01033439929228813265e-7, 2.71155556874348757815e-5, 0.0012426609473880784386, 0.026532189526576123093,
     0.29656057182850489123, 1.7848265399172913358, 5.4637849111641143699, 6.6579046435011037772),
    (2.04426310338993978564e-15, 1.4215117583164458887e-7, 1.8463183175100546818e-5, 7.868691311456132591e-4,
     0.0148753612908506148525, 0.13692988092273580531, 0.59983220655588793769, 1.0),
)
# fmt: on


def _rational(polynomials: tuple[tuple[float, ...], ...], x: float, factor: float) -> float:
    top = bottom = 0.0
    for above, below in zip(*polynomials):
        top, bottom = top * x + above, bottom * x + below
    return top * factor / bottom


def _standard_quantile(p: float) -> float:
    offset = p - 0.5
    if abs(offset) <= 0.425:
        return _rational(_CENTRE, 0.180625 - offset * offset, offset)
    depth = math.sqrt(-math.log(min(p, 1 - p)))
    polynomials, start = (_NEAR_TAIL, 1.6) if depth <= 5 else (_FAR_TAIL, 5)
    return _rational(polynomials, depth - start, math.copysign(1, offset))


class NormalDist:
    __module__ = "statistics"
    __slots__ = ("_mean", "_stdev")
    mean = median = mode = property(lambda self: self._mean)
    stdev = property(lambda self: self._stdev)
    variance = property(lambda self: self._stdev * self._stdev)

    def __init__(self, mu: float = 0.0, sigma: float = 1.0) -> None:
        if sigma < 0:
            raise statistics.StatisticsError("sigma must be non-negative")
        self._mean, self._stdev = float(mu), float(sigma)

    @classmethod
    def from_samples(cls, data: Iterable[float]) -> NormalDist:
        values = list(data)
        return cls(statistics.mean(values), statistics.stdev(values))

    def samples(self, n: int, *, seed: Any = None) -> list[float]:
        import random

        source = random if seed is None else random.Random(seed)
        return [source.gauss(self.mean, self.stdev) for _ in range(n)]

    def _distance(self, method: str, x: float) -> float:
        if not self.stdev:
            raise statistics.StatisticsError(f"{method}() not defined when sigma is zero")
        return x - self.mean

    def pdf(self, x: float) -> float:
        distance = self._distance("pdf", x)
        return math.exp(distance * distance / (-2 * self.variance)) / math.sqrt(math.tau * self.variance)

    def cdf(self, x: float) -> float:
        return (1 + math.erf(self._distance("cdf", x) / (self.stdev * math.sqrt(2)))) / 2

    def zscore(self, x: float) -> float:
        return self._distance("zscore", x) / self.stdev

    def inv_cdf(self, p: float) -> float:
        if p <= 0 or p >= 1:
            raise statistics.StatisticsError("p must be in the range 0.0 < p < 1.0")
        self._distance("inv_cdf", p)
        return self.mean + _standard_quantile(p) * self.stdev

    def quantiles(self, n: int = 4) -> list[float]:
        return [self.inv_cdf(cut / n) for cut in range(1, n)]

    def overlap(self, other: NormalDist) -> float:
        if not isinstance(other, NormalDist):
            raise TypeError("Expected another NormalDist instance")
        narrow, wide = sorted((self, other), key=lambda curve: (curve.stdev, curve.mean))
        apart, excess = abs(narrow._distance("overlap", wide.mean)), wide.variance - narrow.variance
        if not excess:
            return 1 - math.erf(apart / (2 * narrow.stdev * math.sqrt(2)))
        # The two densities cross twice (Inman and Bradley, 1989).
        centre = narrow.mean * wide.variance - wide.mean * narrow.variance
        reach = (
            narrow.stdev * wide.stdev * math.sqrt(apart * apart + excess * math.log(wide.variance / narrow.variance))
        )
        return 1 - sum(abs(wide.cdf(x) - narrow.cdf(x)) for x in ((centre + reach) / excess, (centre - reach) / excess))

    def __add__(self, other: NormalDist | float) -> NormalDist:
        if isinstance(other, NormalDist):
            return NormalDist(self.mean + other.mean, math.hypot(self.stdev, other.stdev))
        return NormalDist(self.mean + other, self.stdev)

    def __sub__(self, other: NormalDist | float) -> NormalDist:
        return self + -other

    def __rsub__(self, other: float) -> NormalDist:
        return -(self - other)

    def __mul__(self, factor: float) -> NormalDist:
        return NormalDist(self.mean * factor, self.stdev * abs(factor))

    def __truediv__(self, divisor: float) -> NormalDist:
        return NormalDist(self.mean / divisor, self.stdev / abs(divisor))

    def __pos__(self) -> NormalDist:
        return self * 1

    def __neg__(self) -> NormalDist:
        return self * -1

    __radd__ = __add__
    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, NormalDist):
            return NotImplemented
        return self.mean == other.mean and self.stdev == other.stdev

    def __hash__(self) -> int:
        return hash((self.mean, self.stdev))

    def __repr__(self) -> str:
        return f"{type(self).__name__}(mu={self.mean!r}, sigma={self.stdev!r})"
