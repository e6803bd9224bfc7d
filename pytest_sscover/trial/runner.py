"""The one way in which the plugin, the command line and the fuzzer run a case.

A `Trial` sends each case to the judge, and makes the record from the judge's draft and observation.
The judge announces each stage with what it has observed so far. If the judge hangs or dies, those
observations stand, and only the stage that it was in has failed.
"""

import os
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Self

from ..adapters.base import Adapter
from ..adapters.catalogue import python_sat_install_advice
from ..core.classify import classify, decisive_call
from ..core.observation import Observation, ReferenceResult, Stop
from ..core.record import WITNESS_LITERALS, Draft, Record
from ..process.server import Server
from ..process.stops import StoppedError
from ..suite.case import Case, Settings, Source
from ..utils.bundled import solver
from ..utils.errors import UserError
from ..utils.text import join_remarks, last_line
from .messages import CaseProgress, CheckStartable, Consult, Generate, Request, RunCase

_CURRENT_TEST = "PYTEST_CURRENT_TEST"


class CaseResult(NamedTuple):
    """A case's record, and whether the record was reused from an earlier run."""

    record: Record
    reused: bool


class Trial:
    """The judge's client, which sends it cases, enforces its timeouts, and replaces it if lost."""

    def __init__(self, *, remember: bool = True) -> None:
        """Prepare to run cases. The judge starts when it is first needed.

        With `remember`, the reference is consulted only once for each formula.
        """
        self._remember = remember
        self._judge: Server | None = None
        self._variables: object = None
        self._last_source: Source | None = None
        self._working_references: set[str] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def start(self) -> Server:
        """Return the judge, and restart it if it is dead or if `os.environ` has changed."""
        # Solvers inherit the judge's environment, which a conftest.py may since have changed.
        variables = _undecoded_variables()
        if self._judge and self._judge.alive and variables == self._variables:
            return self._judge
        self.close()
        self._variables = variables
        self._last_source = None
        environment = {name: value for name, value in os.environ.items() if name != _CURRENT_TEST}
        self._judge = Server(f"{__package__}.judge.main", environment)
        return self._judge

    def close(self) -> None:
        """Kill the judge and all that it started. A later request restarts it."""
        if self._judge:
            self._judge.close()

    def run(self, case: Case) -> Record:
        """Run a case and return its record, with no fingerprint, so no later run can reuse it."""
        return self.run_or_reuse(case, None).record

    def run_or_reuse(self, case: Case, earlier: Sequence[Record] | None) -> CaseResult:
        """Reuse one of the `earlier` records if nothing has changed, or else run the case.

        Unless `earlier` is None, a new record gets a fingerprint, so that a later run can reuse it.
        """
        self.require_reference(case.settings.reference)
        stage, draft, observation = self._execute(case, earlier)
        if stage == "reused":
            return CaseResult(Record(**draft), reused=True)
        return CaseResult(finished_record(case, draft, observation), reused=False)

    def _execute(self, case: Case, earlier: Sequence[Record] | None) -> CaseProgress:
        judge = self.start()
        same_source = case.source is self._last_source
        self._last_source = case.source
        judge.post(RunCase(case, sys.path, same_source, earlier, self._remember))
        try:
            progress: CaseProgress = judge.reply()
        except StoppedError as error:
            return self._after_loss(case, judge, error.stop)
        return progress

    def _after_loss(self, case: Case, judge: Server, stop: Stop) -> CaseProgress:
        """Return what is known of a case after the judge hung or died.

        The stage that the judge was in is marked as failed.
        """
        stage, draft, observation = judge.stage.note or CaseProgress("reading", {})
        cause = _cause_with_last_line(stop, judge)
        match stage:
            case "reading":
                input_error = f"the formula could not be loaded: {cause}"
                observation = observation._replace(input_error=input_error)
            case "solving":
                failure = Stop("failure", f"the judge was lost while it ran: {cause}", stop.kind)
                observation = observation._replace(stops=(failure,))
            case "checking" | "consulting":
                doubt = f"the judge was lost while {stage}: {cause}"
                observation = observation._replace(reference=ReferenceResult(None, doubt=doubt))
            case "counting":
                observation = observation._replace(uncounted=f"the judge was lost: {cause}")
            case "logging":
                warning = f"the statistics of {case.solver.label} could not be read: {cause}"
                draft["warning"] = join_remarks(draft["warning"], warning)
        return CaseProgress(stage, draft, observation)

    def require_reference(self, name: str | None) -> None:
        """Raise `UserError` if the named reference cannot solve a trivial formula.

        A reference that cannot start would leave every case unverified.
        """
        if not name or name in self._working_references:
            return
        trivial = solver.Formula(((1,),), 1)
        result = self._consult(trivial, Settings(reference=name))
        if result.verdict != "sat":
            advice = python_sat_install_advice(name)
            raise UserError(f"the reference {name} cannot start: {result.doubt}. {advice}")
        self._working_references.add(name)

    def consult(self, formula: solver.Formula, settings: Settings) -> ReferenceResult:
        """Return the reference's result for a formula, with the whole of any model."""
        self.require_reference(settings.reference)
        return self._consult(formula, settings)

    def _consult(self, formula: solver.Formula, settings: Settings) -> ReferenceResult:
        try:
            result: ReferenceResult = self._ask(Consult(formula, settings))
        except UserError as error:
            return ReferenceResult(None, doubt=str(error))
        return result

    def generate(self, source: Source) -> solver.Formula:
        """Build or read a formula in the judge, and return the formula."""
        formula: solver.Formula = self._ask(Generate(source, sys.path))
        return formula

    def check_startable(self, adapter: Adapter, seconds: float) -> None:
        """Raise `UserError` if a solver fails before it has seen any formula.

        Without this check, the fuzzer would take a misspelt name for a crash on every formula.
        """
        self._ask(CheckStartable(adapter, sys.path, seconds))

    def _ask(self, request: Request) -> Any:
        """Send a request to the judge and return its reply, or raise `UserError`."""
        judge = self.start()
        try:
            judge.post(request)
            reply = judge.reply()
        except StoppedError as error:
            raise UserError(_cause_with_last_line(error.stop, judge)) from None
        if isinstance(reply, UserError):
            raise reply
        return reply


def _undecoded_variables() -> object:
    """Return a value that changes whenever `os.environ` does, apart from pytest's current test."""
    # Reading through `os.environ` decodes every variable, which takes longer than a tiny solve.
    variables = dict(getattr(os.environ, "_data", os.environ))
    variables.pop(os.fsencode(_CURRENT_TEST), None)
    return variables


def _cause_with_last_line(stop: Stop, judge: Server) -> str:
    """Return why the judge hung or died, with the last line that it printed."""
    line = last_line(str(judge.tail))
    return f"{stop.cause} ({line})" if line else stop.cause


def finished_record(case: Case, draft: Draft, observation: Observation) -> Record:
    """Return the record of a case, with the faults and the verdicts that the observation shows."""
    required = case.requirements(draft)
    faults = classify(observation, required)
    draft = case.blank_draft() | draft | {"faults": tuple(faults), "details": faults}
    if observation.input_error or observation.interruption:
        return Record(**draft)
    call = decisive_call(observation, required)
    reference = call.reference or ReferenceResult(None)
    draft.update(
        verdict=call.verdict,
        operations=observation.operations,
        count_spread=observation.count_spread,
        bound=required.bound,
        crash=_crash_kind(observation),
        certificate=call.certificate,
        own_proof=observation.proof.outcome if observation.proof else None,
        reference=call.reference_verdict,
        proof=reference.proof.outcome if reference.proof else None,
        witness=reference.witness if call.verdict == "unsat" else None,
        output=draft.get("output", "") if faults else "",
        warning=join_remarks(draft.get("warning"), *_warnings(case, draft, observation)),
    )
    record = Record(**draft)
    if record.calls and record.finished and not record.solved:
        return _with_failed_call(record, call)
    return record


def _crash_kind(observation: Observation) -> str | None:
    kinds = [stop.kind for stop in observation.stops if stop.kind]
    return kinds[-1] if kinds else None


def _with_failed_call(record: Record, call: Observation) -> Record:
    return replace(
        record,
        failed_call=call.call,
        assumptions=call.assumptions[:WITNESS_LITERALS],
        core=call.core[:WITNESS_LITERALS] if call.verdict == "unsat" else None,
    )


def _warnings(case: Case, draft: Draft, observation: Observation) -> Iterator[str]:
    """Yield a warning for each of sscover's own checks or counts that failed, or proved wrong."""
    if observation.reference and observation.reference.verdict != observation.reference_verdict:
        yield f"{draft['reference_solver']} is wrong on {case.instance}, which has a model"
    if observation.proof and observation.proof.result == "checked" and not observation.certificate:
        yield f"the checker passed a proof for {case.instance}, which has a model"
    if observation.uncounted:
        subject = f"{case.solver.label} on {case.instance}"
        yield f"the instructions of {subject} could not be counted: {observation.uncounted}"
    if observation.proof and observation.proof.result == "unchecked":
        yield f"a proof of {case.solver.label} could not be checked: {observation.proof.cause}"
