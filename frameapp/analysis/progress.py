"""How a long analysis reports to its caller."""

from collections.abc import Callable

#: Called often with the fraction done, 0 to 1. It cancels the analysis by raising.
Progress = Callable[[float], None]


def unwatched(fraction: float) -> None:
    """The progress callback of a caller who does not care."""
