"""How two series of measurements vary together."""

from __future__ import annotations

from collections import namedtuple
from math import fsum, sqrt
from statistics import StatisticsError, fmean

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Sequence

LinearRegression = namedtuple("LinearRegression", "slope intercept")


def _deviations(name: str, x: Sequence[float], y: Sequence[float]) -> list[list[float]]:
    if len(x) != len(y):
        raise StatisticsError(f"{name} requires that both inputs have same number of data points")
    if len(x) < 2:
        raise StatisticsError(f"{name} requires at least two data points")
    return [[value - centre for value in series] for series, centre in ((x, fmean(x)), (y, fmean(y)))]


def _dot(x: Sequence[float], y: Sequence[float]) -> float:
    return fsum([a * b for a, b in zip(x, y)])


def covariance(x: Sequence[float], y: Sequence[float], /) -> float:
    return _dot(*_deviations("covariance", x, y)) / (len(x) - 1)


def correlation(x: Sequence[float], y: Sequence[float], /) -> float:
    across, up = _deviations("correlation", x, y)
    spread = sqrt(_dot(across, across) * _dot(up, up))
    if not spread:
        raise StatisticsError("at least one of the inputs is constant")
    return _dot(across, up) / spread


def linear_regression(x: Sequence[float], y: Sequence[float], /, *, proportional: bool = False) -> LinearRegression:
    across, up = _deviations("linear regression", x, y)
    if proportional:
        across, up = x, y
    spread = _dot(across, across)
    if not spread:
        raise StatisticsError("x is constant")
    slope = _dot(across, up) / spread
    return LinearRegression(slope, 0.0 if proportional else fmean(y) - slope * fmean(x))
