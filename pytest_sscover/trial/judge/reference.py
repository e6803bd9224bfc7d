"""Running the reference solver, and checking its model or, if asked for, its proof."""

from pathlib import Path

from ...core.observation import Check, ReferenceResult
from ...formulas.loaded import LoadedFormula
from ...formulas.model_check import flaw_in
from ...formulas.python_sat import Decision
from ...formulas.renumbering import RenumberedFormula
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
    """Run the reference solver on a formula in a helper process, and return its checked result.

    If the reference fails, or its model or proof does not pass, the result has no verdict, and its
    `doubt` says why.
    """
    formula = loaded.formula
    if settings.reference is None:
        return ReferenceResult(None, doubt="it is switched off")
    # Some of python-sat's solvers crash on a formula with no clauses, or with an empty clause.
    if not formula.clause_count:
        return ReferenceResult("sat", witness=())
    if loaded.has_empty_clause:  # which is its own proof
        return ReferenceResult("unsat", proof=Check("checked") if settings.proofs else None)

    problem = RenumberedFormula(formula)
    arguments = [settings.reference, *problem.serialised(), settings.proofs]
    limits = limits_of_reference(settings)
    job = hosts.call(HostKey(reference.__name__), "decide", arguments, limits)
    if job.stop:
        return ReferenceResult(None, doubt=job.stop.cause)
    decision = Decision(**job.reply)
    if decision.model is not None:
        model = problem.original_model(decision)
        flaw = flaw_in(formula, model)
        if flaw:
            return ReferenceResult(None, doubt=f"its 'sat' is wrong: {flaw}")
        return ReferenceResult("sat", witness=tuple(model.tolist()))
    if not settings.proofs:
        return ReferenceResult("unsat")

    proof = scratch / "reference.drat"
    problem.write_proof(decision, proof)
    check = check_proof(loaded, proof, settings.checker, settings.checking_seconds)
    if check.result == "checked":
        return ReferenceResult("unsat", proof=check)
    failed = "was rejected" if check.result == "rejected" else "could not be checked"
    doubt = f"the proof of its 'unsat' {failed}: {check.cause}"
    return ReferenceResult(None, doubt=doubt, proof=check)


def limits_of_reference(settings: Settings) -> Limits:
    """Return the limits on the reference solver's time and memory under a case's settings."""
    memory = max(settings.memory, _LEAST_MEMORY) if settings.memory else None
    return Limits(settings.checking_seconds, memory)
