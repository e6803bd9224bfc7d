"""Shrinking an input so that it keeps the same bug."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..core.record import SHOWN_BY_THE_REFERENCE
from .edge_cases import CONTROL, EDGE_CASES, NO_CLAUSES, EdgeCase
from .formula_shrinker import FormulaShrinker
from .formulas import Clauses, tidied
from .fuzz_input import FuzzInput
from .probe import UNANSWERED, Probe, Symptom

_FEWEST_RUNS, _MOST_RUNS, _SECONDS_TO_RERUN = 4, 10, 1
_LEAST_SOFT_TIMEOUT = 0.05
_SOFT_TIMEOUT_WITH_AN_ANSWER, _SOFT_TIMEOUT_WITH_THE_CONTROL = 0.5, 3


class Shrunk(NamedTuple):
    """The smallest input that was found."""

    fuzz_input: FuzzInput
    finished: bool
    """Whether no step was left to try."""


class InputShrinker:
    """The shrinker of formula, spelling and options, for one symptom of one solver."""

    def __init__(self, probe: Probe, symptom: Symptom, report: Callable[[FuzzInput], None]) -> None:
        """`report` gets the best so far, before each try."""
        self._probe, self._symptom, self._report = probe, symptom, report
        self._examples: dict[FuzzInput, bool] = {}
        control = probe.run(CONTROL, _SOFT_TIMEOUT_WITH_THE_CONTROL).record
        usual = control.seconds if control.verdict else _LEAST_SOFT_TIMEOUT
        self.brief = min(_LEAST_SOFT_TIMEOUT + 3 * usual, probe.settings.timeout)
        """Long enough for an answer on a tiny formula."""

    def shows(self, fuzz_input: FuzzInput, soft_timeout: float | None = None) -> bool:
        return self._probe.run(fuzz_input, soft_timeout).symptom == self._symptom

    def flakiness(self, fuzz_input: FuzzInput, *, thorough: bool = False) -> tuple[int, int] | None:
        """Run a failure again. If any run passes, count the failures and runs, with the first."""
        soft_timeout = 4 * self.brief if self._symptom.fault == "timeout" else None
        needs_reference = self._symptom.fault in SHOWN_BY_THE_REFERENCE
        run = self._probe.run if needs_reference else self._probe.run_alone
        failures, hurry = 1, math.inf if thorough else time.monotonic() + _SECONDS_TO_RERUN
        for runs in range(2, _MOST_RUNS + 1):
            # Damaged memory, for one, fails each time but not always in the same way.
            if symptom := run(fuzz_input, soft_timeout).symptom:
                failures += symptom == self._symptom or symptom.fault not in UNANSWERED
            if failures == runs >= _FEWEST_RUNS and time.monotonic() > hurry:
                break
        return None if failures == runs else (failures, runs)

    def trivial_failures(self, like: FuzzInput) -> list[EdgeCase]:
        """The edge cases that give the symptom all by themselves."""
        edge_cases = [NO_CLAUSES] if self._fails_on(CONTROL.run_like(like)) else EDGE_CASES
        return [
            edge_case
            for edge_case in edge_cases
            if self._fails_on(edge_case.example.run_like(like))
        ]

    def trivial_cause(
        self, fuzz_input: FuzzInput, before: FuzzInput | None = None
    ) -> EdgeCase | None:
        """One of those that the input has, and `before` has not."""
        present = (
            edge_case
            for edge_case in self.trivial_failures(fuzz_input)
            if edge_case.shown_by(fuzz_input)
        )
        return next(
            (edge_case for edge_case in present if not (before and edge_case.shown_by(before))),
            None,
        )

    def _fails_on(self, example: FuzzInput) -> bool:
        if example not in self._examples:
            self._examples[example] = self.shows(example, 4 * self.brief)
        return self._examples[example]

    def with_fewest_extras(self, found: FuzzInput, solver_seconds: float) -> FuzzInput:
        """The same clauses, with only the spelling and the options that the symptom needs."""
        seconds = (
            4 * self.brief if self._symptom.fault == "timeout" else self._ample(solver_seconds)
        )
        return _drop_extras(found, lambda candidate: self.shows(candidate, seconds))

    def _ample(self, solver_seconds: float) -> float:
        return self.brief + _SOFT_TIMEOUT_WITH_AN_ANSWER + 5 * solver_seconds

    def shrunk(
        self,
        found: FuzzInput,
        solver_seconds: float,
        seconds: float,
        improved: Callable[[FuzzInput], None] = lambda _: None,
    ) -> Shrunk:
        """`solver_seconds` is how long it took to fail. A timeout is kept at the full limit."""
        if self._symptom.fault != "timeout":
            soft_timeout = self._ample(solver_seconds)
            steps, finished = self.steps(found, soft_timeout, seconds, improved=improved)
            return Shrunk(steps[-1], finished)
        # Waiting out the limit at each step would take too long. So wait briefly, check the
        # result, and wait longer from the last good step if that went too far.
        deadline, soft_timeout = time.monotonic() + seconds, self.brief
        while True:
            steps, finished = self.steps(found, soft_timeout, deadline - time.monotonic())
            good = len(steps) - 1
            while (
                good and soft_timeout < self._probe.settings.timeout and not self.shows(steps[good])
            ):
                good //= 2
            improved(found := steps[good])
            if good == len(steps) - 1 or time.monotonic() > deadline:
                return Shrunk(found, finished and good == len(steps) - 1)
            soft_timeout *= 4

    def steps(
        self,
        found: FuzzInput,
        soft_timeout: float,
        seconds: float,
        most_tries: float = math.inf,
        improved: Callable[[FuzzInput], None] = lambda _: None,
    ) -> tuple[list[FuzzInput], bool]:
        """Ever smaller inputs that show the symptom, and whether the last is the end."""
        steps, deadline, tries = [found], time.monotonic() + seconds, 0

        def must_stop() -> bool:
            return tries >= most_tries or time.monotonic() > deadline

        def take(candidate: FuzzInput) -> bool:
            nonlocal tries
            self._report(best := steps[-1])
            if candidate == best or must_stop():
                return False
            tries += 1
            if not self.shows(candidate, soft_timeout) or self.trivial_cause(
                candidate, before=best
            ):
                return False
            steps.append(candidate)
            improved(candidate)
            return True

        def take_lines(lines: Clauses) -> bool:
            candidate = steps[-1].with_lines(lines)
            return bool(candidate.calls) == bool(found.calls) and take(candidate)

        _drop_extras(found, take)
        if self.trivial_cause(steps[-1]):
            take_lines(tidied(tuple(filter(None, found.lines))))
        FormulaShrinker(steps[-1].lines, take_lines, must_stop).run()
        _drop_extras(steps[-1], take)
        return steps, not must_stop()


def _drop_extras(best: FuzzInput, take: Callable[[FuzzInput], bool]) -> FuzzInput:
    """Drop unused variables, quirks and options for as long as `take` accepts the result."""
    if best.unused and take(candidate := replace(best, unused=0)):
        best = candidate
    for run in (*_halves(best.quirks), *_halves(best.options)):
        if (candidate := best.without(run)) != best and take(candidate):
            best = candidate
    return best


def _halves(items: Sequence[str]) -> Iterator[Sequence[str]]:
    """All of the items, then each half, each quarter and so on: few of them will be needed."""
    length = len(items)
    while length:
        yield from (items[start : start + length] for start in range(0, len(items), length))
        length //= 2
