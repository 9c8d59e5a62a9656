"""How a long analysis reports to its caller, and how that caller can stop it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

#: Called now and then with the fraction done, 0 to 1. It may cancel the analysis by raising.
Progress = Callable[[float], None]

_check: ContextVar[Callable[[], None] | None] = ContextVar("check", default=None)


def unwatched(fraction: float) -> None:
    """The progress callback of a caller who does not care."""


@contextmanager
def cancellable(check: Callable[[], None]) -> Iterator[None]:
    """Within it, and on this thread only, each ``checkpoint`` calls ``check``, which cancels by raising.

    This is not handed down as an argument, because results work out their curves later, on whichever thread asks.
    """
    token = _check.set(check)
    try:
        yield
    finally:
        _check.reset(token)


def checkpoint() -> None:
    """For the inside of a step that is long on a large frame."""
    if check := _check.get():
        check()
