"""The reference solver, which is itself checked: a "yes" by its model, a "no" by its proof."""

import math
from collections.abc import Callable
from pathlib import Path

from ...core.formula import LoadedFormula
from ...core.models import flaw_in
from ...core.observation import Check, ReferenceResult
from ...core.python_sat import decide
from ...core.renumbering import Problem
from ...proofs.checking import check_proof
from ...suite.case import Settings


def consult(
    loaded: LoadedFormula, settings: Settings, scratch: Path, deadline: Callable[[float], None]
) -> ReferenceResult:
    """The reference cannot be interrupted, so `deadline` asks our owner to keep the time."""
    formula = loaded.formula
    if settings.reference is None:
        return ReferenceResult(None, doubt="it is switched off")
    # Some of python-sat's solvers crash on these two.
    if not formula.clause_count:
        return ReferenceResult("sat", witness=())
    if loaded.has_empty_clause:
        return ReferenceResult(
            "unsat", proof=Check("checked") if settings.proofs else None
        )  # it is its own proof

    problem = Problem(formula)
    deadline(settings.checking_seconds)
    try:
        decision = decide(settings.reference, problem.clauses(), with_proof=settings.proofs)
    except Exception as error:  # noqa: BLE001 - python-sat has no exceptions of its own to name
        return ReferenceResult(None, doubt=f"it raised {type(error).__name__}: {error}")
    if decision.model is not None:
        model = problem.own_model(decision)
        if flaw := flaw_in(formula, model):
            return ReferenceResult(None, doubt=f"its 'sat' is wrong: {flaw}")
        return ReferenceResult("sat", witness=tuple(model.tolist()))
    if not settings.proofs:
        return ReferenceResult("unsat")

    deadline(math.inf)  # the check keeps its own
    problem.write_proof(decision, proof := scratch / "reference.drat")
    check = check_proof(loaded, proof, settings.checker, settings.checking_seconds)
    if check.result == "checked":
        return ReferenceResult("unsat", proof=check)
    failed = "was rejected" if check.result == "rejected" else "could not be checked"
    doubt = f"the proof of its 'unsat' {failed}: {check.cause}"
    return ReferenceResult(None, doubt=doubt, proof=check)
