import pytest

from tests.validation.reference import RUNS, execute


@pytest.mark.parametrize(("path", "run"), RUNS, ids=[f"{p.stem} {' '.join(r['arguments'][1:])}" for p, r in RUNS])
def test_reference_case(path, run):
    code, values = execute(path, run)
    assert code == run.get("exit", 0)
    assert values
    assert [value for value in values if value.error > run.get("tolerance", 0)] == []
