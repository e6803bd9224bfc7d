"""How one solver fails on any input that the lab thinks up."""

import random
import shlex
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple, Self

from ..analysis.assessment import assess
from ..core.errors import UserError
from ..core.record import ALLOWABLE, SUITE_MISTAKES, Fault, Record
from ..suite.case import Case, FileSource, Settings, Solver, Source, SpeltSource
from ..trial.runner import Trial
from .formulas import disguises
from .fuzz_input import FuzzInput

_ROUNDS_OF_DISGUISE = 3
_LEAST_SECONDS_TO_IMPORT = 60
_NOT_THE_SOLVERS: frozenset[Fault] = SUITE_MISTAKES | {"interrupted"}
_words = cache(shlex.split)

# Faults that a sound solver has too, on a formula that is hard for it.
UNANSWERED = ALLOWABLE


class Symptom(NamedTuple):
    """What tells one bug from another, from the outside."""

    fault: Fault
    crash: str | None = None
    """The kind of a crash whose site is not known."""
    site: str | None = None


class ProbeResult(NamedTuple):
    """A run's record, and its symptom if it failed."""

    record: Record
    symptom: Symptom | None


def solver_for(solver: Solver, fuzz_input: FuzzInput) -> Solver:
    """The solver with the input's options, and reading its spelling. An option may be two words."""
    if fuzz_input.quirks:
        solver = replace(solver, input="original")
    if solver.adapter.takes_arguments:
        arguments = [word for option in fuzz_input.options for word in _words(option)]
        solver = replace(solver, adapter=solver.adapter.with_arguments(arguments))
    return solver


class Probe:
    """One solver on trial, for any input that the lab gives it."""

    def __init__(self, solver: Solver, settings: Settings, seed: int = 0) -> None:
        """`seed` is what a command gets for `{seed}`, in every run."""
        self.solver, self.settings = solver, settings
        self._seed = seed
        self.warning: str | None = None
        """The first that a record had."""
        self._trial = Trial(remember=False)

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

    def run(self, fuzz_input: FuzzInput, soft_timeout: float | None = None) -> ProbeResult:
        """`soft_timeout` shortens the time limits, of the solver and the reference alike."""
        record = self._record(fuzz_input, soft_timeout)
        unsettled_no = record.verdict == "unsat" and not (record.truth or record.failures)
        if unsettled_no and not self.settings.reference:
            return _result(record, self._models_in_disguise(fuzz_input, record, soft_timeout))
        return _result(record)

    def run_alone(self, fuzz_input: FuzzInput, soft_timeout: float | None = None) -> ProbeResult:
        """Without the reference, which only a wrong verdict or core needs."""
        return _result(self._record(fuzz_input, soft_timeout, alone=True))

    def run_file(self, source: FileSource) -> ProbeResult:
        """On the file's own bytes."""
        solver = replace(solver_for(self.solver, FuzzInput(())), input="original")
        return _result(self._tried(source, solver, self._limited(None)))

    def in_disguise(self, fuzz_input: FuzzInput, soft_timeout: float | None) -> Iterator[Record]:
        rng = random.Random(0)
        for _ in range(_ROUNDS_OF_DISGUISE):
            for clauses in disguises(fuzz_input.clauses, rng).values():
                yield self._record(replace(fuzz_input, clauses=clauses), soft_timeout)

    def _models_in_disguise(
        self, fuzz_input: FuzzInput, record: Record, soft_timeout: float | None
    ) -> Iterator[Record]:
        """A checked model of a disguised copy is evidence that the formula itself has one."""
        for disguised in self.in_disguise(fuzz_input, soft_timeout):
            if disguised.certificate == "model":
                yield replace(disguised, digest=record.digest)
                return

    def _record(
        self, fuzz_input: FuzzInput, soft_timeout: float | None, *, alone: bool = False
    ) -> Record:
        settings, sequence = self._limited(soft_timeout), fuzz_input.sequence()
        settings = replace(settings, reference=None) if alone else settings
        source: Source = sequence
        if fuzz_input.quirks:
            source = SpeltSource(sequence.formula, fuzz_input.text().encode())
        return self._tried(source, solver_for(self.solver, fuzz_input), settings)

    def _limited(self, soft_timeout: float | None) -> Settings:
        settings = replace(self.settings, consult="needed")
        if soft_timeout is None or soft_timeout >= settings.timeout:
            return settings
        return replace(settings, timeout=soft_timeout, reference_timeout=max(soft_timeout, 1))

    def _tried(self, source: Source, solver: Solver, settings: Settings) -> Record:
        case = Case(source=source, solver=solver, settings=settings, run=self._seed)
        record = self._trial.run(case)
        for fault in _NOT_THE_SOLVERS.intersection(record.faults):
            raise UserError(record.details[fault])
        self.warning = self.warning or record.warning
        return record


def _result(record: Record, evidence: Iterable[Record] = ()) -> ProbeResult:
    """The symptom is the first fault that would make the record red in a suite."""
    [record] = assess([record], evidence).records
    fault = next((fault for fault in record.faults if fault in record.why_red), None)
    if fault != "crash":
        return ProbeResult(record, Symptom(fault) if fault else None)
    if record.crash_site:
        return ProbeResult(record, Symptom(fault, site=record.crash_site))
    return ProbeResult(record, Symptom(fault, record.crash))
