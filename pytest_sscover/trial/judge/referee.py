"""Asking the reference solver about each answer that no checked model or proof has settled.

For an "unsat" under assumptions, the reference is asked under the solver's unsat core alone. If the
reference agrees, that confirms both the verdict and the core. If not, a second question, under all
the assumptions, tells whether the verdict is wrong or only the core.
"""

from pathlib import Path

from ...core.classify import Requirements, went_wrong
from ...core.observation import Check, Observation, ReferenceResult
from ...core.record import WITNESS_LITERALS
from ...formulas.loaded import LoadedFormula
from ...formulas.shuffling import ShuffledCopy
from ...host.pool import HostPool
from ...suite.case import Settings
from ...utils.bundled import solver
from .confirming import confirmations
from .reference import consult

# Each undecided call has cost a whole timeout, and a sequence may have thousands more like it.
_MOST_UNDECIDED_CALLS = 3


class Referee:
    """The object that asks the reference solver about a solver's answers, with a cache."""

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

        The calls to solve are taken in order, until one went wrong or too many stayed undecided.
        """
        calls = [*observation.earlier_calls, observation]
        questions = [_question(call, formula) for call in calls if _awaits_confirmation(call)]
        confirmed = confirmations(formula, questions, settings, self._hosts)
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
        """Return a solver's answer with the reference's result, and reject a wrong unsat core."""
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
        """Return the reference solver's cached or new result for one call to solve.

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


def needs_reference(call: Observation, settings: Settings) -> bool:
    """Return whether the reference solver is to be asked about one of a solver's answers."""
    return settings.consult == "always" or bool(call.verdict and not call.certificate)


def _awaits_confirmation(call: Observation) -> bool:
    return call.verdict == "unsat" and not call.certificate


def _question(call: Observation, formula: LoadedFormula) -> solver.sequence.Call:
    """Return the call to solve that the reference solver gets, to check a solver's answer.

    After an "unsat" whose core is not yet rejected, only the core's literals are assumed.
    """
    as_made = formula.calls[call.call - 1]
    has_core = call.verdict == "unsat" and not call.core_check
    return as_made._replace(assumptions=call.core) if has_core else as_made


def _settings_key(settings: Settings) -> tuple[object, ...]:
    """Return the settings that can change the reference's result, as part of a cache key."""
    limits = settings.checking_seconds, settings.memory
    return settings.reference, limits, settings.proofs, settings.checker
