"""How one solver fails on any input that the lab thinks up."""

import random
import re
import shlex
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple, Self

from ..core.errors import UserError
from ..core.record import SUITE_MISTAKES, Fault, Record
from ..suite.case import Case, FileSource, Settings, Solver, Source
from ..trial.runner import Trial
from .formulas import disguises
from .fuzz_input import FuzzInput

_ROUNDS_OF_DISGUISE = 3
_LEAST_SECONDS_TO_IMPORT = 60
# As Python's tracebacks, and the assertions and panics of compiled languages, name a line.
_PLACE = re.compile(r'File "[^"\n]*", line \d+|\w\.(?:c|cc|cpp|h|hpp|rs):\d+')

# Faults that a sound solver has too, on a formula that is hard for it.
UNANSWERED = frozenset({"timeout", "memory", "unknown"})


class Symptom(NamedTuple):
    """What tells one bug from another, from the outside."""

    fault: Fault
    crash: str | None = None
    place: str | None = None


class ProbeResult(NamedTuple):
    """A run's record, and its symptom if it failed."""

    record: Record
    symptom: Symptom | None


def with_options(solver: Solver, options: tuple[str, ...]) -> Solver:
    """One option may be several words."""
    if not solver.adapter.reads_file:
        return solver
    return replace(solver, adapter=solver.adapter.with_arguments(shlex.split(" ".join(options))))


class Probe:
    """One solver on trial, for any input that the lab gives it."""

    def __init__(self, solver: Solver, settings: Settings) -> None:
        self.solver, self.settings = solver, settings
        self.reads_spelling = solver.input == "original"
        self.warning: str | None = None
        """The first that a record had."""
        self._allowed = solver.allow | settings.allow
        self._trial = Trial(remember=False)
        self._scratch = TemporaryDirectory(prefix="sscover-lab-")

    def __enter__(self) -> Self:
        try:
            seconds = max(self.settings.timeout, _LEAST_SECONDS_TO_IMPORT)
            self._trial.check_startable(self.solver.adapter, seconds)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._trial.close()
        self._scratch.cleanup()

    def run(self, fuzz_input: FuzzInput, soft_timeout: float | None = None) -> ProbeResult:
        """`soft_timeout` shortens the time limits, of the solver and the reference alike."""
        record = self._record(fuzz_input, soft_timeout)
        if (
            record.verdict == "unsat"
            and not self.settings.reference
            and not (record.truth or record.failures)
            and self._contradicts_itself(fuzz_input, soft_timeout)
        ):
            return ProbeResult(record, Symptom("false-unsat"))
        return self._outcome(record)

    def run_alone(self, fuzz_input: FuzzInput, soft_timeout: float | None = None) -> ProbeResult:
        """Without the reference, which only a wrong verdict needs."""
        return self._outcome(self._record(fuzz_input, soft_timeout, alone=True))

    def run_file(self, source: FileSource) -> ProbeResult:
        return self._outcome(self._judged(source, (), self._limited(None)))

    def in_disguise(self, fuzz_input: FuzzInput, soft_timeout: float | None) -> Iterator[Record]:
        rng = random.Random(0)
        for _ in range(_ROUNDS_OF_DISGUISE):
            for clauses in disguises(fuzz_input.clauses, rng).values():
                yield self._record(replace(fuzz_input, clauses=clauses), soft_timeout)

    def _contradicts_itself(self, fuzz_input: FuzzInput, soft_timeout: float | None) -> bool:
        """With no reference, a "no" is still false if the solver finds a model of a disguise."""
        records = self.in_disguise(fuzz_input, soft_timeout)
        return any(record.certificate == "model" for record in records)

    def _outcome(self, record: Record) -> ProbeResult:
        fault = next((fault for fault in record.failures if fault not in self._allowed), None)
        if fault != "crash":
            return ProbeResult(record, fault and Symptom(fault))
        *_, place = None, *_PLACE.findall(record.output)
        return ProbeResult(record, Symptom(fault, record.crash, place))

    def _record(
        self, fuzz_input: FuzzInput, soft_timeout: float | None, *, alone: bool = False
    ) -> Record:
        settings = self._limited(soft_timeout)
        settings = replace(settings, reference=None) if alone else settings
        if not self.reads_spelling:
            return self._judged(fuzz_input.formula(), fuzz_input.options, settings)
        path = Path(self._scratch.name, "formula.cnf")
        path.write_bytes(fuzz_input.text().encode())
        return self._judged(FileSource(path, path.name), fuzz_input.options, settings)

    def _limited(self, soft_timeout: float | None) -> Settings:
        settings = replace(self.settings, consult="needed")
        if soft_timeout is None or soft_timeout >= settings.timeout:
            return settings
        return replace(settings, timeout=soft_timeout, reference_timeout=max(soft_timeout, 1))

    def _judged(self, source: Source, options: tuple[str, ...], settings: Settings) -> Record:
        solver = with_options(self.solver, options)
        record = self._trial.run(Case(source=source, solver=solver, settings=settings))
        for fault in SUITE_MISTAKES.intersection(record.faults):  # not the solver's trouble
            raise UserError(record.details[fault])
        self.warning = self.warning or record.warning
        return record
