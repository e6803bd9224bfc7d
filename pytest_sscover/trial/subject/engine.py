"""Running one of our engines."""

import time
from typing import Any

from ...core.bundled import solver
from ...core.case import Solver
from ..answers import Answer
from ..judge.models import completed, flaw_in, satisfied_clauses


def run_engine(engine: Solver, formula: solver.Formula) -> Answer:
    switches: dict[str, Any] = dict(engine.options)
    started = time.perf_counter()
    try:
        result = solver.solve(formula, engine.name, **switches)
    except solver.TooLargeError as refusal:
        return Answer(None, failure=str(refusal))
    seconds = time.perf_counter() - started
    model = completed(formula, result.final_assignment)
    satisfied = satisfied_clauses(formula, model)
    refuted = result.satisfiable and satisfied < len(formula.clauses)
    return Answer(
        "sat" if result.satisfiable else "unsat",
        seconds,
        result.operations.total,
        flaw=flaw_in(formula, model) if refuted else None,
        rows=result.rows,
        columns=result.columns,
        proved=result.proved,
        reason=str(result.reason) if result.reason else None,
        by_phase=result.operations.by_phase,
        by_kind=result.operations.by_kind,
        peaks=result.operations.peaks,
        facts=result.facts,
        satisfied=satisfied,
    )
