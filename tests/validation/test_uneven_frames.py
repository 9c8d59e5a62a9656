"""Members from 1 mm to 1 km, with sections up to 1e9 times stiffer than others: right answers, or a warning."""

import random

import numpy as np
import pytest
from msgspec.structs import replace

import frameapp as fa
from tests.frames import grid
from tests.validation.many_digits import factors_below


def uneven(seed):
    rng = random.Random(seed)
    counts = rng.choice([(1, 1), (2, 2), (3, 4)])
    x, y = (
        np.cumsum([0, *(10 ** rng.uniform(-3, 3) if rng.random() < 0.4 else 5 for _ in range(count))]).tolist()
        for count in counts
    )
    sections = [
        fa.GeneralSection(f"s{i}", *(size * 10 ** rng.uniform(0, 9 * bool(i)) for size in (0.01, 1e-4)))
        for i in range(3)
    ]
    project = grid(*counts)
    return replace(
        project,
        sections=sections,
        nodes=[replace(node, x=x[round(node.x / 6)], y=y[round(node.y / 3.5)]) for node in project.nodes],
        members=[
            replace(m, section=rng.choice(sections).id, start_joint=fa.HINGE if rng.random() < 0.1 else fa.Joint())
            for m in project.members
        ],
    )


def outcome(seed):
    project = uneven(seed)
    try:
        result, first_order = fa.solve(project, "buckling"), fa.solve(project)
    except fa.FrameError as error:
        assert "Accuracy was lost" in str(error) or error.kind == "mechanism"
        return "refused"
    if any("Accuracy was lost" in warning for warning in result.warnings):
        return "warned"
    N = first_order.end_forces[:, 0] * (np.abs(first_order.end_forces[:, 0]) > first_order.noise)
    right = all(
        factors_below(project, N, factor * (1 - 1e-5)) <= i < factors_below(project, N, factor * (1 + 1e-5))
        for i, factor in enumerate(result.factors)
    )
    return "right" if right else "wrong"


def test_most_buckling_factors_are_right_and_none_is_wrong_without_a_warning():
    outcomes = [outcome(seed) for seed in range(30)]
    assert "wrong" not in outcomes and outcomes.count("right") >= 20


@pytest.mark.parametrize("seed", [54, 135, 142, 492, 619, 659])
def test_frames_whose_factors_rounding_spoils_are_warned_of(seed):
    assert outcome(seed) != "wrong"


def second_order_outcome(seed):
    project = uneven(seed)
    try:
        result = fa.solve(project, "second-order")
    except fa.FrameError as error:
        return error.kind
    if any("Accuracy was lost" in warning for warning in result.warnings):
        return "warned"
    return "wrong" if factors_below(project, result.end_forces[:, 0], 1) else "stable"


def test_second_order_answers_only_for_stable_frames():
    outcomes = [second_order_outcome(seed) for seed in range(30)]
    assert "wrong" not in outcomes and outcomes.count("stable") >= 15
