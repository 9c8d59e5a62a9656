"""Array types, and operations on ragged arrays stored end to end.

Where several cases are solved together, (items, columns) becomes (items, cases, columns). Such arrays are stored
column by column and worked on through ``.T``, where a value for each item broadcasts over one case or many alike.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# The names are for readers. numpy's stubs infer element types too unevenly to check them.
Floats = NDArray[Any]
Ints = NDArray[Any]
Mask = NDArray[Any]
_ZERO = bytes(8)


def expand(counts: Ints) -> tuple[Ints, Ints]:
    """For groups of the given sizes: each item's group, and its position in that group."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def add_up(group: Ints, values: Floats, groups: int) -> Floats:
    """Sum the rows of ``values`` (items, columns) by group, giving (groups, columns)."""
    if not len(group):
        return np.zeros((values.shape[1], groups)).T
    return np.array([np.bincount(group, column, groups) for column in values.T], dtype=float).T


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


def connected_parts(count: int, a: Ints, b: Ints) -> Ints:
    """The part, numbered from 0, of each of ``count`` items that are linked in pairs.

    On an everyday frame this takes less time than building the matrix that scipy's routine asks for.
    """
    root = np.arange(count)
    while (apart := a != b).any():
        np.minimum.at(root, np.maximum(a, b)[apart], np.minimum(a, b)[apart])
        while ((higher := root[root]) != root).any():
            root = higher
        a, b = root[a[apart]], root[b[apart]]
    return (np.cumsum(root == np.arange(count)) - 1)[root]


def turn(vectors: Floats, cos: Floats, sin: Floats) -> Floats:
    """Rotate the first two columns of (items, 2 or more) anticlockwise."""
    x, y, *rest = vectors.T
    return np.array([cos * x - sin * y, sin * x + cos * y, *rest]).T


def times(matrices: Floats, vectors: Floats) -> Floats:
    """Each matrix times its vector."""
    if vectors.ndim == 2:
        return np.einsum("mij,mj->mi", matrices, vectors)
    columns, entries = vectors.T, np.ascontiguousarray(matrices.T)
    product = np.zeros((entries.shape[1], *columns.shape[1:]))
    for j, i in np.argwhere(entries.any(axis=2)):
        product[i] += entries[j, i] * columns[j]
    return product.T


def peak(values: Floats) -> float:
    """The largest magnitude, or 0 if there is none."""
    return float(np.abs(values).max(initial=0.0))


def with_cases(values: Floats, like: Floats) -> Floats:
    """(items, columns), shaped to broadcast against an array that may have an axis of cases."""
    return values if like.ndim == 2 else np.asfortranarray(values)[:, None]


def no_values(*shape: int) -> Floats:
    """Read-only zeros that take no memory."""
    return np.ndarray(shape, float, _ZERO, strides=(0,) * len(shape))
