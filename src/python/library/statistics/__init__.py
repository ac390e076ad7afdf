"""Averages and spreads. Sums are exact fractions of two ints, so that a result is rounded only once."""

from __future__ import annotations

import math

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable

# Few protocols use these, so their files are read only on demand.
_ELSEWHERE = {
    "NormalDist": "_normal",
    "correlation": "_paired",
    "covariance": "_paired",
    "linear_regression": "_paired",
}
__all__ = [
    *("StatisticsError", "mean", "fmean", "geometric_mean", "harmonic_mean", "mode", "multimode", "quantiles"),
    *("median", "median_low", "median_high", "median_grouped", "variance", "pvariance", "stdev", "pstdev"),
    *_ELSEWHERE,
]


def __getattr__(name: str) -> Any:
    if name not in _ELSEWHERE:
        raise AttributeError(f"module 'statistics' has no attribute '{name}'")
    return getattr(__import__(f"statistics.{_ELSEWHERE[name]}", fromlist=[name]), name)


class StatisticsError(ValueError):
    pass


class _Exact:
    """Numbers as whole multiples of 1 / scale. `wild` adds up the infinities and NaNs among them."""

    def __init__(self, data: Iterable[Any]) -> None:
        self.kind, self.wild, self.count = int, 0.0, 0
        ratios = []
        for value in data:
            if not isinstance(value, (int, float)):
                raise TypeError(f"can't convert type '{type(value).__name__}' to numerator/denominator")
            self.count += 1
            if type(value) is not self.kind and type(value) is not bool:
                self._widen(type(value))
            if isinstance(value, int) or math.isfinite(value):
                ratios.append(value.as_integer_ratio())
            else:
                self.wild += value
        self.scale = max([bottom for _, bottom in ratios], default=1)
        self.multiples = [top * (self.scale // bottom) for top, bottom in ratios]

    def _widen(self, kind: type) -> None:
        if issubclass(kind, self.kind) or (issubclass(kind, float) and issubclass(self.kind, int)):
            self.kind = kind

    def quotient(self, top: int, bottom: int) -> Any:
        if not issubclass(self.kind, int):
            return self.kind(self.wild or top / bottom)
        return top / bottom if top % bottom else self.kind(top // bottom)


def mean(data: Iterable[Any]) -> Any:
    values = _Exact(data)
    if not values.count:
        raise StatisticsError("mean requires at least one data point")
    return values.quotient(sum(values.multiples), values.scale * values.count)


def fmean(data: Iterable[Any], weights: Iterable[Any] | None = None) -> float:
    values = list(data)
    if weights is None:
        if not values:
            raise StatisticsError("fmean requires at least one data point")
        return math.fsum(values) / len(values)
    weights = list(weights)
    if len(weights) != len(values):
        raise StatisticsError("data and weights must be the same length")
    if not math.fsum(weights):
        raise StatisticsError("sum of weights must be non-zero")
    return math.fsum([value * weight for value, weight in zip(values, weights)]) / math.fsum(weights)


def geometric_mean(data: Iterable[Any]) -> float:
    values = list(data)
    if not values or any(value <= 0 for value in values):
        raise StatisticsError("geometric mean requires a non-empty dataset containing positive numbers")
    return math.exp(fmean(map(math.log, values)))


def harmonic_mean(data: Iterable[Any], weights: Iterable[Any] | None = None) -> Any:
    values = list(data)
    shares = [1] * len(values) if weights is None else list(weights)
    if not values:
        raise StatisticsError("harmonic_mean requires at least one data point")
    if len(shares) != len(values):
        raise StatisticsError("Number of weights does not match data size")
    inverses = []
    for value, share in zip(values, shares):
        if value < 0 or min(share, 0) < 0:
            raise StatisticsError("harmonic mean does not support negative values")
        if weights is None and len(values) == 1:
            return value
        if share and not value:
            return 0
        inverses.append(share / value if share else 0)
    above, below = _Exact(shares), _Exact(inverses)
    if below.wild:
        return math.fsum(shares) / below.wild
    if not any(below.multiples):
        raise StatisticsError("Weighted sum must be positive")
    return below.quotient(sum(above.multiples) * below.scale, sum(below.multiples) * above.scale)


def _ranked(data: Iterable[Any]) -> list[Any]:
    ranked = sorted(data)
    if not ranked:
        raise StatisticsError("no median for empty data")
    return ranked


def median(data: Iterable[Any]) -> Any:
    ranked = _ranked(data)
    half, is_odd = divmod(len(ranked), 2)
    return ranked[half] if is_odd else (ranked[half - 1] + ranked[half]) / 2


def median_low(data: Iterable[Any]) -> Any:
    ranked = _ranked(data)
    return ranked[(len(ranked) - 1) // 2]


def median_high(data: Iterable[Any]) -> Any:
    ranked = _ranked(data)
    return ranked[len(ranked) // 2]


def median_grouped(data: Iterable[Any], interval: float = 1.0) -> float:
    ranked = _ranked(data)
    middle = ranked[len(ranked) // 2]
    return middle - interval / 2 + interval * (len(ranked) / 2 - ranked.index(middle)) / ranked.count(middle)


def multimode(data: Iterable[Any]) -> list[Any]:
    tally: dict[Any, int] = {}
    for value in data:
        tally[value] = tally.get(value, 0) + 1
    most = max(tally.values(), default=0)
    return [value for value in tally if tally[value] == most]


def mode(data: Iterable[Any]) -> Any:
    commonest = multimode(data)
    if not commonest:
        raise StatisticsError("no mode for empty data")
    return commonest[0]


def quantiles(data: Iterable[Any], *, n: int = 4, method: str = "exclusive") -> list[Any]:
    if n < 1:
        raise StatisticsError("n must be at least 1")
    ranked = sorted(data)
    if len(ranked) < 2:
        raise StatisticsError("must have at least two data points")
    if method not in ("inclusive", "exclusive"):
        raise ValueError(f"Unknown method: {method!r}")
    margin = 1 if method == "exclusive" else 0
    cuts = []
    for cut in range(1, n):
        # The position among the values, in parts of 1 / n.
        position = cut * (len(ranked) - 1 + 2 * margin) - margin * n
        left = min(max(position // n, 0), len(ranked) - 2)
        past = position - left * n
        cuts.append((ranked[left] * (n - past) + ranked[left + 1] * past) / n)
    return cuts


def _spread(name: str, data: Iterable[Any], centre: Any, lost: int) -> tuple[_Exact, int, int]:
    """The mean squared deviation as a fraction, with `lost` degrees of freedom."""
    values = _Exact(data if centre is None else [(value - centre) * (value - centre) for value in data])
    count, total = values.count, sum(values.multiples)
    if count <= lost:
        raise StatisticsError(f"{name} requires at least {'two data points' if lost else 'one data point'}")
    if centre is not None:
        return values, total, values.scale * (count - lost)
    squares = sum([multiple * multiple for multiple in values.multiples])
    return values, count * squares - total * total, count * (count - lost) * values.scale**2


def _root(values: _Exact, top: int, bottom: int) -> float:
    if values.wild:
        raise ValueError("inf or nan encountered in data")
    # With this many spare bits, and one more to say whether it was exact, the root rounds as the true one would.
    spare = bottom.bit_length() + 64
    root = math.isqrt((top << 2 * spare) // bottom)
    return (2 * root + (root * root * bottom != top << 2 * spare)) / (2 << spare)


def variance(data: Iterable[Any], xbar: Any = None) -> Any:
    return _Exact.quotient(*_spread("variance", data, xbar, 1))


def pvariance(data: Iterable[Any], mu: Any = None) -> Any:
    return _Exact.quotient(*_spread("pvariance", data, mu, 0))


def stdev(data: Iterable[Any], xbar: Any = None) -> float:
    return _root(*_spread("stdev", data, xbar, 1))


def pstdev(data: Iterable[Any], mu: Any = None) -> float:
    return _root(*_spread("pstdev", data, mu, 0))
