import pytest
import scipy.linalg  # noqa: F401 - its BLAS must be loaded to be set
from threadpoolctl import threadpool_info, threadpool_limits

import frameapp as fa
from frameapp.analysis.blas_threads import one_blas_thread
from frameapp.analysis.solver import Solver
from tests.frames import portal, scaled


def threads():
    return {library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"}


@pytest.fixture(autouse=True)
def two_threads():
    with threadpool_limits(2, "blas"):
        if threads() != {2}:
            pytest.skip("this BLAS has no threads to set")
        yield


def test_analyses_use_one_thread_and_give_the_callers_setting_back():
    seen = set()
    solver = Solver(portal(), lambda fraction: seen.update(threads()))
    solver.static("second-order", None)
    solver.buckling(None, 3)
    assert seen == {1} and threads() == {2}
    with pytest.raises(fa.UnstableError):
        fa.solve(scaled(portal(), 100), "second-order")
    assert threads() == {2}


def test_the_last_of_overlapping_analyses_gives_it_back():
    first, second = one_blas_thread(), one_blas_thread()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    assert threads() == {1}
    second.__exit__(None, None, None)
    assert threads() == {2}
