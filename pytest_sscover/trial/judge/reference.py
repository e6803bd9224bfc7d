"""The reference solver, which is itself checked: a "yes" by its model, a "no" by its proof."""

from pathlib import Path

from ...core.formula import LoadedFormula
from ...core.models import flaw_in
from ...core.observation import Check, ReferenceResult
from ...core.python_sat import Decision
from ...core.renumbering import Problem
from ...host import reference
from ...host.pool import HostKey, HostPool
from ...process.limits import Limits
from ...proofs.checking import check_proof
from ...suite.case import Settings

# A tight limit on the solver's memory must not leave its answers unchecked.
_LEAST_MEMORY = 10**9


def consult(
    loaded: LoadedFormula, settings: Settings, hosts: HostPool, scratch: Path
) -> ReferenceResult:
    """Run the reference in a host of its own, and check what it answers."""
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
    arguments = [settings.reference, *problem.serialised(), settings.proofs]
    job = hosts.call(
        HostKey(reference.__name__), "decide", arguments, limits_of_reference(settings)
    )
    if job.stop:
        return ReferenceResult(None, doubt=job.stop.cause)
    decision = Decision(**job.reply)
    if decision.model is not None:
        model = problem.own_model(decision)
        if flaw := flaw_in(formula, model):
            return ReferenceResult(None, doubt=f"its 'sat' is wrong: {flaw}")
        return ReferenceResult("sat", witness=tuple(model.tolist()))
    if not settings.proofs:
        return ReferenceResult("unsat")

    problem.write_proof(decision, proof := scratch / "reference.drat")
    check = check_proof(loaded, proof, settings.checker, settings.checking_seconds)
    if check.result == "checked":
        return ReferenceResult("unsat", proof=check)
    failed = "was rejected" if check.result == "rejected" else "could not be checked"
    doubt = f"the proof of its 'unsat' {failed}: {check.cause}"
    return ReferenceResult(None, doubt=doubt, proof=check)


def limits_of_reference(settings: Settings) -> Limits:
    memory = max(settings.memory, _LEAST_MEMORY) if settings.memory else None
    return Limits(settings.checking_seconds, memory)
