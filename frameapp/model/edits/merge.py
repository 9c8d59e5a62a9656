"""Making one of several nodes, or of several members in a line. What would change results is refused."""

import math
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np
from msgspec.structs import replace

from frameapp.errors import InvalidError
from frameapp.model.edits.connect import join_touching
from frameapp.model.edits.names import fresh
from frameapp.model.edits.records import map_loads, move_nodes, only, put, redirect, with_positions
from frameapp.model.edits.split import keep_section, section_at
from frameapp.model.edits.transform import reverse_members, translate
from frameapp.model.geometry import TOUCHING, tidy
from frameapp.model.loads import LineLoad, Load, LoadOnMember, NodeLoad, PointLoad, TemperatureLoad
from frameapp.model.project import Project
from frameapp.model.records import RIGID, Design, Member, Support, Welds
from frameapp.model.shapes import dimensions


def merge_nodes(project: Project, into: Mapping[str, str]) -> Project:
    """Move each key node onto its value node, which takes over its members, support and loads."""
    index = project.index
    for member in project.members:
        if into.get(member.start, member.start) == into.get(member.end, member.end):
            raise InvalidError(
                f"Nodes {member.start} and {member.end} cannot merge, as member {member.id} runs between them. "
                "Delete it first.",
                members=[member.id],
            )
    project = move_nodes(project, {old: (index.nodes[new].x, index.nodes[new].y) for old, new in into.items()})
    project = redirect(project, "nodes", into)
    supports: dict[str, Support] = {}
    for support in project.supports:
        supports[support.node] = _both(supports[support.node], support) if support.node in supports else support
    return replace(
        project, nodes=tuple(n for n in project.nodes if n.id not in into), supports=tuple(supports.values())
    )


def merge_close_nodes(project: Project, nodes: Collection[str], gap: float = TOUCHING) -> Project:
    """Merge each of these nodes that is within the gap of another. One that is not among them stays in place."""
    geometry, into = project.index.geometry, dict[str, str]()
    order = sorted(geometry.close_pairs(gap), key=lambda pair: all(geometry.node_ids[i] in nodes for i in pair))
    targets = set()
    for pair in order:
        keep, drop = sorted((geometry.node_ids[i] for i in pair), key=lambda name: name in nodes)
        if drop in nodes and drop not in into and drop not in targets:
            into[drop] = into.get(keep, keep)
            targets.add(into[drop])
    return merge_nodes(project, into) if into else project


def rejoin(project: Project, moved: Collection[str]) -> Project:
    """After a move, join the moved nodes to the nodes and members that they have landed on."""
    project = merge_close_nodes(project, moved)
    return join_touching(project, moved, ())


def move_and_join(project: Project, nodes: Collection[str], dx: float, dy: float) -> Project:
    return rejoin(translate(project, nodes, dx, dy), nodes) if dx or dy else project


def _both(a: Support, b: Support) -> Support:
    if a.angle_deg != b.angle_deg:
        raise InvalidError(f"The supports that would meet at node {a.node} have different angles.", nodes=[a.node])

    def together(one: Any, other: Any) -> Any:
        if "fixed" in (one, other):
            return "fixed"
        return other if one == "free" else one if other == "free" else one + other

    return replace(a, ux=together(a.ux, b.ux), uy=together(a.uy, b.uy), rz=together(a.rz, b.rz))


def merge_members(project: Project, members: Iterable[str]) -> Project:
    """Join every two of these members that continue each other in a straight line."""
    chosen, merged, refusal = set(members), False, None
    for node in [node.id for node in project.nodes]:
        meeting = [member for member in project.members if node in (member.start, member.end)]
        if sum(member.id in chosen for member in meeting) < 2:
            continue
        try:
            project, name = _join_at(project, node, meeting)
        except InvalidError as error:
            refusal = refusal or InvalidError(f"The members cannot merge at node {node}: {error}.", nodes=[node])
        else:
            chosen, merged = chosen | {name}, True
    if not merged:
        raise refusal or InvalidError("Select members that meet at a node.")
    return project


def _join_at(project: Project, node: str, meeting: list[Member]) -> tuple[Project, str]:
    if len(meeting) > 2:
        raise InvalidError("another member ends there")
    if node in project.index.supports:
        raise InvalidError("it has a support")
    first, second = sorted(meeting, key=lambda member: member.end != node)
    project = reverse_members(project, [first.id] * (first.end != node) + [second.id] * (second.start != node))
    index = project.index
    first, second = index.members[first.id], index.members[second.id]
    a, b = index.length(first), index.length(second)
    start, middle, end = (complex(index.nodes[n].x, index.nodes[n].y) for n in (first.start, node, second.end))
    if abs(np.angle((end - middle) / (middle - start))) * min(a, b) > TOUCHING:
        raise InvalidError("they are not in a straight line")
    if (first.end_joint, second.start_joint) != (RIGID, RIGID):
        raise InvalidError("it has a hinge or a release")
    welds = first.welds or Welds(), second.welds or Welds()
    designs = first.design or Design(), second.design or Design()
    alike = replace(designs[0], restraints=()) == replace(designs[1], restraints=())
    if not alike or (first.material, welds[0].longitudinal) != (second.material, welds[1].longitudinal):
        raise InvalidError("their materials or design data differ")
    for case in project.load_cases:
        heat = [
            sum(
                complex(x.uniform, x.difference) for x in case.loads if isinstance(x, TemperatureLoad) and x.member == m
            )
            for m in (first.id, second.id)
        ]
        if abs(heat[0] - heat[1]) > 1e-9:
            raise InvalidError(f"their temperatures differ in load case {case.id}")

    name = fresh(f"{first.start}-{second.end}", index.members)
    joined, later = (
        replace(first, id=name, end=second.end, end_joint=second.end_joint),
        with_positions(second, lambda places: (a + x for x in places)),
    )
    if later.welds:
        joined = replace(joined, welds=replace(welds[0], transverse=welds[0].transverse + later.welds.transverse))
    if later.design:
        joined = replace(joined, design=replace(designs[0], restraints=designs[0].restraints + later.design.restraints))
    project, joined = _with_one_taper(project, joined, first, second)

    def moved(load: Load) -> list[Load]:
        if isinstance(load, NodeLoad) and load.node == node:
            return [PointLoad(name, tidy(a), load.fx, load.fy, load.mz)]
        if not isinstance(load, LoadOnMember) or load.member not in (first.id, second.id):
            return [load]
        offset = a if load.member == second.id else 0.0
        if isinstance(load, PointLoad):
            return [replace(load, member=name, at=tidy(load.at + offset))]
        if isinstance(load, LineLoad):
            to = tidy(load.to + offset) if load.to is not None else None if offset else tidy(a)
            return [replace(load, member=name, from_=tidy(load.from_ + offset), to=to)]
        return [] if isinstance(load, TemperatureLoad) and offset else [replace(load, member=name)]

    project = map_loads(put(project, "members", [joined]), moved)
    project = replace(
        project, load_cases=tuple(replace(c, loads=_healed(c.loads, name, a + b)) for c in project.load_cases)
    )
    return only(project, index.nodes.keys() - {node}, project.index.members.keys() - {first.id, second.id}), name


def _with_one_taper(project: Project, joined: Member, first: Member, second: Member) -> tuple[Project, Member]:
    if not first.tapered and not second.tapered and first.section == second.section:
        return project, joined
    a, b = project.index.length(first), project.index.length(second)
    samples = [(first, t, t * a / (a + b)) for t in (0.5, 1.0)] + [
        (second, t, (a + t * b) / (a + b)) for t in (0.0, 0.5)
    ]
    linear = replace(joined, section_end=second.section_end or second.section, section_mid=None)
    sections = dict(project.index.sections)
    halfway = section_at(project, *((first, (a + b) / (2 * a)) if a >= b else (second, (b - a) / (2 * b))))
    curved = replace(linear, section_mid=keep_section(sections, halfway, f"{joined.section} at 0.5"))
    if type(sections[first.section]) is type(sections[second.section]):
        for candidate, member in ((project, linear), (replace(project, sections=tuple(sections.values())), curved)):
            if all(_alike(candidate, part, t, member, along) for part, t, along in samples):
                return candidate, member
    raise InvalidError("their sections do not make one section or one taper")


def _alike(project: Project, part: Member, t: float, whole: Member, along: float) -> bool:
    try:
        pairs = zip(*(dimensions(section_at(project, *at)).values() for at in ((part, t), (whole, along))), strict=True)
        return all(x is y if x is None or y is None else np.allclose(x, y, rtol=1e-9, atol=0) for x, y in pairs)
    except ValueError:  # different numbers of plates
        return False


def _healed(loads: tuple[Load, ...], member: str, length: float) -> tuple[Load, ...]:
    """Make one of two line loads on the member where the second simply continues the first."""
    healed: list[Load] = []
    for load in loads:
        for i, earlier in enumerate(healed if isinstance(load, LineLoad) and load.member == member else ()):
            if isinstance(earlier, LineLoad) and isinstance(load, LineLoad) and _continues(earlier, load, length):
                healed[i] = replace(earlier, to=load.to, qx=(earlier.qx[0], load.qx[1]), qy=(earlier.qy[0], load.qy[1]))
                break
        else:
            healed.append(load)
    return tuple(healed)


def _continues(first: LineLoad, second: LineLoad, length: float) -> bool:
    if (first.member, first.axes) != (second.member, second.axes) or not math.isclose(first.to or -1, second.from_):
        return False
    share = (second.from_ - first.from_) / ((second.to or length) - first.from_)
    return all(
        np.allclose([p[1], q[0]], p[0] + share * (q[1] - p[0]), rtol=1e-10, atol=1e-9)
        for p, q in ((first.qx, second.qx), (first.qy, second.qy))
    )
