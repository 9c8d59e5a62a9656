"""Array types, and operations on ragged arrays stored end to end."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# The names are for readers. numpy's stubs infer element types too unevenly to check them.
Floats = NDArray[Any]
Ints = NDArray[Any]
Mask = NDArray[Any]


def expand(counts: Ints) -> tuple[Ints, Ints]:
    """For groups of the given sizes: each item's group, and its position in that group."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def add_up(group: Ints, values: Floats, groups: int) -> Floats:
    """Sum the rows of ``values`` (items, columns) by group, giving (groups, columns)."""
    return np.stack([np.bincount(group, column, groups) for column in values.T], axis=1).astype(float, copy=False)


def sum_of_earlier(group: Ints, values: Floats) -> Floats:
    """For sorted groups: the sum of the items before each one in its group.

    One cumulative sum over everything would let a large group's rounding spoil a small one.
    """
    total = np.zeros(len(values))
    total[1:] = np.where(group[1:] == group[:-1], values[:-1], 0.0)
    step = 1
    while (same := group[step:] == group[:-step]).any():
        total[step:] += np.where(same, total[:-step], 0.0)
        step *= 2
    return total


def best_of_each(group: Ints, *keys: Floats) -> Ints:
    """The index of the item with the least keys in each group; earlier keys count first."""
    order = np.lexsort((*reversed(keys), group))
    return order[np.flatnonzero(np.diff(group[order], prepend=-1))]


def turn(vectors: Floats, cos: Floats, sin: Floats) -> Floats:
    """Rotate the first two columns of (items, 2 or more) anticlockwise."""
    turned = vectors.copy()
    turned[:, 0] = cos * vectors[:, 0] - sin * vectors[:, 1]
    turned[:, 1] = sin * vectors[:, 0] + cos * vectors[:, 1]
    return turned


def times(matrices: Floats, vectors: Floats) -> Floats:
    """Each matrix times its vector."""
    return np.einsum("mij,mj->mi", matrices, vectors)


def peak(values: Floats) -> float:
    """The largest magnitude, or 0 if there is none."""
    return float(np.abs(values).max(initial=0.0))
