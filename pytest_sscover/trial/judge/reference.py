"""The reference solver, which is itself checked: a "yes" by its model, a "no" by its proof."""

import math
from collections.abc import Callable
from pathlib import Path

from ...core.case import Settings
from ...core.formula import Exhibit
from ...core.library import Problem, decide
from ...core.models import flaw_in
from ...proofs.checking import check_proof
from ..messages import Opinion


def consult(
    exhibit: Exhibit, settings: Settings, scratch: Path, deadline: Callable[[float], None]
) -> Opinion:
    """The reference cannot be interrupted, so `deadline` asks our owner to keep the time."""
    formula = exhibit.formula
    if settings.reference is None:
        return Opinion(None, doubt="it is switched off")
    # Some of python-sat's solvers crash on these two.
    if not formula.clause_count:
        return Opinion("sat", witness=())
    if (formula.offsets[1:] == formula.offsets[:-1]).any():
        return Opinion("unsat", proof="checked" if settings.proofs else None)  # it is its own proof

    problem = Problem(formula)
    deadline(settings.checking_seconds)
    try:
        decision = decide(settings.reference, problem.clauses(), with_proof=settings.proofs)
    except Exception as error:  # noqa: BLE001 - python-sat has no exceptions of its own to name
        return Opinion(None, doubt=f"it raised {type(error).__name__}: {error}")
    if decision.model is not None:
        model = problem.own_model(decision)
        if flaw := flaw_in(formula, model):
            return Opinion(None, doubt=f"its 'sat' is wrong: {flaw}")
        return Opinion("sat", witness=tuple(model.tolist()))
    if not settings.proofs:
        return Opinion("unsat")

    deadline(math.inf)  # the check keeps its own
    problem.write_proof(decision, proof := scratch / "reference.drat")
    outcome, cause = check_proof(exhibit, proof, settings, scratch)
    if outcome == "checked":
        return Opinion("unsat", proof=outcome)
    failed = "was rejected" if outcome == "rejected" else "could not be checked"
    return Opinion(None, doubt=f"the proof of its 'unsat' {failed}: {cause}", proof=outcome)
