"""The loads of one case or combination as arrays, with member loads in local axes."""

import copy
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from frameapp.analysis.arrays import Floats, Ints, Mask, add_up, turn
from frameapp.analysis.structure import Structure
from frameapp.errors import InvalidError
from frameapp.model.loads import DisplacementLoad, LineLoad, Load, MisfitLoad, NodeLoad, PointLoad, TemperatureLoad

GRAVITY = 9.81
#: Positions closer than this fraction of a member's length are the same point.
SAME_POINT = 1e-9

#: Gives a value for each member (rows,) and fraction (rows, points). A row's last point ends its piece.
Couples = Callable[[Ints, Floats], Floats]
_Factored = list[tuple[Any, float]]


class Loading:
    """Positions along members are fractions of the length. The case None has only the ``extra`` loads."""

    def __init__(self, structure: Structure, case: str | None, extra: Iterable[Load] = ()) -> None:
        self.structure = structure
        self.case = case or ""
        by_type: dict[type, _Factored] = defaultdict(list)
        #: The acceleration that acts on the members' own mass, downwards.
        self.gravity = 0.0
        #: N times the slope of an imperfection, which adds to M' along the members.
        self.couples: Couples | None = None
        for load_case, factor in structure.project.index.factored_cases(case) if case else ():
            self.gravity += GRAVITY * factor * load_case.self_weight
            for load in load_case.loads:
                by_type[type(load)].append((load, factor))

        for load in extra:
            by_type[type(load)].append((load, 1.0))

        #: (nodes, 3): forces in global axes, and support movements in the supports' axes.
        self.nodal = self._on_nodes(by_type[NodeLoad], "fx", "fy", "mz")
        self.imposed = self._on_nodes(by_type[DisplacementLoad], "ux", "uy", "rz")
        self._read_points(by_type[PointLoad])
        self._read_lines(by_type[LineLoad])
        self._read_strains(by_type[TemperatureLoad], by_type[MisfitLoad])
        if self.gravity:
            self._add_weight()

    def _on_nodes(self, loads: _Factored, *names: str) -> Floats:
        nodes = np.array([self.structure.node_number[load.node] for load, _ in loads], dtype=np.intp)
        return add_up(nodes, _columns(loads, *names), len(self.structure.node_ids))

    def _members(self, loads: _Factored) -> Ints:
        return np.array([self.structure.member_number[load.member] for load, _ in loads], dtype=np.intp)

    def _to_local(self, loads: _Factored, member: Ints, vectors: Floats) -> Floats:
        local = np.array([load.axes == "local" for load, _ in loads], dtype=bool)
        return np.where(local[:, None], vectors, turn(vectors, self.structure.cos[member], -self.structure.sin[member]))

    def _read_points(self, loads: _Factored) -> None:
        member, count = self._members(loads), len(self.structure.member_ids)
        t = np.array([load.at for load, _ in loads], dtype=float) / self.structure.length[member]
        force = self._to_local(loads, member, _columns(loads, "fx", "fy", "mz"))
        first, last = t <= 2 * SAME_POINT, t >= 1 - 2 * SAME_POINT
        #: (members, 6): point loads right at the ends. They act on the member's side of its joints.
        self.at_ends = np.hstack([add_up(member[end], force[end], count) for end in (first, last)])
        inside = ~(first | last)
        self.point_member, self.point_at, self.point_force = member[inside], t[inside], force[inside]

    def _read_lines(self, loads: _Factored) -> None:
        structure, member = self.structure, self._members(loads)
        span = np.array([(load.from_, np.inf if load.to is None else load.to) for load, _ in loads], dtype=float)
        q = np.array([(*load.qx, *load.qy, factor) for load, factor in loads], dtype=float).reshape(-1, 5)
        projected = np.array([load.axes == "projected" for load, _ in loads], dtype=bool)
        share = np.where(projected[:, None], np.abs(np.stack([structure.sin, structure.cos], axis=1)[member]), 1.0)
        self.line_member = member
        #: (lines, 2): from and to.
        self.line_span = np.clip(span.reshape(-1, 2) / structure.length[member, None], 0, 1)
        #: (lines, 2, 2): qx and qy per member length, at from and at to.
        self.line_load = np.stack(
            [self._to_local(loads, member, q[:, [i, i + 2]] * share * q[:, 4:]) for i in (0, 1)], axis=1
        )

    def _read_strains(self, temperatures: _Factored, misfits: _Factored) -> None:
        structure, count = self.structure, len(self.structure.member_ids)
        heated = self._members(temperatures)
        change = _columns(temperatures, "uniform", "difference")
        heated, change = heated[change.any(axis=1)], change[change.any(axis=1)]
        structure.require("alpha", heated, "its temperature load")
        #: (members,): free axial strain, and free curvature times the depth.
        self.strain, self.gradient = add_up(heated, structure.alpha[heated, None] * change, count).T
        self.strain += add_up(self._members(misfits), _columns(misfits, "length"), count)[:, 0] / structure.length
        bent = np.flatnonzero(self.gradient)
        for i in bent[np.isnan(structure.sections_at(bent, np.zeros((len(bent), 1))).h[:, 0])]:
            member = structure.project.members[i]
            name = next(s.id for s in structure.project.index.taper(member) if s and getattr(s, "h", 0) is None)
            raise InvalidError(
                f"Section '{name}' has no depth 'h', which member '{member.id}' needs for its temperature difference.",
                members=[member.id],
            )

    def _add_weight(self) -> None:
        """A prismatic member's weight is one more line load. A taper's is left to those who follow its area."""
        structure = self.structure
        structure.require("density", np.arange(len(structure.member_ids)), "its self-weight")
        member = np.flatnonzero(~structure.tapered)
        q = self.weight_per_area(member) * structure.section.A[member, None]
        self.line_member = np.concatenate([self.line_member, member])
        self.line_span = np.concatenate([self.line_span, np.tile([0.0, 1.0], (len(member), 1))])
        self.line_load = np.concatenate([self.line_load, np.stack([q, q], axis=1)])

    def weight_per_area(self, members: Ints) -> Floats:
        """(members, 2): local qx and qy of the self-weight for a unit of section area."""
        structure = self.structure
        down = -np.stack([structure.sin[members], structure.cos[members]], axis=1)
        return self.gravity * structure.density[members, None] * down

    def scaled(self, factor: float) -> "Loading":
        """The positions stay, also where nothing is left of the loads."""
        scaled = copy.copy(self)
        for name in ("gravity", "nodal", "imposed", "at_ends", "point_force", "line_load", "strain", "gradient"):
            setattr(scaled, name, factor * getattr(self, name))
        return scaled

    def horizontal(self) -> "Loading":
        """The components of the forces along global X, and nothing else."""
        structure, part = self.structure, self.scaled(0)
        X = np.stack([structure.cos, -structure.sin], axis=1)  # in local axes

        def along(axis: Floats, forces: Floats) -> Floats:
            return axis * (axis * forces).sum(axis=-1, keepdims=True)

        part.nodal[:, 0] = self.nodal[:, 0]
        part.point_force[:, :2] = along(X[self.point_member], self.point_force[:, :2])
        part.line_load = along(X[self.line_member, None], self.line_load)
        for end in (slice(0, 2), slice(3, 5)):
            part.at_ends[:, end] = along(X, self.at_ends[:, end])
        return part

    def with_couples(self, couples: Couples) -> "Loading":
        changed = copy.copy(self)
        changed.couples = couples
        return changed

    def loaded_inside(self) -> Mask:
        """The members that carry a force or a curvature between their ends."""
        loaded = (self.gradient != 0) | bool(self.gravity or self.couples)
        loaded[self.point_member] = loaded[self.line_member] = True
        return loaded

    def as_points(self) -> tuple[Ints, Floats, Floats]:
        """Point loads inside members, and line loads as three Gauss points each: member, position, local force.

        They do the same work as the loads themselves on any displacement up to the fourth degree.
        """
        points, weights = (0.5 + np.sqrt(0.15) * np.array([-1, 0, 1])), np.array([5, 8, 5]) / 18
        width = self.line_span[:, 1:] - self.line_span[:, :1]
        q = np.stack([1 - points, points], axis=1) @ self.line_load
        force = np.zeros((len(q), 3, 3))
        force[:, :, :2] = q * (width * self.structure.length[self.line_member, None] * weights)[:, :, None]
        return (
            np.concatenate([self.point_member, np.repeat(self.line_member, 3)]),
            np.concatenate([self.point_at, (self.line_span[:, :1] + width * points).ravel()]),
            np.concatenate([self.point_force, force.reshape(-1, 3)]),
        )


def _columns(loads: _Factored, *names: str) -> Floats:
    return np.array([[getattr(load, name) * factor for load, factor in loads] for name in names], dtype=float).T
