"""The trial: the one way in which the plugin, the command line and the fuzzer judge a case."""

import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Self

from ..adapters.base import Adapter
from ..adapters.catalogue import library_mend
from ..core.bundled import solver
from ..core.errors import UserError
from ..core.observation import ReferenceResult, Stop
from ..core.record import Record
from ..core.text import joined, last_line
from ..process.command_line import absolute_path_variable
from ..process.stops import StoppedError
from ..process.worker import Worker
from ..suite.case import Case, Settings, Source
from .messages import CaseProgress, CheckStartable, Consult, Generate, Request, RunCase
from .recording import finished_record


class CaseResult(NamedTuple):
    """A case's record, and whether it is one of an earlier run."""

    record: Record
    reused: bool


class Trial:
    """The owner of a judge. It keeps the judge's deadlines, and replaces it when it is lost."""

    def __init__(self, *, remember: bool = True) -> None:
        """With `remember`, the reference is consulted only once for each formula."""
        self._remember = remember
        self._judge: Worker | None = None
        self._environment: dict[str, str] = {}
        self._last_source: Source | None = None
        self._working_references: set[str] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def start(self) -> Worker:
        """The judge, which is started anew if it is lost or the environment has changed."""
        # Solvers inherit the judge's environment, which a conftest.py may since have changed.
        environment = dict(os.environ)
        environment.pop("PYTEST_CURRENT_TEST", None)
        if not (self._judge and self._judge.alive and environment == self._environment):
            self.close()
            self._environment, self._last_source = environment, None
            path = {"PATH": absolute_path_variable()}
            self._judge = Worker(f"{__package__}.judge.server", environment | path)
        return self._judge

    def close(self) -> None:
        if self._judge:
            self._judge.close()

    def run(self, case: Case) -> Record:
        return self.run_or_reuse(case, None).record

    def run_or_reuse(self, case: Case, earlier: Sequence[Record] | None) -> CaseResult:
        """Reuse one of the `earlier` records if nothing has changed, or make one that can be."""
        self.require_reference(case.settings.reference)
        stage, record, seen = self._execute(case, earlier)
        if stage != "reused":
            record = finished_record(case, record, seen)
        return CaseResult(record, reused=stage == "reused")

    def _execute(self, case: Case, earlier: Sequence[Record] | None) -> CaseProgress:
        judge = self.start()
        same_source, self._last_source = case.source is self._last_source, case.source
        judge.post(RunCase(case, sys.path, same_source, earlier, self._remember))
        try:
            progress: CaseProgress = judge.reply()
        except StoppedError as error:
            return self._after_loss(case, judge, error.stop)
        return progress

    def _after_loss(self, case: Case, judge: Worker, stop: Stop) -> CaseProgress:
        """The judge is lost. What it had seen stands, and the stage that it was in has failed."""
        stage, record, seen = judge.stage.note or CaseProgress("reading", case.blank_record())
        cause = _with_last_words(stop, judge)
        match stage:
            case "reading":
                seen = seen._replace(input_error=f"the formula could not be loaded: {cause}")
            case "solving":
                failure = Stop("failure", f"the judge was lost while it ran: {cause}", stop.kind)
                seen = seen._replace(stops=(failure,))
            case "checking" | "consulting":
                doubt = f"the judge was lost while {stage}: {cause}"
                seen = seen._replace(reference=ReferenceResult(None, doubt=doubt))
            case "counting":
                seen = seen._replace(uncounted=f"the judge was lost: {cause}")
            case "logging":
                warning = f"the statistics of {record.label} could not be read: {cause}"
                record = replace(record, warning=joined(record.warning, warning))
        return CaseProgress(stage, record, seen)

    def require_reference(self, name: str | None) -> None:
        """One that cannot start would leave every case unverified."""
        if name and name not in self._working_references:
            result = self._consult(solver.Formula(((1,),), 1), Settings(reference=name))
            if result.verdict != "sat":
                raise UserError(
                    f"the reference {name} cannot start: {result.doubt}. {library_mend(name)}"
                )
            self._working_references.add(name)

    def consult(self, formula: solver.Formula, settings: Settings) -> ReferenceResult:
        """The reference's result, with the whole of its model."""
        self.require_reference(settings.reference)
        return self._consult(formula, settings)

    def _consult(self, formula: solver.Formula, settings: Settings) -> ReferenceResult:
        try:
            result: ReferenceResult = self._ask(Consult(formula, settings))
        except UserError as error:
            return ReferenceResult(None, doubt=str(error))
        return result

    def generate(self, source: Source) -> solver.Formula:
        formula: solver.Formula = self._ask(Generate(source, sys.path))
        return formula

    def check_startable(self, adapter: Adapter, seconds: float) -> None:
        """For the lab, where a misspelt name would otherwise be a crash on every formula."""
        self._ask(CheckStartable(adapter, sys.path, seconds))

    def _ask(self, request: Request) -> Any:
        judge = self.start()
        try:
            judge.post(request)
            reply = judge.reply()
        except StoppedError as error:
            raise UserError(_with_last_words(error.stop, judge)) from None
        if isinstance(reply, UserError):
            raise reply
        return reply


def _with_last_words(stop: Stop, judge: Worker) -> str:
    last_words = last_line(str(judge.tail))
    return f"{stop.cause} ({last_words})" if last_words else stop.cause
