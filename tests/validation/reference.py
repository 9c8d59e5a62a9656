"""The reference cases: each NAME.frame has its runs, with their source and expected values, in NAME.json."""

import contextlib
import io
import json
from pathlib import Path
from typing import NamedTuple

from frameapp.cli.main import main

CASES = Path(__file__).parent / "cases"
RUNS = [
    (path.with_suffix(".frame"), run)
    for path in sorted(CASES.glob("*.json"))
    for run in json.loads(path.read_text(encoding="utf-8"))
]
FORCES, MOVEMENTS = {"N", "V", "M", "fx", "fy", "mz"}, {"ux", "uy", "rz"}
# Expected values carry the rounding noise of their own solver: this much in N or Nm, and in m or rad.
NOISE = {"force": 1e-3, "movement": 1e-11, "other": 1e-9}


class Value(NamedTuple):
    path: tuple
    expected: object
    obtained: object
    scale: float = 0.0

    @property
    def family(self):
        name = next(key for key in reversed(self.path) if isinstance(key, str))
        return "force" if name in FORCES else "movement" if name in MOVEMENTS else "other"

    @property
    def error(self):
        """Relative to the scale, less the noise."""
        if not isinstance(self.expected, int | float):
            return 0.0 if self.expected == self.obtained else float("inf")
        excess = abs(self.obtained - self.expected) - NOISE[self.family]
        return 0.0 if excess <= 0 else excess / self.scale if self.scale else float("inf")


def execute(path, run):
    """The exit code, and every expected value beside the one obtained."""
    command, *options = run["arguments"]
    with contextlib.redirect_stdout(io.StringIO()) as output:
        code = main([command, str(path), *options, "--json"])
    result = json.loads(output.getvalue())
    alone, field = (list(_pair(run.get(key, {}), result)) for key in ("values", "field"))
    largest = {family: max((_size(v) for v in field if v.family == family), default=0) for family in NOISE}
    return code, [v._replace(scale=_size(v)) for v in alone] + [v._replace(scale=largest[v.family]) for v in field]


def _size(value):
    return abs(value.expected) if isinstance(value.expected, int | float) else 0.0


def _pair(expected, obtained, path=()):
    if isinstance(expected, dict):
        for key in expected:
            yield from _pair(expected[key], obtained[int(key) if isinstance(obtained, list) else key], (*path, key))
    elif isinstance(expected, list) and expected:
        for i, (a, b) in enumerate(zip(expected, obtained, strict=True)):
            yield from _pair(a, b, (*path, i))
    else:
        yield Value(path, expected, obtained)
