"""One of our engines, as a solver."""

import gc
from typing import Any

from ...core.bundled import solver
from ...core.models import completed, satisfied_clauses
from .jobs import Job, Packed, Reply
from .packing import unpacked


class Guest:
    def __init__(self) -> None:
        for engine in solver.engines.ENGINES:  # their late imports go on nobody's clock
            solver.solve([[1]], engine)
        gc.freeze()

    def solve(self, packed: Packed, engine: str, switches: dict[str, Any]) -> Job:
        formula = unpacked(packed)
        return Job(lambda: solver.solve(formula, engine, **switches), lambda r: _reply(formula, r))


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
