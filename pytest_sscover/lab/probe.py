"""Running one solver on the inputs of the fuzzer or the shrinker, and naming how it fails.

An input is judged as a case of a suite would be, so a failure here is red under pytest too.
"""

import random
import shlex
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple, Self

from ..analysis.assessment import assess
from ..core.faults import ALLOWABLE, SUITE_MISTAKES, Fault
from ..core.record import Record
from ..process.environment import Variables
from ..suite.case import Case, FileSource, Settings, Solver, Source, SpeltSource
from ..trial.runner import Trial
from ..utils.errors import UserError
from .formulas import disguises
from .fuzz_input import NEGATIVE_LITERALS, FuzzInput

UNANSWERED = ALLOWABLE
"""The faults that a sound solver has too, on a formula that is hard for it."""

_ROUNDS_OF_DISGUISE = 3
_INPUTS_REMEMBERED = 256
_LEAST_SECONDS_TO_IMPORT = 60
_LEAST_SECONDS_FOR_THE_REFERENCE = 1
_NOT_THE_SOLVERS_FAULTS: frozenset[Fault] = SUITE_MISTAKES | {"interrupted"}
_split_option = cache(shlex.split)


class Symptom(NamedTuple):
    """The outward signs of a failure, by which one bug is told from another."""

    fault: Fault
    crash: str | None = None
    """The kind of crash, such as SIGSEGV. It is set only if the place in the code is not known."""
    site: str | None = None
    """The place in the solver's code at which it crashed, if that is known."""


class ProbeResult(NamedTuple):
    """The record of one run of the solver, and the symptom if the run failed."""

    record: Record
    symptom: Symptom | None


def solver_for(solver: Solver, fuzz_input: FuzzInput) -> Solver:
    """Return the solver as a manifest must define it, to run it as a probe does on this input."""
    solver = _with_quirks_and_arguments(solver, fuzz_input)
    environment = solver.adapter.environment.with_variables(dict(_variables(solver, fuzz_input)))
    return replace(solver, adapter=replace(solver.adapter, environment=environment))


def option_words(options: Iterable[str]) -> list[str]:
    """Return the arguments, or the words `NAME=VALUE`, that the options hold."""
    return [word for option in options for word in _split_option(option)]


def _with_quirks_and_arguments(solver: Solver, fuzz_input: FuzzInput) -> Solver:
    """Return the solver, set up for all that an input varies but its environment variables.

    If the input has a spelling, the solver gets those very bytes, and not a clean copy.
    """
    if fuzz_input.spellings:
        solver = replace(solver, input="original")
    if NEGATIVE_LITERALS in fuzz_input.quirks:
        solver = replace(solver, negative_literals=True)
    if solver.adapter.takes_arguments:
        arguments = option_words(fuzz_input.options)
        solver = replace(solver, adapter=solver.adapter.with_arguments(arguments))
    return solver


def _variables(solver: Solver, fuzz_input: FuzzInput) -> Variables:
    """Return the environment variables that an input's options set. A command gets none."""
    if solver.adapter.takes_arguments:
        return ()
    settings = (word.partition("=") for word in option_words(fuzz_input.options))
    return tuple((name, value) for name, _, value in settings)


class Probe:
    """A context manager that runs and judges one solver on any input.

    `seed` is what a command gets for `{seed}`, in every run. A fault that is not the solver's,
    such as a broken proof checker, raises UserError.
    """

    def __init__(self, solver: Solver, settings: Settings, seed: int = 0) -> None:
        self.solver = solver
        self.settings = settings
        self.warning: str | None = None
        """The first warning that any run has given."""
        self.has_counted = False
        """Whether any run has given a count to hold against the bound."""
        self.always_fresh = False
        """Whether each run gets a fresh host, so that no earlier run can have left a trace."""
        self.latest_inputs: deque[FuzzInput] = deque(maxlen=_INPUTS_REMEMBERED)
        """The latest inputs that the solver's host has run, of which the newest is the last."""
        self.hangs: dict[FuzzInput, Record] = {}
        """The record of each input that has used up the whole timeout."""
        self._next_is_fresh = False
        self._sparing_settings = replace(settings, consult="needed")
        self._seed = seed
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

    @property
    def has_host(self) -> bool:
        """Whether the solver runs in a host, where one run can leave a trace for the next."""
        return not self.solver.adapter.takes_arguments

    def start_afresh(self) -> None:
        """Give the next run a fresh host. A command starts afresh for each run in any case."""
        self._next_is_fresh = True
        self.latest_inputs.clear()

    def run(self, fuzz_input: FuzzInput, soft_timeout: float | None = None) -> ProbeResult:
        """Run the solver on an input, and judge the answer.

        `soft_timeout` shortens the time limits of both the solver and the reference. With no
        reference, an unproved "unsat" is checked against the solver's own answers on disguised
        copies.
        """
        record = self._run_input(fuzz_input, soft_timeout)
        is_unsettled_unsat = record.verdict == "unsat" and not (record.truth or record.failures)
        if is_unsettled_unsat and not self.settings.reference:
            evidence = self._evidence_of_a_model(fuzz_input, record, soft_timeout)
            return _assessed(record, evidence)
        result = _assessed(record)
        if soft_timeout is None and "timeout" in record.faults:
            self.hangs[fuzz_input] = result.record
        return result

    def run_without_reference(
        self, fuzz_input: FuzzInput, soft_timeout: float | None = None
    ) -> ProbeResult:
        """Run the solver on an input, and judge the answer without the reference.

        Only a wrong verdict or a wrong core needs the reference to show it.
        """
        return _assessed(self._run_input(fuzz_input, soft_timeout, use_reference=False))

    def measure(self, source: Source, soft_timeout: float) -> Record:
        """Run the solver for its cost alone, without the reference."""
        settings = replace(self._settings_for(soft_timeout), reference=None)
        return self._run_case(source, self.solver, settings)

    def run_file(self, source: FileSource) -> ProbeResult:
        """Run the solver on a file's own bytes, and judge the answer."""
        solver = solver_for(self.solver, FuzzInput(()))
        solver = replace(solver, input="original")
        return _assessed(self._run_case(source, solver, self._settings_for(None)))

    def run_disguised(self, fuzz_input: FuzzInput, soft_timeout: float | None) -> Iterator[Record]:
        """Run the solver on disguised copies of the formula, and yield each record."""
        rng = random.Random(0)
        for _ in range(_ROUNDS_OF_DISGUISE):
            for clauses in disguises(fuzz_input.clauses, rng).values():
                yield self._run_input(replace(fuzz_input, clauses=clauses), soft_timeout)

    def _evidence_of_a_model(
        self, fuzz_input: FuzzInput, record: Record, soft_timeout: float | None
    ) -> Iterator[Record]:
        """Yield the first record, if any, in which the solver finds a model of a disguised copy.

        A checked model of a copy shows that the input has a model too, so the record gets the
        input's digest.
        """
        for disguised in self.run_disguised(fuzz_input, soft_timeout):
            if disguised.certificate == "model":
                yield replace(disguised, digest=record.digest)
                return

    def _run_input(
        self, fuzz_input: FuzzInput, soft_timeout: float | None, *, use_reference: bool = True
    ) -> Record:
        settings = self._settings_for(soft_timeout)
        if not use_reference:
            settings = replace(settings, reference=None)
        sequence = fuzz_input.sequence()
        source: Source = sequence
        if fuzz_input.spellings:
            source = SpeltSource(sequence.formula, fuzz_input.text().encode())
        solver = _with_quirks_and_arguments(self.solver, fuzz_input)
        if self.always_fresh:
            self.start_afresh()
        self.latest_inputs.append(fuzz_input)
        # A host with the variables in its environment would have to start anew for each input.
        return self._run_case(source, solver, settings, _variables(solver, fuzz_input))

    def _settings_for(self, soft_timeout: float | None) -> Settings:
        settings = self._sparing_settings
        if soft_timeout is None or soft_timeout >= settings.timeout:
            return settings
        reference_timeout = max(soft_timeout, _LEAST_SECONDS_FOR_THE_REFERENCE)
        return replace(settings, timeout=soft_timeout, reference_timeout=reference_timeout)

    def _run_case(
        self, source: Source, solver: Solver, settings: Settings, variables: Variables = ()
    ) -> Record:
        case = Case(
            source=source,
            solver=solver,
            settings=settings,
            run=self._seed,
            variables=variables,
            needs_fresh_host=self._next_is_fresh,
        )
        self._next_is_fresh = False
        record = self._trial.run(case)
        for fault in record.faults:
            if fault in _NOT_THE_SOLVERS_FAULTS:
                raise UserError(record.details[fault])
        self.warning = self.warning or record.warning
        self.has_counted |= record.count is not None
        return record


def _assessed(record: Record, evidence: Iterable[Record] = ()) -> ProbeResult:
    """Return a run's record with its symptom, which is that of its first red fault."""
    [record] = assess([record], evidence).records
    fault = next((fault for fault in record.faults if fault in record.why_red), None)
    if fault is None:
        return ProbeResult(record, None)
    if fault != "crash":
        return ProbeResult(record, Symptom(fault))
    if record.crash_site:
        return ProbeResult(record, Symptom(fault, site=record.crash_site))
    return ProbeResult(record, Symptom(fault, crash=record.crash))
