import contextlib
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from frameapp.errors import InvalidError
from frameapp.units.parsing import parse_point, parse_quantity
from frameapp.units.systems import SYSTEMS, Units

POINT, COMMA, US = Units(), Units(decimal=","), Units("kip-ft")


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("2,5", "length", 2.5),
        ("2500 mm", "length", 2.5),
        ("12'6\"", "length", 3.81),
        ("12’-6”", "length", 3.81),
        ("-12' 6 1/2\"", "length", -3.8227),
        ("12'11/16\"", "length", 12 * 0.3048 + 11 / 16 * 0.0254),
        ('6 1/2"', "length", 0.1651),
        ('3/4"', "length", 0.01905),
        ("12 ft 6 in", "length", 3.81),
        ("3*1.2", "length", 3.6),
        ("=(2 + 1) * 50cm - 0.25", "length", 1.25),
        ("1 m + 200mm/2", "length", 1.1),
        ("−1 250,5", "length", -1250.5),
        ("1.250,5", "length", 1250.5),
        ("1,250,000", "length", 1.25e6),
        ("0,250", "length", 0.25),
        ("1.250e3", "length", 1250),
        ("15", "line", 15e3),
        ("2 kip/ft", "line", 2 * 4448.2216152605 / 0.3048),
        ("5 kN·m", "moment", 5e3),
        ("5 KNM", "moment", 5e3),
        ("3.001e-4 m^4", "inertia", 3.001e-4),
        ("8356 cm4", "inertia", 8.356e-5),
        ("210000 N/mm²", "elasticity", 210e9),
        ("29000 ksi", "elasticity", 199.947961501882e9),
        ("18 °F", "temperature", 10),
        ("1°", "rotation", math.pi / 180),
    ],
)
def test_what_people_type(text, kind, expected):
    assert parse_quantity(text, kind, POINT) == pytest.approx(expected, rel=1e-13)
    assert parse_quantity(text, kind, COMMA) == pytest.approx(expected, rel=1e-13)


def test_an_ambiguous_separator_follows_the_locale():
    assert [parse_quantity(text, "length", units) for text in ("1,250", "1.250") for units in (POINT, COMMA)] == [
        1250,
        1.25,
        1.25,
        1250,
    ]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "abc",
        "5 kN",
        "1..2",
        "1,2,3",
        "(1",
        "1/0",
        "1e999",
        "nan",
        "2 m * 3 m",
        "2**9",
        "1 2",
        "__import__('os')",
        "9" * 200,
    ],
)
def test_what_is_not_a_length(text):
    with pytest.raises(InvalidError):
        parse_quantity(text, "length", POINT)


@given(st.text("0123456789.,+-*/()e '\"mftin@<;²½", max_size=40) | st.text(max_size=20))
def test_any_text_gives_a_finite_number_or_a_clear_error(text):
    with contextlib.suppress(InvalidError):
        assert math.isfinite(parse_quantity(text, "length", US))
    with contextlib.suppress(InvalidError):
        assert len(parse_point(text, US, (0, 0), (1, 1))) == 2


@given(
    st.floats(-1e9, 1e9, allow_subnormal=False),
    st.sampled_from(SYSTEMS),
    st.sampled_from(".,"),
    st.sampled_from(["length", "moment", "inertia"]),
)
def test_what_a_field_shows_reads_back(value, system, decimal, kind):
    units = Units(system, decimal)
    assert parse_quantity(units.exact(value, kind), kind, units) == pytest.approx(value, rel=1e-9)


@pytest.mark.parametrize(
    ("value", "beside", "text"),
    [
        (113591.5, 0, "113.6"),
        (-22718, 2080e3, "−22.7"),
        (1e-9, 1e3, "0"),
        (2080e3, 0, "2080"),
        (0.01234, 0, "1.234e−5"),
    ],
)
def test_rounding_for_reading(value, beside, text):
    assert POINT.number(value, "force", beside) == text
