"""The properties that in-plane analysis needs, for single sections or for arrays of dimensions along a taper."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from frameapp.model.shapes import Dimensions, Section, dimensions, shape_name


class Properties(NamedTuple):
    """Area, second moment about the centroidal y axis, shear area and depth. What is unknown is NaN."""

    A: Any
    Iy: Any
    Az: Any
    h: Any


class _Part(NamedTuple):
    """A piece of a section: its area, the height of its centroid, and its own second moment."""

    area: Any
    z: Any
    inertia: Any


def section_properties(section: Section) -> Properties:
    return properties(shape_name(section), dimensions(section))


def properties(shape: str, sizes: Dimensions) -> Properties:
    return _FORMULAS[shape](**sizes)


def _strip(width: Any, bottom: Any, top: Any) -> _Part:
    area = width * (top - bottom)
    return _Part(area, (bottom + top) / 2, area * (top - bottom) ** 2 / 12)


def _fillets(count: int, r: Any, corner: Any, direction: int) -> _Part:
    """Squares of side r less a quarter circle, reaching up (1) or down (−1) from the height of their corner."""
    area = (1 - np.pi / 4) * r**2
    offset = (10 - 3 * np.pi) / (12 - 3 * np.pi) * r
    inertia = (1 - 5 * np.pi / 16) * r**4 - area * offset**2
    return _Part(count * area, corner + direction * offset, count * inertia)


def _join(parts: list[_Part], Az: Any, h: Any) -> Properties:
    area = sum(part.area for part in parts)
    centroid = sum(part.area * part.z for part in parts) / area
    return Properties(area, sum(part.inertia + part.area * (part.z - centroid) ** 2 for part in parts), Az, h)


def _general(A: Any, Iy: Any, Az: Any, h: Any, **_: Any) -> Properties:
    return Properties(A, Iy, A * np.nan if Az is None else Az, A * np.nan if h is None else h)


def _two_flanges(h: Any, b: Any, webs: Any, tf: Any) -> list[_Part]:
    return [_strip(b, 0, tf), _strip(webs, tf, h - tf), _strip(b, h - tf, h)]


def _i_section(h: Any, b: Any, tw: Any, tf: Any, r: Any, roots: int = 2) -> Properties:
    return _join([*_two_flanges(h, b, tw, tf), _fillets(roots, r, tf, 1), _fillets(roots, r, h - tf, -1)], h * tw, h)


def _box(h: Any, b: Any, tw: Any, tf: Any, r: Any) -> Properties:
    inner = np.maximum(r - np.maximum(tw, tf), 0)
    corners = [_fillets(-2, r, 0, 1), _fillets(-2, r, h, -1), _fillets(2, inner, tf, 1), _fillets(2, inner, h - tf, -1)]
    return _join([*_two_flanges(h, b, 2 * tw, tf), *corners], 2 * h * tw, h)


def _tee(h: Any, b: Any, tw: Any, tf: Any, r: Any, roots: int = 2) -> Properties:
    return _join([_strip(b, 0, tf), _strip(tw, tf, h), _fillets(roots, r, tf, 1)], h * tw, h)


def _tube(d: Any, t: Any) -> Properties:
    area = np.pi * t * (d - t)
    return Properties(area, area * (d**2 + (d - 2 * t) ** 2) / 16, area / 2, d)


def _plates(plates: Any) -> Properties:
    y1, z1, y2, z2, t = np.moveaxis(np.asarray(plates, dtype=float), (-1, -2), (0, 1))
    length = np.hypot(y2 - y1, z2 - z1)
    area, sin, cos = length * t, (z2 - z1) / length, (y2 - y1) / length
    own = area * ((length * sin) ** 2 + (t * cos) ** 2) / 12
    overhang = t * np.abs(cos) / 2
    depth = (np.maximum(z1, z2) + overhang).max(axis=0) - (np.minimum(z1, z2) - overhang).min(axis=0)
    upright = (area * sin**2).sum(axis=0)
    shear_area = np.where(upright > 0, upright, 5 / 6 * area.sum(axis=0))
    return _join([_Part(*part) for part in zip(area, (z1 + z2) / 2, own, strict=True)], shear_area, depth)


_FORMULAS: dict[str, Callable[..., Properties]] = {
    "general": _general,
    "I": _i_section,
    "channel": lambda **sizes: _i_section(**sizes, roots=1),
    "box": _box,
    "tee": _tee,
    "angle": lambda h, b, t, r: _tee(h, b, t, t, r, roots=1),
    "rectangle": lambda h, b: Properties(b * h, b * h**3 / 12, 5 / 6 * b * h, h),
    "circle": lambda d: Properties(np.pi * d**2 / 4, np.pi * d**4 / 64, 0.9 * np.pi * d**2 / 4, d),
    "tube": _tube,
    "plates": _plates,
}
