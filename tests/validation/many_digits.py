"""A reference in 50 digits, for frames whose stiffnesses are too uneven for floats.

It takes general sections, clamped supports, hinges at members' starts and constant axial forces.
"""

from collections import defaultdict

import mpmath as mp


@mp.workdps(50)
def factors_below(project, axial_forces, alpha):
    """The buckling factors below α, counted by Wittrick and Williams: members' own, and negative pivots."""
    index, numbers, K, count = project.index, {}, defaultdict(lambda: defaultdict(int)), 0
    held = {(support.node, i) for support in project.supports for i in range(3)}
    pairs = sorted(zip(project.members, axial_forces, strict=True), key=lambda pair: index.nodes[pair[0].start].y)
    for member, N in pairs:
        k, own = _member(index, member, mp.mpf(alpha) * float(N))
        places = [(node, i) for node in (member.start, member.end) for i in range(3)]
        if member.start_joint.moment == "free":
            places[2] = member.id
        free = [(i, numbers.setdefault(place, len(numbers))) for i, place in enumerate(places) if place not in held]
        count += own
        for i, row in free:
            for j, column in free:
                if column >= row:
                    K[row][column] += k[i, j]
    for i in range(len(numbers)):
        pivot = K[i].pop(i)
        count += pivot < 0
        for row, a in K[i].items():
            for column, b in K[i].items():
                if column >= row:
                    K[row][column] -= a * b / pivot
    return count


def _member(index, member, N):
    """The global stiffness, and how many buckling loads of the clamped member N has passed."""
    a, b, section = index.nodes[member.start], index.nodes[member.end], index.sections[member.section]
    dx, dy, E = mp.mpf(b.x) - a.x, mp.mpf(b.y) - a.y, mp.mpf(index.materials[member.material].E)
    L, EI = mp.hypot(dx, dy), E * section.Iy
    near, far, passed = 4, 2, 0
    if abs(N * L**2 / EI) > 1e-9:
        e = mp.sqrt(mp.mpc(-N * L**2 / EI))
        divisor = 2 - 2 * mp.cos(e) - e * mp.sin(e)
        near, far = (e * (mp.sin(e) - e * mp.cos(e)) / divisor).real, (e * (e - mp.sin(e)) / divisor).real
        if waves := int(e.real / (2 * mp.pi)):
            passed = 2 * waves - (0 < mp.tan(e.real / 2) < e.real / 2)
    chord = [dy / L**2, -dx / L**2, 0, -dy / L**2, dx / L**2, 0]
    turns = [[(i == end) - value for i, value in enumerate(chord)] for end in (2, 5)]
    B = mp.matrix([[-dx / L, -dy / L, 0, dx / L, dy / L, 0], *turns, chord])
    k = mp.diag([E * section.A / L, near * EI / L, near * EI / L, N * L])
    k[1, 2] = k[2, 1] = far * EI / L
    return B.T * k * B, passed
