"""A compact CDCL solver with faults that can be switched on, to measure `sscover fuzz` by.

`faulty:solve` is sound unless the environment variable FAULT names one of `FAULTS`.
"""

import os
from collections.abc import Iterable

from .faults import FAULTS
from .search import Search
from .simplify import Simplifier


def solve(clauses: list[list[int]], _meter: object) -> list[int] | None:
    return decide(clauses, os.environ.get("FAULT", ""))


def decide(clauses: Iterable[Iterable[int]], fault: str = "") -> list[int] | None:
    if fault and fault not in FAULTS:
        raise ValueError(f"there is no fault {fault!r}")
    simplifier = Simplifier(clauses, fault)
    model = Search(simplifier.run(), fault).run()
    return None if model is None else simplifier.extended(model)
