"""Running someone's Python function as a solver."""

import operator
import time
import traceback
from collections.abc import Iterable, Mapping
from typing import Any

from ...core.bundled import solver
from ...core.case import Function
from ..answers import Answer
from ..judge.models import flaw_in
from .imports import imported

# More than any run could count, and still within a float.
MAX_OPERATIONS = 10**100


class Meter:
    """Handed to the function, to count its elementary operations."""

    def __init__(self) -> None:
        self.counts: dict[str, int] = {}

    def assign(self, k: int = 1) -> None:
        self._count("assign", k)

    def add(self, k: int = 1) -> None:
        self._count("add", k)

    def compare(self, k: int = 1) -> None:
        self._count("compare", k)

    def _count(self, kind: str, k: int) -> None:
        if not 0 <= k < MAX_OPERATIONS:
            raise ValueError(f"meter.{kind}() takes a count from 0 to 10**100")
        self.counts[kind] = self.counts.get(kind, 0) + operator.index(k)


def describe_exception(error: BaseException) -> str:
    """Print the user's part of the traceback, and return its last line."""
    frames = error.__traceback__
    traceback.print_exception(type(error), error, frames and frames.tb_next, limit=-8)
    return f"{type(error).__name__}: {error!s:.300}".removesuffix(": ")


def run_function(function: Function, formula: solver.Formula) -> Answer:
    meter, clauses = Meter(), list(map(list, formula.clauses))  # a copy, which it may alter
    started = time.perf_counter()
    try:
        solve = imported(function)
        started = time.perf_counter()
        returned = solve(clauses, meter)
        is_model = isinstance(returned, Iterable) and not isinstance(
            returned, str | bytes | Mapping
        )
        literals = list(returned) if is_model else None
    except BaseException as error:  # noqa: BLE001 - even sys.exit() is only this solver's crash
        cause = f"it raised {describe_exception(error)}"
        return Answer(None, time.perf_counter() - started, failure=cause)
    seconds = time.perf_counter() - started

    if literals is None and returned is not None:
        cause = f"it returned {returned!r:.40}; return a list of signed literals, or None for 'no'"
        return Answer(None, seconds, failure=cause)
    return Answer(
        "unsat" if literals is None else "sat",
        seconds,
        sum(meter.counts.values()) if meter.counts else None,
        flaw=None if literals is None else _flaw(formula, literals),
        by_kind=meter.counts,
    )


def _flaw(formula: solver.Formula, literals: list[Any]) -> str | None:
    for literal in literals:
        if isinstance(literal, bool) or not hasattr(literal, "__index__"):
            return f"the model holds {literal!r:.40}, which is not a literal"
    return flaw_in(formula, set(map(operator.index, literals)))
