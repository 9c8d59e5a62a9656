"""Solving K·r = F to full accuracy, and measuring what accuracy is left."""

from dataclasses import dataclass

import numpy as np

from frameapp.analysis.arrays import Floats, peak, times, turn
from frameapp.analysis.assembly import Unknowns
from frameapp.analysis.joints import JointedMembers
from frameapp.analysis.loading import Loading
from frameapp.analysis.structure import Structure

_MOST_CORRECTIONS = 40
_ROUNDING = float(np.finfo(float).eps)


@dataclass(frozen=True)
class State:
    """A structure in equilibrium with its loads."""

    displacements: Floats  #: (nodes, 3), global
    deformations: Floats  #: (members, 4), of the members proper
    slips: Floats  #: (members, 6)
    inner_forces: Floats  #: (members, 6): N, T and M just inside the start, then the end
    reactions: Floats  #: (nodes, 3), global
    force_scale: float  #: the size of the forces; moments count divided by the structure's size
    error: float  #: the estimated relative error
    members: JointedMembers
    primary: Floats  #: (members, 6): end actions between fixed nodes

    @property
    def noise(self) -> float:
        """Forces below this are rounding."""
        return 1e-10 * self.force_scale


class Equilibrium:
    """Members of given stiffness, assembled and factorised once for any number of loadings.

    Raises LinAlgError unless the stiffness is positive definite.
    """

    def __init__(self, unknowns: Unknowns, own_stiffness: Floats) -> None:
        self.structure, self.unknowns = unknowns.structure, unknowns
        self.members = JointedMembers(self.structure, own_stiffness)
        self._solve = unknowns.factorise(self.members.stiffness)
        self._springs = unknowns.spread(unknowns.springs)

    def solve(self, loading: Loading, clamped: Floats, first_order: bool) -> State:
        """``clamped`` (members, 6) are the primary forces of the loads inside the members."""
        structure = self.structure
        clamped = clamped - loading.at_ends
        primary = self.members.primary_forces(clamped)
        moved, deformations, actions, scale, error = self._balance(loading.nodal, loading.imposed, primary)
        displacements = structure.from_support_axes(moved)
        held = structure.to_support_axes(structure.node_forces(actions) - loading.nodal)
        reactions = structure.from_support_axes(np.where(structure.supports > 0, held, 0.0))
        if scale:
            unbalanced = _resultant(loading, reactions)[: 3 if first_order and not loading.couples else 2]
            error = max(error, peak(unbalanced) / scale, self._locked_in_rounding(displacements, scale))
        own, slips = self.members.inside(deformations, clamped)
        inner = (actions + loading.at_ends) * [-1, 1, -1, 1, -1, 1]
        return State(displacements, own, slips, inner, reactions, scale, error, self.members, primary)

    def _balance(self, nodal: Floats, imposed: Floats, primary: Floats) -> tuple[Floats, Floats, Floats, float, float]:
        """Correct the displacements until the nodes balance.

        Deformations are summed correction by correction, not taken from the total displacements.
        That keeps the forces accurate where a stiff member moves far more than it deforms.
        """
        structure, unknowns = self.structure, self.unknowns

        def forces(strained: bool = True) -> tuple[Floats, Floats]:
            actions = (
                primary + structure.end_actions(times(self.members.stiffness, deformations)) if strained else primary
            )
            out = structure.to_support_axes(nodal - structure.node_forces(actions)) - self._springs * (moved - imposed)
            return actions, unknowns.pick(out)

        moved = np.where(np.isinf(structure.supports), imposed, 0.0)
        settled = bool(moved.any())
        deformations = (
            structure.deformations(structure.from_support_axes(moved)) if settled else np.zeros((4, len(primary))).T
        )
        actions, residual = forces(settled)
        restrained = max(_force_size(structure, actions), _force_size(structure, self._springs * imposed))
        reach, change, previous = np.array([1, 1, structure.size]), 0.0, np.inf
        # Restraint forces that cancel leave rounding behind, so they set a floor under the scale.
        least = max(_force_size(structure, nodal), 1e-3 * restrained)
        for _ in range(_MOST_CORRECTIONS):
            step = unknowns.spread(self._solve(residual))
            moved = moved + step
            deformations = deformations + structure.deformations(structure.from_support_axes(step))
            actions, residual = forces()
            scale = max(_force_size(structure, actions), least)
            unbalanced = _force_size(structure, unknowns.spread(residual)) / (scale or 1.0)
            change = peak(step * reach) / (peak(moved * reach) or 1.0)
            progress = max(change, unbalanced)
            if (change < 1e-9 and unbalanced < 1e-13) or progress > 0.95 * previous:
                break
            previous = progress
        # Where the loads balance at every node by themselves, the displacements are rounding alone.
        stressed = _force_size(structure, actions - primary) + _force_size(structure, self._springs * moved)
        return moved, deformations, actions, scale, max(unbalanced, change * min(1e5 * stressed / (scale or 1.0), 1.0))

    def _locked_in_rounding(self, displacements: Floats, scale: float) -> float:
        """The relative error that equilibrium cannot show: self-stress from rounding in the deformations.

        It matters when a very stiff closed ring moves as a body. A misfit of the size of that rounding measures it.
        """
        structure = self.structure
        size = _ROUNDING * np.maximum(*(np.abs(u[structure.end] - u[structure.start]) for u in displacements.T[:2]))
        misfit = np.array([size, *[size / structure.length] * 3]).T
        bound = _force_size(structure, structure.end_actions(times(np.abs(self.members.stiffness), misfit)))
        if bound < 1e-8 * scale:
            return bound / scale
        misfit *= np.random.default_rng(0).normal(size=misfit.shape)
        primary, nothing = structure.end_actions(times(self.members.stiffness, misfit)), np.zeros(displacements.shape)
        return _force_size(structure, self._balance(nothing, nothing, primary)[2]) / scale


def _force_size(structure: Structure, forces: Floats) -> float:
    """For (items, 3) or (items, 6)."""
    sizes = np.abs(forces.T, order="C").max(axis=1, initial=0.0)
    sizes[2::3] /= structure.size
    return float(sizes.max())


def _resultant(loading: Loading, reactions: Floats) -> Floats:
    """ΣX, ΣY and ΣM over the structure's size, of the reactions and of the loads as they were given."""
    structure = loading.structure
    parts = [loading.as_points()]
    if loading.at_ends.any():
        ends = np.flatnonzero(loading.at_ends.any(axis=1))
        parts.append((np.repeat(ends, 2), np.tile([0, 1], len(ends)), loading.at_ends[ends].reshape(-1, 3)))
    if loading.gravity and structure.tapered.any():
        tapered = np.flatnonzero(structure.tapered)
        points, weights = np.polynomial.legendre.leggauss(48)
        t = np.tile((points + 1) / 2, (len(tapered), 1))
        volume = structure.sections_at(tapered, t).A * weights / 2 * structure.length[tapered, None]
        weight = (volume[:, :, None] * loading.weight_per_area(tapered)[:, None, :]).reshape(-1, 2)
        parts.append((np.repeat(tapered, len(points)), t.ravel(), np.pad(weight, ((0, 0), (0, 1)))))
    x, y = (column - column.mean() for column in structure.xy.T)
    fx, fy, mz = (loading.nodal + reactions).T
    total = np.array([fx.sum(), fy.sum(), mz.sum() + x @ fy - y @ fx])
    for member, t, force in parts:
        fx, fy, mz = turn(force, structure.cos[member], structure.sin[member]).T
        start, arm = structure.start[member], t * structure.length[member]
        total += [fx.sum(), fy.sum(), mz.sum() + x[start] @ fy - y[start] @ fx + arm @ force[:, 1]]
    return total / [1, 1, structure.size]
