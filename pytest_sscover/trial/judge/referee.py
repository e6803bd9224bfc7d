"""Asking the reference about each call that the solver's own evidence has not settled.

A "no" is asked about under its core alone. If the reference agrees, that confirms both the verdict
and the core. If not, a second question, under all the assumptions, tells which of them is wrong.
"""

from pathlib import Path

from ...core.bundled import solver
from ...core.classify import Requirements, went_wrong
from ...core.formula import LoadedFormula
from ...core.observation import Check, Observation, ReferenceResult
from ...core.record import WITNESS_LITERALS
from ...host.pool import HostPool
from ...suite.case import Settings
from .confirming import confirmations
from .reference import consult

# Each has cost a whole timeout, and a sequence may have thousands more like it.
_MOST_UNDECIDED_CALLS = 3


class Referee:
    """The judge's way to the reference. It remembers what it has been told."""

    def __init__(self, hosts: HostPool, scratch: Path) -> None:
        self._hosts = hosts
        self._scratch = scratch
        self._results: dict[tuple[object, ...], ReferenceResult] = {}

    def forget(self) -> None:
        self._results.clear()

    def settle(
        self, seen: Observation, formula: LoadedFormula, settings: Settings, required: Requirements
    ) -> Observation:
        """The observation with what the reference says, up to the first call that went wrong."""
        calls = [*seen.earlier_calls, seen]
        refusals = [_question(call, formula) for call in calls if _awaits_confirmation(call)]
        confirmed = confirmations(formula, refusals, settings, self._hosts)
        undecided = 0
        for index, call in enumerate(calls):
            if _awaits_confirmation(call) and next(confirmed):
                call = call._replace(reference=ReferenceResult("unsat"))
            elif is_for_the_reference(call, settings):
                call = self._settled(call, formula, settings)
            calls[index] = call
            undecided += not call.truth
            if went_wrong(call, required) or undecided == _MOST_UNDECIDED_CALLS:
                break
        *earlier, last = calls
        return last._replace(earlier_calls=tuple(earlier))

    def _settled(
        self, call: Observation, formula: LoadedFormula, settings: Settings
    ) -> Observation:
        question = _question(call, formula)
        result = self._consult(question, formula, settings)
        if result.verdict != "sat" or set(question.assumptions) == set(call.assumptions):
            return call._replace(reference=result)
        whole = self._consult(formula.calls[call.call - 1], formula, settings)
        if whole.verdict == "sat":
            return call._replace(reference=whole)
        cause = "the clauses are satisfiable under the assumptions that it called failed"
        return call._replace(
            reference=whole._replace(witness=result.witness), core_check=Check("rejected", cause)
        )

    def _consult(
        self, question: solver.sequence.Call, formula: LoadedFormula, settings: Settings
    ) -> ReferenceResult:
        key = formula.fields["digest"], question, *_bearing_on_the_reference(settings)
        if key not in self._results:
            result = consult(formula.asked_by(question), settings, self._hosts, self._scratch)
            witness = result.witness and result.witness[:WITNESS_LITERALS]
            self._results[key] = result._replace(witness=witness)
        return self._results[key]


def is_for_the_reference(call: Observation, settings: Settings) -> bool:
    """Whether the reference is to be asked about this call."""
    return settings.consult == "always" or bool(call.verdict and not call.certificate)


def _awaits_confirmation(call: Observation) -> bool:
    return call.verdict == "unsat" and not call.certificate


def _question(call: Observation, formula: LoadedFormula) -> solver.sequence.Call:
    """The call as the reference gets it: under its core alone, if it has one that may be good."""
    as_made = formula.calls[call.call - 1]
    has_core = call.verdict == "unsat" and not call.core_check
    return as_made._replace(assumptions=call.core) if has_core else as_made


def _bearing_on_the_reference(settings: Settings) -> tuple[object, ...]:
    limits = settings.checking_seconds, settings.memory
    return settings.reference, limits, settings.proofs, settings.checker
