"""Polynomials on 0…1, held as their values at Chebyshev points. Arrays carry the points on their last axis."""

from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from frameapp.analysis.arrays import Floats, Ints


class Grid:
    """Points that include both ends, with the matrices that integrate and interpolate values there."""

    def __init__(self, count: int) -> None:
        x = -np.cos(np.linspace(0, np.pi, count))
        self.points: Floats = (x + 1) / 2
        self.to_series: Floats = np.linalg.inv(chebyshev.chebvander(x, count - 1)).T
        self._integral = (
            self.to_series @ chebyshev.chebint(np.eye(count), lbnd=-1, axis=1) @ (chebyshev.chebvander(x, count).T / 2)
        )
        self._integral[:, 0] = 0
        self.weights: Floats = self._integral[:, -1]

    def integrate(self, values: Floats) -> Floats:
        """The integral from 0 to each point."""
        return (values.reshape(-1, len(self.points)) @ self._integral).reshape(values.shape)

    def differentiate(self, values: Floats) -> Floats:
        series = chebyshev.chebder(values @ self.to_series, axis=-1)
        return 2 * series @ chebyshev.chebvander(2 * self.points - 1, len(self.points) - 2).T

    def roughness(self, values: Floats, scale: float = 0.0) -> Floats:
        """The relative size of the last two terms of the series: about the error of interpolating the values."""
        size = np.maximum(np.abs(values).max(axis=-1), scale)
        return np.abs(values @ self.to_series[:, -2:]).max(axis=-1) / np.where(size > 0, size, 1.0)


@cache
def grid(count: int) -> Grid:
    return Grid(count)


def evaluate(series: Floats, s: Floats) -> Floats:
    """Series (rows, terms), each at its own point s (rows,)."""
    return chebyshev.chebval(2 * s - 1, series.T, tensor=False)


def turning_points(series: Floats, noise: float) -> tuple[Ints, Floats]:
    """Row and position of every local extreme inside 0…1, leaving out rows that vary by less than the noise."""
    rows = np.flatnonzero(np.abs(series[:, 2:]).sum(axis=1) > noise)
    slope = chebyshev.chebder(series[rows], axis=1)
    samples = 2 * series.shape[1] + 1
    row, s = np.repeat(np.arange(len(rows)), samples), np.tile(np.linspace(0, 1, samples), len(rows))
    # Two extremes between neighbouring samples have an inflection between them, so sample those too.
    bend_row, bend_s = _zeros(chebyshev.chebder(slope, axis=1), row, s)
    row, s = np.concatenate([row, bend_row]), np.concatenate([s, bend_s])
    order = np.lexsort((s, row))
    found, position = _zeros(slope, row[order], s[order])
    return rows[found], position


def _zeros(series: Floats, row: Ints, s: Floats) -> tuple[Ints, Floats]:
    """Bisect every change of sign between consecutive samples of one row."""
    positive = evaluate(series[row], s) > 0
    found = np.flatnonzero((row[1:] == row[:-1]) & (positive[1:] != positive[:-1]))
    low, high, bracketed = s[found], s[found + 1], series[row[found]]
    for _ in range(40 if len(found) else 0):
        middle = (low + high) / 2
        before = (evaluate(bracketed, middle) > 0) == positive[found]
        low, high = np.where(before, middle, low), np.where(before, high, middle)
    return row[found], (low + high) / 2
