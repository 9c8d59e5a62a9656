"""Runs: members that continue each other in a straight line, and are therefore checked as one."""

from dataclasses import dataclass

import numpy as np

from frameapp.analysis.arrays import Floats, Ints, Mask
from frameapp.analysis.mechanisms import free_motion
from frameapp.analysis.structure import Structure
from frameapp.model.records import Design, Ends, Member

_STRAIGHT = 2e-3
_UPRIGHT = np.cos(np.radians(15))


@dataclass(frozen=True, eq=False)
class Run:
    """x runs from ``start`` to ``end``. ``signs`` is −1 for the members that were drawn the other way."""

    numbers: Ints
    signs: Ints
    members: tuple[Member, ...]
    #: (members + 1,): x at each member's first point along the run, and at the end.
    stops: Floats
    start: int
    end: int
    is_column: bool

    @property
    def length(self) -> float:
        return float(self.stops[-1])

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(member.id for member in self.members)

    @property
    def designs(self) -> list[Design]:
        return [member.design or Design() for member in self.members]

    def ends(self, what: str) -> tuple[str, str]:
        """The conditions at the run's two ends, for "bending_y", "bending_z" or "torsion"."""
        first, last = (getattr(self.designs[i].ends or Ends(), what)[:: self.signs[i]] for i in (0, -1))
        return first[0], last[1]

    @property
    def end_moments(self) -> tuple[Ints, Ints]:
        """The rows and columns of ``Structure.joints`` that hold the moments at the run's two ends."""
        return self.numbers[[0, -1]], np.array([2 if self.signs[0] > 0 else 5, 5 if self.signs[-1] > 0 else 2])

    def position(self, part: int, distance: float) -> float:
        """x for a distance from the start of one of its members."""
        return float(self.stops[part] + distance if self.signs[part] > 0 else self.stops[part + 1] - distance)

    @property
    def restraints(self) -> list[float]:
        return sorted(self.position(i, x) for i, design in enumerate(self.designs) for x in design.restraints)

    def place(self, x: Floats) -> tuple[Ints, Floats]:
        """For positions along the run: which of its members, and the fraction of that member."""
        part = np.clip(np.searchsorted(self.stops, x, side="right") - 1, 0, len(self.numbers) - 1)
        s = np.clip((x - self.stops[part]) / np.diff(self.stops)[part], 0, 1)
        return part, np.where(self.signs[part] > 0, s, 1 - s)


def find_runs(structure: Structure) -> list[Run]:
    """A run ends at a release, a kink, a support that holds it sideways, or a member that leads to a support."""
    meeting: list[list[tuple[int, int]]] = [[] for _ in structure.node_ids]
    for i, pair in enumerate(zip(structure.start, structure.end, strict=True)):
        for side, node in enumerate(pair):
            meeting[node].append((i, side))
    dangling, onward = _dangling(structure, meeting), {}
    for node, ends in enumerate(meeting):
        carrying = [end for end in ends if not dangling[end[0]]]
        for k, one in enumerate(ends):
            for other in ends[:k]:
                alone = all(end in (one, other) for end in carrying)
                if alone and one not in onward and other not in onward and _continues(structure, node, one, other):
                    onward[one], onward[other] = other, one

    runs, done = [], set()
    for first in range(len(structure.length)):
        if first in done:
            continue
        entry, seen = (first, 0), {first}
        while entry in onward and onward[entry][0] not in seen:
            entry = onward[entry][0], 1 - onward[entry][1]
            seen.add(entry[0])
        chain = [entry]
        while (following := onward.get((chain[-1][0], 1 - chain[-1][1]))) and following != entry:
            chain.append(following)
        numbers, sides = np.array(chain).T
        done.update(numbers.tolist())
        nodes = np.stack([structure.start[numbers], structure.end[numbers]])
        members = tuple(structure.project.members[i] for i in numbers)
        stops, upright = np.append(0, np.cumsum(structure.length[numbers])), abs(structure.sin[first]) >= _UPRIGHT
        runs.append(
            Run(numbers, 1 - 2 * sides, members, stops, nodes[sides[0], 0], nodes[1 - sides[-1], -1], bool(upright))
        )
    return runs


def _dangling(structure: Structure, meeting: list[list[tuple[int, int]]]) -> Mask:
    """Brackets and overhangs: members that lead to no support, and so brace nothing."""
    dangling, degree = np.zeros(len(structure.length), dtype=bool), [len(ends) for ends in meeting]
    tips = [node for node, count in enumerate(degree) if count == 1]
    while tips:
        node = tips.pop()
        for member, side in meeting[node] if not structure.supports[node].any() else ():
            if not dangling[member]:
                dangling[member] = True
                other = (structure.end, structure.start)[side][member]
                degree[other] -= 1
                tips += [other] * (degree[other] == 1)
    return dangling


def _continues(structure: Structure, node: int, one: tuple[int, int], other: tuple[int, int]) -> bool:
    away = [complex(structure.cos[i], structure.sin[i]) * (1 - 2 * side) for i, side in (one, other)]
    rigid = all(np.isinf(structure.joints[i, 3 * side : 3 * side + 3]).all() for i, side in (one, other))
    local = away[0] / complex(structure.support_cos[node], structure.support_sin[node])
    held = (structure.supports[node, :2] > 0) & (np.abs([local.imag, local.real]) > 1e-6)
    return rigid and abs(away[0] + away[1]) < _STRAIGHT and not held.any()


def can_sway(structure: Structure, runs: list[Run]) -> Mask:
    """The runs whose ends could move apart sideways if all runs were hinged: no bracing holds them."""
    joints, supports = np.full(structure.joints.shape, np.inf), np.where(np.isinf(structure.supports), np.inf, 0.0)
    supports[:, 2] = 0
    slides = np.zeros(len(runs), dtype=bool)
    for i, run in enumerate(runs):
        joints[run.end_moments] = 0
        slides[i] = np.isfinite(structure.joints[run.numbers][:, [1, 4]]).any()
    motion = free_motion(structure.restrained(joints, supports))
    if motion is None:
        return slides
    across = [(motion[run.end, :2] - motion[run.start, :2]) @ structure.normals(run.numbers[0]) for run in runs]
    return slides | (np.abs(across) > 1e-6)
