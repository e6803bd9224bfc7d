"""The trial: the one way in which the plugin, the command line and the fuzzer judge a case."""

import math
import time
from collections.abc import Iterable
from dataclasses import replace
from typing import Self

from ..core.case import Case, Function, GeneratedSource, Settings, Source
from ..core.errors import UserError
from ..core.record import Record
from . import tasks
from .answers import Answer, Loaded, Opinion
from .fingerprint import Fingerprints
from .judge import checks
from .process.worker import StoppedError, Worker

# MaxSAT is much harder than SAT, so only small formulas are tried.
MAXSAT_VARIABLES, MAXSAT_CLAUSES = 30, 150
_LEAST_SECONDS_TO_GENERATE = 10


class Trial:
    """Owns the worker, and remembers the reference's opinion of each formula."""

    def __init__(self, earlier: Iterable[Record] = (), *, remember: bool = True) -> None:
        """Records in `earlier` are reused where nothing has changed."""
        self._earlier = {(r.name, r.digest, r.fingerprint): r for r in earlier}
        self._remember = remember
        self._opinions: dict[tuple[object, ...], Opinion] = {}
        self._fingerprints = Fingerprints()
        self._worker: Worker | None = None
        self._held: tuple[Source, Loaded] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def start(self) -> Worker:
        """Returns at once. Called early, it lets the worker get ready in the meantime."""
        if not (self._worker and self._worker.alive):
            self._worker, self._held = Worker(), None
        return self._worker

    def close(self) -> None:
        if self._worker:
            self._worker.close()

    def check_importable(self, function: Function, timeout: float) -> None:
        """For the lab, where a misspelt name would otherwise be a crash on every formula."""
        try:
            cause = self.start().call(tasks.import_failure, function, timeout=timeout)
        except StoppedError as stop:
            cause = str(stop)
        if cause:
            raise UserError(f"{function.target} could not be imported: {cause}")

    def run(self, case: Case) -> Record:
        blank, fingerprint = case.blank_record(), self._fingerprints.of(case)
        try:
            _, loaded = self._holding(case.source, case.settings)
            if earlier := self._earlier.get((blank.name, loaded.digest, fingerprint)):
                return replace(
                    earlier,
                    manifest=case.manifest,
                    sweep=case.sweep,
                    max_exponent=case.max_exponent,
                    known=False,
                )
            return self._judge(case, loaded, blank, fingerprint)
        except UserError as error:
            output = self._worker.output if self._worker else ""
            return replace(
                blank, faults=("bad-input",), details={"bad-input": str(error)}, output=output
            )

    def _judge(self, case: Case, loaded: Loaded, blank: Record, fingerprint: str) -> Record:
        answer = self._solve(case)
        opinion = checks.trusted(self.consult(case.source, case.settings), answer)
        faults = checks.faults(answer, opinion, case.settings, loaded.size)
        return replace(
            blank,
            **vars(loaded),
            fingerprint=fingerprint,
            verdict=answer.verdict,
            reference=opinion.verdict,
            operations=answer.operations,
            bound=checks.bound(case.settings.c, loaded.size),
            seconds=round(answer.seconds, 6),
            faults=tuple(faults),
            rows=answer.rows,
            columns=answer.columns,
            proved=answer.proved,
            reason=answer.reason,
            by_phase=answer.by_phase,
            by_kind=answer.by_kind,
            peaks=answer.peaks,
            facts=answer.facts,
            satisfied=answer.satisfied,
            optimum=self._optimum(case, loaded, answer),
            proof=opinion.proof,
            witness=opinion.witness if "false-unsat" in faults else None,
            details={str(fault): detail for fault, detail in faults.items()},
            output=answer.output if faults else "",
        )

    def _solve(self, case: Case) -> Answer:
        worker, _ = self._holding(case.source, case.settings)
        started, settings = time.perf_counter(), case.settings
        try:
            answer = worker.call(
                tasks.solve, case.solver, timeout=settings.timeout, memory=settings.memory
            )
        except StoppedError as stop:
            seconds = time.perf_counter() - started
            answer = Answer(None, seconds, failure=str(stop), timed_out=stop.fault == "timeout")
        crashed_inside = answer.verdict is None and isinstance(case.solver.program, Function)
        if worker.untidy or crashed_inside:
            worker.close()  # what it left behind must not reach the next case
        return replace(answer, output=output) if (output := worker.output) else answer

    def consult(self, source: Source, settings: Settings) -> Opinion:
        """The reference's opinion, which is sought once for each formula."""
        if settings.reference is None:
            return Opinion(None, doubt="it is switched off")
        worker, loaded = self._holding(source, settings)
        key = loaded.digest, settings.reference, settings.proofs, settings.timeout
        opinion = self._opinions.get(key) or _consult(worker, settings.reference, settings)
        if self._remember:
            self._opinions[key] = opinion
        return opinion

    def reference_model(self, source: Source, settings: Settings) -> set[int]:
        """The whole model behind the "sat" that `consult` has just worked out."""
        return self._holding(source, settings)[0].call(tasks.reference_model)

    def _optimum(self, case: Case, loaded: Loaded, answer: Answer) -> int | None:
        if not case.settings.maxsat or not answer.peaks:
            return None
        if (answer.rows or 0) > MAXSAT_VARIABLES or loaded.clauses > MAXSAT_CLAUSES:
            return None
        worker, _ = self._holding(case.source, case.settings)
        try:
            return worker.call(tasks.optimum, timeout=case.settings.timeout)
        except StoppedError:
            return None

    def _holding(self, source: Source, settings: Settings) -> tuple[Worker, Loaded]:
        """A live worker that holds this formula."""
        try:
            worker = self.start()
            if not self._held or self._held[0] is not source:
                self._held = None
                timeout = math.inf  # reading is not solving, and its own limits make it end
                if isinstance(source, GeneratedSource) and source.function:
                    timeout = max(settings.timeout, _LEAST_SECONDS_TO_GENERATE)
                loaded = worker.call(tasks.load, source, timeout=timeout)
                if isinstance(loaded, UserError):
                    raise loaded
                self._held = source, loaded
        except StoppedError as stop:
            raise UserError(f"the formula could not be loaded: {stop}") from None
        return worker, self._held[1]


def _consult(worker: Worker, reference: str, settings: Settings) -> Opinion:
    try:
        opinion = worker.call(tasks.consult, reference, settings.proofs, timeout=settings.timeout)
    except StoppedError as stop:
        last_words = worker.output.strip().rpartition("\n")[2]
        return Opinion(None, doubt=f"{stop} ({last_words})" if last_words else str(stop))
    if opinion.verdict != "unsat" or not settings.proofs:
        return opinion
    try:
        return worker.call(tasks.check_proof, timeout=settings.timeout)
    except StoppedError as stop:
        doubt = f"the proof of its 'unsat' could not be checked: {stop}"
        return Opinion(None, doubt=doubt, proof="unchecked")
