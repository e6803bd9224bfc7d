"""The trial: the one way in which the plugin, the command line and the fuzzer judge a case."""

import sys
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Self

from ..adapters.catalogue import library_mend
from ..core.bundled import solver
from ..core.case import Case, Function, Settings, Source
from ..core.errors import UserError
from ..core.grouping import grouped
from ..core.record import Record
from ..core.text import last_line
from ..process.stops import StoppedError
from ..process.worker import Worker
from .messages import (
    CaseProgress,
    Consult,
    Generate,
    Import,
    ReferenceResult,
    Request,
    RunCase,
    question,
)
from .ruling import ruling

_TRIVIAL = solver.Formula(((1,),), 1)


class Trial:
    """Owns the judge, keeps its deadlines, and replaces it when it is lost."""

    def __init__(self, *, remember: bool = True) -> None:
        """With `remember`, the reference's opinion of each formula is sought only once."""
        self._earlier: dict[tuple[str, str, str], list[Record]] | None = None
        self._remember = remember
        self._judge: Worker | None = None
        self._last_source: Source | None = None
        self._lost_causes: dict[tuple[object, ...], ReferenceResult] = {}
        self._briefed = False
        self._working_references: set[str] = set()
        self.reused = False
        """Whether the last record was an earlier one."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def start(self) -> Worker:
        """Returns at once. Called early, it lets the judge get ready in the meantime."""
        if not (self._judge and self._judge.alive):
            self._judge = Worker(f"{__package__}.judge.server")
            self._last_source, self._briefed = None, False
        return self._judge

    def close(self) -> None:
        if self._judge:
            self._judge.close()

    def resume_from(self, earlier: Iterable[Record]) -> None:
        """Reuse these where nothing has changed, and fingerprint new records for the same end."""
        self._earlier = grouped(earlier, lambda record: record.name)

    def run(self, case: Case) -> Record:
        self.require_reference(case.settings.reference)
        progress = self._run(case)
        self.reused = progress.stage == "reused"
        record = progress.record
        if progress.stage not in ("reading", "reused"):
            record = ruling(case, record, progress.opinion)
        failures = set(record.failures)
        if failures and failures <= case.settings.allow | case.solver.allow:
            return replace(record, allowed=True)
        return record

    def _run(self, case: Case) -> CaseProgress:
        self._post(judge := self.start(), case)
        try:
            progress: CaseProgress = judge.reply()
        except StoppedError as stop:
            return self._blame(case, judge, stop)
        return progress

    def _post(self, judge: Worker, case: Case) -> None:
        name = case.suite, case.instance, case.solver.label
        earlier = None if self._earlier is None else self._earlier.get(name, [])
        opinions = {} if self._briefed else self._lost_causes
        same_source, self._last_source = case.source is self._last_source, case.source
        self._briefed = True
        judge.post(
            RunCase(case, sys.path, same_source, earlier, opinions if self._remember else None)
        )

    def _blame(self, case: Case, judge: Worker, stop: StoppedError) -> CaseProgress:
        """The judge is lost. What it had found stands, and the stage that it was in has failed."""
        stage, record, opinion = judge.stage.note or CaseProgress("reading", case.blank_record())
        cause = _with_last_words(stop, judge)
        match stage:
            case "reading":
                details = {"bad-input": f"the formula could not be loaded: {cause}"}
                record = replace(record, faults=("bad-input",), details=details)
            case "solving":
                details = {"crash": f"the judge was lost while it ran: {cause}"}
                record = replace(record, details=details, crash=stop.kind)
            case "checking":
                opinion = ReferenceResult(None, doubt=f"the judge was lost while checking: {cause}")
            case "consulting":
                opinion = ReferenceResult(None, doubt=cause)
                self._lost_causes[question(record.digest, case.settings)] = opinion
        return CaseProgress(stage, record, opinion)

    def require_reference(self, name: str | None) -> None:
        """One that cannot start would leave every case unverified."""
        if name and name not in self._working_references:
            opinion = self._consult(_TRIVIAL, Settings(reference=name))
            if opinion.verdict != "sat":
                raise UserError(
                    f"the reference {name} cannot start: {opinion.doubt}. {library_mend(name)}"
                )
            self._working_references.add(name)

    def consult(self, formula: solver.Formula, settings: Settings) -> ReferenceResult:
        """The reference's opinion, with the whole of its model."""
        self.require_reference(settings.reference)
        return self._consult(formula, settings)

    def _consult(self, formula: solver.Formula, settings: Settings) -> ReferenceResult:
        try:
            opinion: ReferenceResult = self._ask(Consult(formula, settings))
        except UserError as error:
            return ReferenceResult(None, doubt=str(error))
        return opinion

    def generate(self, source: Source) -> solver.Formula:
        formula: solver.Formula = self._ask(Generate(source, sys.path))
        return formula

    def check_importable(self, function: Function, timeout: float) -> None:
        """For the lab, where a misspelt name would otherwise be a crash on every formula."""
        self._ask(Import(function, sys.path, timeout))

    def _ask(self, request: Request) -> Any:
        judge = self.start()
        try:
            judge.post(request)
            reply = judge.reply()
        except StoppedError as stop:
            raise UserError(_with_last_words(stop, judge)) from None
        if isinstance(reply, UserError):
            raise reply
        return reply


def _with_last_words(stop: StoppedError, judge: Worker) -> str:
    last_words = last_line(str(judge.tail))
    return f"{stop} ({last_words})" if last_words else str(stop)
