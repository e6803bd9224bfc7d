"""One of our engines, as a solver."""

import gc
from collections.abc import Mapping
from typing import Any

from ..core.bundled import solver
from ..core.models import completed, satisfied_clauses
from .jobs import Job, Reply, Serialised
from .serialisation import deserialised


class Guest:
    def __init__(self) -> None:
        warm_up()

    def solve(self, formula: Serialised, engine: str, options: dict[str, Any]) -> Job:
        return job_for(deserialised(formula), engine, options)


def warm_up() -> None:
    """So that late imports go on nobody's clock, and the collector is spared their objects."""
    for engine in solver.engines.ENGINES:
        solver.solve([[1]], engine)
    gc.freeze()


def job_for(formula: solver.Formula, engine: str, options: Mapping[str, Any]) -> Job:
    return Job(lambda: solver.solve(formula, engine, **options), lambda r: _reply(formula, r))


def _reply(formula: solver.Formula, result: solver.Result) -> Reply:
    assignment, operations = completed(formula, result.final_assignment), result.operations
    return {
        "verdict": "sat" if result.satisfiable else "unsat",
        "model": assignment.tobytes() if result.satisfiable else None,
        "fields": {
            "operations": operations.total,
            "by_phase": operations.by_phase,
            "by_kind": operations.by_kind,
            "peaks": operations.peaks,
            "facts": result.facts,
            "rows": result.rows,
            "columns": result.columns,
            "proved": result.proved,
            "reason": str(result.reason) if result.reason else None,
            "satisfied": satisfied_clauses(formula, assignment),
        },
    }
