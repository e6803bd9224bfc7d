"""Confirming an incremental solver's many "unsat" answers cheaply, with an incremental reference.

The incremental reference can only confirm an answer, and never blames the solver. A call that it
does not confirm goes to a fresh reference, as a plain formula.
"""

import re
from collections.abc import Iterator, Sequence

from ...adapters.catalogue import NOT_INCREMENTAL
from ...core.record import Draft, Verdict
from ...formulas.loaded import LoadedFormula
from ...formulas.model_check import is_sparse
from ...host.incremental import PythonClass
from ...host.jobs import Reply
from ...host.pool import HostPool
from ...suite.case import DEFAULT_REFERENCE, Case, Settings
from ...utils.bundled import solver
from .reference import limits_of_reference

_SECOND_REFERENCE = "glucose4"


def reference_for(case: Case, draft: Draft) -> str | None:
    """Return the name of the reference solver for a case, whose formula the draft describes.

    No solver is its own reference. A sequence of incremental calls needs an incremental reference
    that is not even another version of the solver under test. Two versions of one solver may share
    a bug in incremental use, and would then agree.
    """
    chosen = case.settings.reference
    command = case.solver.adapter.command()
    is_its_own_reference = command[:2] == ("python-sat", chosen)
    if not (chosen and (draft["calls"] or is_its_own_reference)):
        return chosen
    on_trial = " ".join([*command, draft.get("solver_version") or ""]).lower()
    for name in (chosen, DEFAULT_REFERENCE):
        family = re.split("[^a-z]", name)[0]  # "cadical" for "cadical195"
        if name not in NOT_INCREMENTAL and family not in on_trial:
            return name
    return _SECOND_REFERENCE


def confirmations(
    formula: LoadedFormula,
    calls: Sequence[solver.sequence.Call],
    settings: Settings,
    hosts: HostPool,
) -> Iterator[bool]:
    """Yield whether an incremental reference solver answers "unsat" to each call to solve.

    The reference runs only when a result is asked for, and not at all for a single call.
    """
    # Only a fresh reference writes a proof, and renumbers a sparse formula.
    reference = None if settings.proofs or is_sparse(formula.formula) else settings.reference
    while reference and len(calls) > 1:
        verdicts = _verdicts(reference, formula, calls, settings, hosts)
        if len(verdicts) < len(calls):
            # The reference was stopped in a call. Skip that call, and start anew after it.
            verdicts.append(None)
        yield from (verdict == "unsat" for verdict in verdicts)
        calls = calls[len(verdicts) :]
    yield from (False for _ in calls)


def _verdicts(
    reference: str,
    formula: LoadedFormula,
    calls: Sequence[solver.sequence.Call],
    settings: Settings,
    hosts: HostPool,
) -> list[Verdict | None]:
    """Make incremental calls to one reference solver, and return its verdicts until it stops."""
    verdicts: list[Verdict | None] = []

    def note(reply: Reply) -> None:
        verdicts.append(reply["verdict"])

    python_sat = PythonClass.of_python_sat(reference)
    plain_calls = [tuple(call) for call in calls]
    wants_model = False
    arguments = [formula.serialised(), plain_calls, wants_model, *python_sat.arguments]
    limits = limits_of_reference(settings)
    hosts.call(python_sat.host("the reference"), "solve", arguments, limits, on_step=note)
    return verdicts
