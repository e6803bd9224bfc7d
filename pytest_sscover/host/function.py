"""Someone's Python function, as a solver."""

import operator
from array import array
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

from .imports import Importer
from .jobs import Job, Reply, Serialised

# More than any run could count, and still within a float.
MAX_OPERATIONS = 10**100


class Meter:
    """Handed to the function, to count its elementary operations."""

    def __init__(self) -> None:
        self.counts: dict[str, int] = {}
        self.refused = False

    def assign(self, k: int = 1) -> None:
        self._count("assign", k)

    def add(self, k: int = 1) -> None:
        self._count("add", k)

    def compare(self, k: int = 1) -> None:
        self._count("compare", k)

    def _count(self, kind: str, k: int) -> None:
        try:
            if not 0 <= k < MAX_OPERATIONS:
                raise ValueError(f"meter.{kind}() takes a count from 0 to 10**100")
            self.counts[kind] = self.counts.get(kind, 0) + operator.index(k)
        except (TypeError, ValueError):
            self.refused = True  # in case the function swallows the error
            raise


class Guest(Importer):
    def solve(self, formula: Serialised, wants_model: bool) -> Job:
        literals, offsets, _ = formula
        flat = memoryview(literals).cast("i")
        clauses = [flat[a:b].tolist() for a, b in pairwise(memoryview(offsets).cast("q"))]
        meter = Meter()

        def work() -> object:
            returned = self.function(clauses, meter)
            return [*returned] if _is_model(returned) else returned  # a generator has yet to work

        return Job(
            work, lambda found: _count(meter) | _answer(found, wants_model), keeps_memory=True
        )


def _is_model(returned: object) -> bool:
    return isinstance(returned, Iterable) and not isinstance(returned, str | bytes | Mapping)


def _answer(returned: Any, wants_model: bool) -> Reply:
    if returned is None:
        return {"verdict": "unsat"}
    if type(returned).__name__ in ("bool", "bool_") and not wants_model:  # numpy's too
        return {"verdict": "sat" if returned else "unsat"}
    if not isinstance(returned, list):
        cause = f"it returned {returned!r:.40}; return a list of signed literals, or None for 'no'"
        return {"crash": ("bad return", cause)}
    for literal in returned:
        if isinstance(literal, bool) or not hasattr(literal, "__index__"):
            flaw = f"the model holds {literal!r:.40}, which is not a literal"
            return {"verdict": "sat", "flaw": flaw}
    try:
        return {"verdict": "sat", "model": array("q", returned).tobytes()}
    except OverflowError:
        return {"verdict": "sat", "flaw": "the model holds a huge number, which is not a literal"}


def _count(meter: Meter) -> Reply:
    counts = meter.counts
    sound = isinstance(counts, dict) and all(
        type(kind) is str and type(count) is int and 0 <= count < 2**1000
        for kind, count in counts.items()
    )
    if meter.refused or not sound:
        cause = "its count cannot be trusted: the meter takes whole numbers from 0 to 10**100"
        return {"crash": ("bad count", cause)}
    operations = sum(counts.values()) if counts else None
    return {"fields": {"operations": operations, "by_kind": dict(counts)}}
