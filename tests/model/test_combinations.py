import pytest
from msgspec.structs import replace

import frameapp as fa

CASES = [
    fa.LoadCase("G", category="permanent"),
    fa.LoadCase("Q", category="imposed-B"),
    fa.LoadCase("W", category="wind"),
]


def generated(state, cases=CASES):
    return [
        c.factors for c in fa.generate_combinations(fa.Project(load_cases=cases)).combinations if c.limit_state == state
    ]


def test_ultimate_combinations_follow_expression_6_10():
    variable = [{}, {"Q": 1.5}, {"W": 1.5}, {"Q": 1.5, "W": 0.9}, {"Q": 1.05, "W": 1.5}]
    assert generated("ultimate") == [{"G": gamma, **part} for part in variable for gamma in (1.35, 1.0)]


def test_serviceability_combinations():
    assert generated("characteristic")[-2:] == [{"G": 1, "Q": 1, "W": 0.6}, {"G": 1, "Q": 0.7, "W": 1}]
    assert generated("frequent") == [{"G": 1}, {"G": 1, "Q": 0.5}, {"G": 1, "W": 0.2}, {"G": 1, "Q": 0.3, "W": 0.2}]
    assert generated("quasi-permanent") == [{"G": 1}, {"G": 1, "Q": 0.3}]


def test_cases_of_one_group_never_meet_and_psi_can_be_set():
    winds = [fa.LoadCase(name, category="wind", group="wind", psi=(0.8, 0, 0)) for name in ("left", "right")]
    factors = generated("ultimate", [CASES[1], *winds])
    assert {"Q": 1.5, "right": 1.2} in factors and not any({"left", "right"} <= f.keys() for f in factors)


def test_imposed_roof_loads_do_not_act_with_snow_or_wind():
    factors = generated("ultimate", [fa.LoadCase("roof", category="imposed-H"), CASES[2]])
    assert factors == [{"roof": 1.5}, {"W": 1.5}]


def test_generating_again_replaces_only_generated_combinations():
    own = fa.Combination("ULS1", {"G": 2})
    once = fa.generate_combinations(fa.Project(load_cases=CASES, combinations=[own]))
    assert once.combinations[0] == own and fa.generate_combinations(once) == once


def test_too_many_are_refused():
    with pytest.raises(fa.InvalidError, match="group"):
        generated("ultimate", [replace(CASES[1], id=f"Q{i}") for i in range(40)])
