"""Cross-section classes (table 5.2) and buckling curves (tables 6.2 and 6.4) of EN 1993-1-1."""

import numpy as np

from frameapp.model.shapes import Dimensions
from frameapp.sections.properties import properties
from frameapp.sections.strength import moduli
from frameapp.sections.walls import walls

IMPERFECTION_FACTORS = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
#: L/e0 of table 5.1, for elastic and for plastic analysis.
BOWS = {"a0": (350, 300), "a": (300, 250), "b": (250, 200), "c": (200, 150), "d": (150, 100)}
_INTERNAL, _OUTSTAND = (33, 38, 42), (9, 10, 14)


def reduction(slenderness: float, alpha: float, plateau: float = 0.2) -> tuple[float, float]:
    """Φ and χ of (6.49)."""
    phi = 0.5 * (1 + alpha * (slenderness - plateau) + slenderness**2)
    return phi, 1.0 if slenderness <= plateau else min(1 / (phi + np.sqrt(phi**2 - slenderness**2)), 1.0)


def section_class(shape: str, d: Dimensions, fy: float, N: float, M: float) -> int:
    """Under a compression N (negative in tension) and a moment M ≥ 0 that grow in proportion."""
    if shape in ("rectangle", "circle"):
        return 1
    epsilon, section, (Wel, Wpl) = np.sqrt(235e6 / fy), properties(shape, d), moduli(shape, d)
    if N < 0 and M / Wel <= -N / section.A:
        return 1
    if shape == "tube":
        return _class_of(d["d"] / d["t"] / epsilon**2, (50, 70, 90))
    if shape == "angle":
        return 3 if max(d["h"], d["b"]) <= 15 * epsilon * d["t"] and d["h"] + d["b"] <= 23 * epsilon * d["t"] else 4
    symmetric = shape in ("I", "box") or (shape == "channel" and not d["rotated"])
    parts, found = walls(shape, d), 1 if symmetric else 3
    webs = [wall for wall in parts if symmetric and not wall.outstand and abs((wall.b - wall.a).real) < 1e-12]
    for wall in parts:
        limits: tuple[float, ...] = _OUTSTAND if wall.outstand else _INTERNAL
        if wall in webs and (M > 0 or N <= 0):
            bending, axial = M * wall.flat / 2 / section.Iy, N / section.A
            psi = (axial - bending) / (axial + bending) if axial + bending > 0 else -1.0
            # Scale N and M until the section is fully plastic; N then takes the middle of the webs.
            strength = sum(web.t for web in webs) * fy
            scale = 2 * Wpl * fy / (M + np.sqrt(M**2 + N**2 * Wpl * fy / strength)) if M else 0.0
            limits = _web_limits(float(np.clip((1 + scale * N / (strength * max(wall.flat, 1e-9))) / 2, 0.01, 1)), psi)
        elif shape == "I" and d["rotated"] and not wall.outstand and N <= 0:
            continue  # this web lies on the neutral axis
        found = max(found, _class_of(wall.flat / wall.t / epsilon, limits))
    return found


def _web_limits(alpha: float, psi: float) -> tuple[float, ...]:
    plastic = (396 / (13 * alpha - 1), 456 / (13 * alpha - 1)) if alpha > 0.5 else (36 / alpha, 41.5 / alpha)
    elastic = 42 / (0.67 + 0.33 * psi) if psi > -1 else 62 * (1 - psi) * np.sqrt(-psi)
    return *(min(limit, elastic) for limit in plastic), elastic


def _class_of(slenderness: float, limits: tuple[float, ...]) -> int:
    return next((number for number, limit in enumerate(limits, 1) if slenderness <= limit), 4)


def buckling_curves(shape: str, d: Dimensions, fy: float) -> tuple[str | None, str | None, str]:
    """About the frame's y and z, and for lateral-torsional buckling.

    A root radius means rolled, and none welded. A hollow section counts as cold-formed unless its
    corners are as tight as those of a hot-finished one.
    """
    strong = fy >= 460e6
    if shape == "general":
        return None, None, "d"
    if shape == "I":
        ratio, tf = d["h"] / d["b"], d["tf"]
        if not d["r"]:
            y, z, lateral = *(("b", "c") if tf <= 0.04 else ("c", "d")), "c" if ratio <= 2 else "d"
        else:
            row = 2 if tf > 0.1 else 0 if ratio > 1.2 and tf <= 0.04 else 1
            y, z = ((("a0", "a0"), ("a", "a"), ("c", "c")) if strong else (("a", "b"), ("b", "c"), ("d", "d")))[row]
            lateral = "a" if ratio <= 2 else "b"
        return (z, y, lateral) if d["rotated"] else (y, z, lateral)
    if shape == "box" and d["r"] < 1.75 * max(d["tw"], d["tf"]):
        curve = "b" if not d["r"] else "a0" if strong else "a"
    else:
        curve = "b" if shape == "angle" else "c"
    return curve, curve, "d"


def shear_resistance(shape: str, d: Dimensions, fy: float) -> tuple[float, float, float]:
    """V_Rk by 6.2.6, with η = 1; the shear area; and the thickness of the webs, or NaN if they have none.

    A slender web is reduced for shear buckling as in EN 1993-1-5, 5.3, without stiffeners.
    """
    section, thickness, slenderness = properties(shape, d), np.nan, 0.0
    area = section.Az
    if shape in ("I", "box", "channel") and not (d["rotated"] and shape != "box"):
        h, b, tw, tf = (d["b"], d["h"], d["tf"], d["tw"]) if d["rotated"] else (d["h"], d["b"], d["tw"], d["tf"])
        thickness, slenderness = tw * (1 + (shape == "box")), (h - 2 * tf) / tw
        area = (h - 2 * tf) * thickness
        if d["r"] and shape == "box":
            area = section.A * h / (b + h) if tw == tf else area
        elif d["r"]:
            area = max(area, section.A - 2 * b * tf + (tw + d["r"] * (1 + (shape == "I"))) * tf)
    elif shape == "tube":
        area = 2 * section.A / np.pi
    elif shape in ("tee", "angle") and not d.get("rotated"):
        area = 0.9 * (d["h"] - d.get("tf", d.get("t"))) * d.get("tw", d.get("t"))
    buckling = min(1.0, 0.83 * 86.4 * np.sqrt(235e6 / fy) / slenderness) if slenderness else 1.0
    return buckling * area * fy / np.sqrt(3), area, thickness
