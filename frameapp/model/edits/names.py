"""Ids for new records."""

import itertools
import string
from collections.abc import Container, Iterator


def node_names(taken: Container[str]) -> Iterator[str]:
    """A, B, … Z, AA, AB, …, without those taken."""
    for length in itertools.count(1):
        for letters in itertools.product(string.ascii_uppercase, repeat=length):
            if (name := "".join(letters)) not in taken:
                yield name


def fresh(wanted: str, taken: Container[str]) -> str:
    """The wanted name, with a number after it if it is taken."""
    wanted = wanted[:190]
    options = itertools.chain([wanted], (f"{wanted} ({number})" for number in itertools.count(2)))
    return next(name for name in options if name not in taken)
