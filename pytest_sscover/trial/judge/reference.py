"""Choosing the reference, and asking it about each answer that no model or proof has settled.

In a sequence, the calls answered "unsat" first go to one incremental run of the reference. That run
can only confirm an answer, and never blames the solver. A call that it does not confirm goes to a
fresh reference, as a plain formula.

For an "unsat" under assumptions, the reference is asked under the solver's core alone. If the
reference agrees, that confirms both the verdict and the core. If not, a second question, under all
the assumptions, tells whether the verdict is wrong or only the core.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from ...adapters.catalogue import NOT_INCREMENTAL
from ...core.classify import Requirements, went_wrong
from ...core.observation import Check, Observation, ReferenceResult
from ...core.record import WITNESS_LITERALS, Draft, Verdict
from ...formulas.loaded import LoadedFormula
from ...formulas.model_check import flaw_in, is_sparse
from ...formulas.python_sat import Decision
from ...formulas.renumbering import RenumberedFormula
from ...formulas.shuffling import ShuffledCopy
from ...host import reference
from ...host.incremental import PythonClass
from ...host.jobs import Reply
from ...host.pool import HostKey, HostPool
from ...process.limits import Limits
from ...proofs.checking import check_proof
from ...suite.case import DEFAULT_REFERENCE, Case, Settings
from ...utils.bundled import solver

_SECOND_REFERENCE = "glucose4"
# A tight limit on the solver's memory must not leave its answers unchecked.
_LEAST_MEMORY = 10**9
# Each undecided call has cost a whole timeout, and a sequence may have thousands more like it.
_MOST_UNDECIDED_CALLS = 3


def reference_for(case: Case, draft: Draft) -> str | None:
    """Return the name of the reference for a case, whose formula the draft describes.

    No solver is its own reference. A sequence needs an incremental reference that is not even
    another version of the solver under test. Two versions of one solver may share a bug in
    incremental use, and would then agree.
    """
    chosen = case.settings.reference
    command = case.solver.adapter.command()
    is_its_own_reference = command[:2] == ("python-sat", chosen)
    if not (chosen and (draft["calls"] or is_its_own_reference)):
        return chosen
    on_trial = " ".join([*command, draft.get("solver_version") or ""]).lower()
    for name in (chosen, DEFAULT_REFERENCE):
        stem = re.split("[^a-z]", name)[0]  # "cadical" for "cadical195"
        if name not in NOT_INCREMENTAL and stem not in on_trial:
            return name
    return _SECOND_REFERENCE


def needs_reference(call: Observation, settings: Settings) -> bool:
    """Return whether the reference is to be asked about one of a solver's answers."""
    return settings.consult == "always" or bool(call.verdict and not call.certificate)


class Reference:
    """The reference as the judge consults it about a solver's answers, with a cache of results."""

    def __init__(self, hosts: HostPool, scratch: Path) -> None:
        self._hosts = hosts
        self._scratch = scratch
        self._results: dict[tuple[object, ...], ReferenceResult] = {}

    def forget(self) -> None:
        """Empty the cache of the reference's results."""
        self._results.clear()

    def settle(
        self,
        observation: Observation,
        formula: LoadedFormula,
        settings: Settings,
        required: Requirements,
    ) -> Observation:
        """Return what was observed of a solver, with the reference's result where one is needed.

        The calls are taken in order, until one went wrong or too many stayed undecided.
        """
        calls = [*observation.earlier_calls, observation]
        questions = [_question(call, formula) for call in calls if _awaits_confirmation(call)]
        confirmed = _confirmations(formula, questions, settings, self._hosts)
        undecided = 0
        for index, call in enumerate(calls):
            if _awaits_confirmation(call) and next(confirmed):
                call = call._replace(reference=ReferenceResult("unsat"))
            elif needs_reference(call, settings):
                call = self._settle_call(call, formula, settings)
            calls[index] = call
            if not call.truth:
                undecided += 1
            if went_wrong(call, required) or undecided == _MOST_UNDECIDED_CALLS:
                break
        *earlier, last = calls
        return last._replace(earlier_calls=tuple(earlier))

    def _settle_call(
        self, call: Observation, formula: LoadedFormula, settings: Settings
    ) -> Observation:
        """Return a solver's answer with the reference's result, and reject a wrong core."""
        question = _question(call, formula)
        result = self._consult(question, formula, settings)
        if result.verdict != "sat" or set(question.assumptions) == set(call.assumptions):
            return call._replace(reference=result)
        # There is a model under the core alone, so either the verdict or the core is wrong.
        whole_call = formula.calls[call.call - 1]
        whole_result = self._consult(whole_call, formula, settings)
        if whole_result.verdict == "sat":
            return call._replace(reference=whole_result)
        cause = "the clauses are satisfiable under the assumptions that it called failed"
        reference = whole_result._replace(witness=result.witness)
        return call._replace(reference=reference, core_check=Check("rejected", cause))

    def _consult(
        self, question: solver.sequence.Call, formula: LoadedFormula, settings: Settings
    ) -> ReferenceResult:
        """Return the reference's cached or new result for one call.

        Only the first literals of a model are kept. The result on a formula serves all its copies.
        """
        if isinstance(formula, ShuffledCopy):
            question = question._replace(assumptions=formula.in_source(question.assumptions))
            result = self._consult(question, formula.source, settings)
            return result._replace(witness=result.witness and formula.in_copy(result.witness))
        key = formula.fields["digest"], question, *_settings_key(settings)
        if key not in self._results:
            result = consult(formula.asked_by(question), settings, self._hosts, self._scratch)
            witness = result.witness and result.witness[:WITNESS_LITERALS]
            self._results[key] = result._replace(witness=witness)
        return self._results[key]


def _awaits_confirmation(call: Observation) -> bool:
    return call.verdict == "unsat" and not call.certificate


def _question(call: Observation, formula: LoadedFormula) -> solver.sequence.Call:
    """Return the call that the reference gets, to check a solver's answer.

    After an "unsat" whose core is not yet rejected, only the core's literals are assumed.
    """
    as_made = formula.calls[call.call - 1]
    has_core = call.verdict == "unsat" and not call.core_check
    return as_made._replace(assumptions=call.core) if has_core else as_made


def _settings_key(settings: Settings) -> tuple[object, ...]:
    """Return the settings that can change the reference's result, as part of a cache key."""
    limits = settings.checking_seconds, settings.memory
    return settings.reference, limits, settings.proofs, settings.checker


def _confirmations(
    formula: LoadedFormula,
    calls: Sequence[solver.sequence.Call],
    settings: Settings,
    hosts: HostPool,
) -> Iterator[bool]:
    """Yield whether an incremental reference answers "unsat" to each call.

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
    """Make the calls on one incremental reference, and return its verdicts until it stops."""
    verdicts: list[Verdict | None] = []

    def note(reply: Reply) -> None:
        verdicts.append(reply["verdict"])

    python_sat = PythonClass.of_python_sat(reference)
    plain_calls = [tuple(call) for call in calls]
    wants_model = False
    arguments = [formula.serialised(), plain_calls, wants_model, *python_sat.arguments]
    limits = _limits(settings)
    hosts.call(python_sat.host("the reference"), "solve", arguments, limits, on_step=note)
    return verdicts


def consult(
    loaded: LoadedFormula, settings: Settings, hosts: HostPool, scratch: Path
) -> ReferenceResult:
    """Run the reference on a formula in a host, and return its checked result.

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
    limits = _limits(settings)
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


def _limits(settings: Settings) -> Limits:
    """Return the limits on the reference's time and memory under a case's settings."""
    memory = max(settings.memory, _LEAST_MEMORY) if settings.memory else None
    return Limits(settings.checking_seconds, memory)
