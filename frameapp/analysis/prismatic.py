"""Closed forms for members of constant section."""

from typing import NamedTuple

import numpy as np

from frameapp.analysis.arrays import Floats, Ints, add_up
from frameapp.analysis.loading import Loading
from frameapp.analysis.structure import Structure


class StabilityFunctions(NamedTuple):
    """The bending stiffness is EI/L³·[m, nL, −m, nL; nL, pL², −nL, qL²; …]."""

    epsilon: Floats
    m: Floats
    n: Floats
    p: Floats
    q: Floats


def stability_functions(N: Floats, EI: Floats, L: Floats, shear_flexibility: Floats) -> StabilityFunctions:
    """For a constant N, positive in tension. ``shear_flexibility`` is 1/(G·Az).

    With c = (ε/2)·cot(ε/2) and g = (1 − c)/ε², the textbook forms reduce to p − q = 2c and
    p + q = 1/(2g + 2·EI/(G·Az·L²)). These cannot overflow in tension, and g has a series near ε = 0.
    """
    mu = 1 + N * shear_flexibility
    z = -N * L**2 / (mu * EI)  # ε², negative in tension
    small = np.abs(z) < 0.1
    safe = np.where(small, 1.0, z)
    half = np.sqrt(np.abs(safe)) / 2
    c = half / np.where(safe > 0, np.tan(half), np.tanh(half))
    series = 1 / 12 + z * (1 / 720 + z * (1 / 30240 + z * (1 / 1209600 + z / 47900160)))
    g = np.where(small, series, (1 - c) / safe)
    c = np.where(small, 1 - z * g, c)
    n = 1 / (2 * (g + EI * shear_flexibility / L**2))
    return StabilityFunctions(np.sqrt(np.abs(z)), 2 * n - mu * z, n, n / 2 + c, n / 2 - c)


def stiffness(structure: Structure, members: Ints, N: Floats) -> Floats:
    """(members, 4, 4): from deformations to basic forces, under the constant axial forces N (members,)."""
    L, E = structure.length[members], structure.E[members]
    EI = E * structure.section.Iy[members]
    functions = stability_functions(N, EI, L, _shear_flexibility(structure, members))
    k = np.zeros((len(members), 4, 4))
    k[:, 0, 0] = E * structure.section.A[members] / L
    k[:, 1, 1] = k[:, 2, 2] = functions.p * EI / L
    k[:, 1, 2] = k[:, 2, 1] = functions.q * EI / L
    k[:, 3, 3] = N * L
    return k


def primary_forces(loading: Loading) -> Floats:
    """(members, 6): first-order end actions of clamped members, each taken as prismatic.

    By reciprocity an end action is minus the work of the loads on the shape that a unit movement
    of that end gives the member.
    """
    structure = loading.structure
    member, t, force = loading.as_points()
    fx, fy, mz = force.T
    EI = structure.E * structure.section.Iy
    everyone = np.arange(len(EI))
    shear = (12 * EI * _shear_flexibility(structure, everyone) / structure.length**2)[member]
    L, s = structure.length[member], 1 - t
    # Deflection and section rotation for a unit sway of the end, then for a unit rotation of each end.
    w_sway, phi_sway = (t**2 * (3 - 2 * t) + shear * t) / (1 + shear), 6 * t * s / (L * (1 + shear))
    w_a, phi_a = L * t * s * (s + shear / 2) / (1 + shear), s * (1 - 3 * t + shear) / (1 + shear)
    w_b, phi_b = -L * t * s * (t + shear / 2) / (1 + shear), t * (1 - 3 * s + shear) / (1 + shear)
    sway = fy * w_sway + mz * phi_sway
    work = np.array([fx * s, fy - sway, fy * w_a + mz * phi_a, fx * t, sway, fy * w_b + mz * phi_b]).T
    primary = -add_up(member, work, len(EI))

    if not (loading.strain.any() or loading.gradient.any()):
        return primary
    push = structure.E * structure.section.A * loading.strain
    bend = np.where(loading.gradient != 0, EI * loading.gradient / structure.section.h, 0.0)
    primary[:, [0, 2, 3, 5]] += np.stack([push, bend, -push, -bend], axis=1)
    return primary


def _shear_flexibility(structure: Structure, members: Ints) -> Floats:
    prismatic = ~structure.tapered[members]
    flexibility = np.zeros(len(members))
    members = members[prismatic]
    flexibility[prismatic] = structure.shear_flexibility(members, structure.section.Az[members, None])[:, 0]
    return flexibility
