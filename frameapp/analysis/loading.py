"""The loads of one case or combination as arrays, with member loads in local axes."""

import copy
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import chain, groupby
from typing import Any

import numpy as np
from msgspec.structs import astuple

from frameapp.analysis.arrays import Floats, Ints, Mask, add_up, turn
from frameapp.analysis.structure import Structure
from frameapp.errors import InvalidError
from frameapp.model.loads import (
    DisplacementLoad,
    LineLoad,
    Load,
    LoadCase,
    MisfitLoad,
    NodeLoad,
    PointLoad,
    TemperatureLoad,
)

GRAVITY = 9.81
#: Positions closer than this fraction of a member's length are the same point.
SAME_POINT = 1e-9

#: Gives a value for each member (rows,) and fraction (rows, points). A row's last point ends its piece.
Couples = Callable[[Ints, Floats], Floats]


class _Factored:
    """Loads of one type with their factors, read column by column."""

    def __init__(self) -> None:
        self._loads: list[Any] = []
        self._factors: list[float] = []

    def extend(self, loads: Iterable[Load], factor: float) -> None:
        self._loads += loads
        self._factors += [factor] * (len(self._loads) - len(self._factors))

    @cached_property
    def _fields(self) -> dict[str, tuple[Any, ...]]:
        columns = zip(*map(astuple, self._loads), strict=True)
        return dict(zip(self._loads[0].__struct_fields__, columns, strict=True))

    def each(self, name: str) -> tuple[Any, ...]:
        return self._fields[name] if self._loads else ()

    def numbers(self, name: str, number: dict[str, int]) -> Ints:
        return np.fromiter(map(number.__getitem__, self.each(name)), np.intp, len(self._loads))

    def columns(self, *names: str, pairs: bool = False) -> Floats:
        """(loads, names), factored. A field that holds a pair takes two columns."""
        count, width = len(self._loads), 1 + pairs
        values = chain.from_iterable(map(self.each, names))
        flat = np.fromiter(chain.from_iterable(values) if pairs else values, float, count * width * len(names))
        return (flat.reshape(len(names), count, width).mT.reshape(width * len(names), count) * self._factors).T

    def having(self, name: str, value: str) -> Mask:
        given = self.each(name)
        return np.array([one == value for one in given]) if value in given else np.zeros(len(given), dtype=bool)


class Loading:
    """Positions along members are fractions of the length. The case None has only the ``extra`` loads."""

    def __init__(self, structure: Structure, case: str | None, extra: Iterable[Load] = ()) -> None:
        self.structure = structure
        self.case = case or ""
        by_type: dict[type, _Factored] = defaultdict(_Factored)
        #: The acceleration that acts on the members' own mass, downwards.
        self.gravity = 0.0
        #: N times the slope of an imperfection, which adds to M' along the members.
        self.couples: Couples | None = None
        cases = structure.project.index.factored_cases(case) if case else []
        for load_case, factor in [*cases, (LoadCase("extra", tuple(extra)), 1.0)]:
            self.gravity += GRAVITY * factor * load_case.self_weight
            for kind, loads in groupby(load_case.loads, type):
                by_type[kind].extend(loads, factor)

        #: (nodes, 3): forces in global axes, and support movements in the supports' axes.
        self.nodal = self._on_nodes(by_type[NodeLoad], "fx", "fy", "mz")
        self.imposed = self._on_nodes(by_type[DisplacementLoad], "ux", "uy", "rz")
        self._read_points(by_type[PointLoad])
        self._read_lines(by_type[LineLoad])
        self._read_strains(by_type[TemperatureLoad], by_type[MisfitLoad])
        if self.gravity:
            self._add_weight()

    def _on_nodes(self, loads: _Factored, *names: str) -> Floats:
        nodes = loads.numbers("node", self.structure.node_number)
        return add_up(nodes, loads.columns(*names), len(self.structure.node_ids))

    def _members(self, loads: _Factored) -> Ints:
        return loads.numbers("member", self.structure.member_number)

    def _into_local(self, loads: _Factored, member: Ints) -> tuple[Floats, Floats]:
        """The cosine and sine that turn each load into its member's axes."""
        local = loads.having("axes", "local")
        return np.where(local, 1.0, self.structure.cos[member]), np.where(local, 0.0, -self.structure.sin[member])

    def _read_points(self, loads: _Factored) -> None:
        member, count = self._members(loads), len(self.structure.member_ids)
        t = np.array(loads.each("at"), dtype=float) / self.structure.length[member]
        force = turn(loads.columns("fx", "fy", "mz"), *self._into_local(loads, member))
        first, last = t <= 2 * SAME_POINT, t >= 1 - 2 * SAME_POINT
        #: (members, 6): point loads right at the ends. They act on the member's side of its joints.
        self.at_ends = np.hstack([add_up(member[end], force[end], count) for end in (first, last)])
        inside = ~(first | last)
        self.point_member, self.point_at, self.point_force = member[inside], t[inside], force[inside]

    def _read_lines(self, loads: _Factored) -> None:
        structure, member = self.structure, self._members(loads)
        span = np.array([loads.each("from_"), [np.inf if to is None else to for to in loads.each("to")]], dtype=float)
        q, (cos, sin) = loads.columns("qx", "qy", pairs=True), self._into_local(loads, member)
        if (projected := loads.having("axes", "projected")).any():
            q *= np.where(projected, np.abs([sin, sin, cos, cos]), 1.0).T
        self.line_member = member
        #: (lines, 2): from and to.
        self.line_span = np.clip(span / structure.length[member], 0, 1).T
        #: (lines, 2, 2): qx and qy per member length, at from and at to.
        self.line_load = np.stack([turn(q[:, i::2], cos, sin) for i in (0, 1)], axis=1)

    def _read_strains(self, temperatures: _Factored, misfits: _Factored) -> None:
        structure, count = self.structure, len(self.structure.member_ids)
        heated = self._members(temperatures)
        change = temperatures.columns("uniform", "difference")
        heated, change = heated[change.any(axis=1)], change[change.any(axis=1)]
        structure.require("alpha", heated, "its temperature load")
        #: (members,): free axial strain, and free curvature times the depth.
        self.strain, self.gradient = add_up(heated, structure.alpha[heated, None] * change, count).T
        self.strain += add_up(self._members(misfits), misfits.columns("length"), count)[:, 0] / structure.length
        if not len(bent := np.flatnonzero(self.gradient)):
            return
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
        start, end = self.line_span.T
        force = np.zeros((3, 3, len(start)))
        force[:2] = (weights * np.array([1 - points, points])).T @ self.line_load.T
        force *= (end - start) * self.structure.length[self.line_member]
        return (
            np.concatenate([self.point_member, *[self.line_member] * 3]),
            np.concatenate([self.point_at, *(start + (end - start) * points[:, None])]),
            np.concatenate([self.point_force.T, force.reshape(3, -1)], axis=1).T,
        )
