"""Random frames that mix every feature, against an independent solver."""

import numpy as np
import pytest

import frameapp as fa
from tests.frames import random_frame
from tests.validation.shooting import Shooting


@pytest.mark.parametrize("analysis", ["linear", "second-order"])
@pytest.mark.parametrize("seed", range(8))
def test_static_results(seed, analysis):
    project = random_frame(seed)
    result, other = fa.solve(project, analysis), Shooting(project)
    if analysis == "linear":
        other.solve()
    else:
        # The other solver takes our axial forces and must give them back, with all else.
        axial = result.end_forces[:, 0].copy()
        for i, bar in enumerate(other.bars):
            at_start = [load for load in bar.loads if getattr(load, "at", None) == 0]
            axial[i] += sum(bar.local(load, np.array([load.fx, load.fy, 0]))[0] for load in at_start)
        other.solve(axial)
    force, movement = np.abs(result.end_forces).max(), np.abs(other.displacements).max()
    assert result.reactions == pytest.approx(other.reactions, abs=1e-8 * force)
    assert np.nan_to_num(result.displacements) == pytest.approx(other.displacements, abs=1e-8 * movement)
    for i, bar in enumerate(other.bars):
        ours = result.at(bar.member.id, 0.618 * bar.length)
        for name, expected in other.at(i, 0.618 * bar.length).items():
            assert ours[name] == pytest.approx(expected, abs=1e-8 * (force if name in "NVM" else movement)), name


@pytest.mark.parametrize("seed", range(6))
def test_buckling_factors_are_the_first_roots_of_the_determinant(seed):
    project = random_frame(seed)
    other = Shooting(project)
    axial = other.solve()
    sign = other.determinant_sign(axial, 0)
    for factor in fa.solve(project, "buckling", modes=3).factors:
        assert other.determinant_sign(axial, factor * (1 - 1e-7)) == sign
        sign = -sign
        assert other.determinant_sign(axial, factor * (1 + 1e-7)) == sign
