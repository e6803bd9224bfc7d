"""Shrinking a failing input so that it keeps the same bug.

`FormulaShrinker` proposes smaller clauses. This module runs the solver on each proposal, and also
drops the extras that the failure does not need: unused variables, quirks and options.

Shrinking can slip from one bug to another, and two rules guard against that. A candidate must show
the same symptom. And it must not gain an edge case, such as an empty clause, whose trivial example
gives that symptom too: or else every failure would shrink to that example.

A host runs many inputs, and a solver's global variables outlive each. So a failure counts only once
it has been seen in a fresh host. If the shrunk input does not fail there, shrinking is done again
with a fresh host for each try, and so is all that follows.

Each run has a soft timeout, since a candidate may be much harder than the original. A hang needs
more care, because waiting for the full timeout at each step would take too long. So the steps are
taken under a short limit, and only the last is checked under the full timeout. If the solver does
answer there, shrinking goes back to a step that still hangs, and goes on with a longer limit.
"""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from ...core.faults import SHOWN_BY_THE_REFERENCE
from ..edge_cases import CONTROL, EDGE_CASES, NO_CLAUSES, EdgeCase
from ..formulas import Clauses, tidied
from ..fuzz_input import FuzzInput
from ..probe import UNANSWERED, Probe, Symptom
from .formula_shrinker import FormulaShrinker

# A failure is run up to the most times. If it has always failed, the fewest will do once these
# seconds have passed.
_FEWEST_RUNS = 4
_MOST_RUNS = 10
_SECONDS_TO_RERUN = 1
_LEAST_SOFT_TIMEOUT = 0.05
_SPARE_SECONDS = 0.5
_SECONDS_FOR_THE_CONTROL = 3

Item = TypeVar("Item")


class Shrunk(NamedTuple):
    """The result of shrinking an input."""

    fuzz_input: FuzzInput
    """The smallest input found that still gives the symptom."""
    finished: bool
    """Whether shrinking ran out of things to try, and not out of time."""


class ShrinkingSteps(NamedTuple):
    """The ever smaller inputs that one shrinking went through, and whether it came to its end."""

    inputs: list[FuzzInput]
    """The original input, and then ever smaller ones that give the same symptom."""
    finished: bool
    """Whether shrinking ran out of things to try, and not out of time or tries."""


class Flakiness(NamedTuple):
    """How often an input failed, when it did not fail in every run."""

    failures: int
    runs: int


class InputShrinker:
    """A shrinker for inputs on which one solver fails with one symptom.

    It cuts down the clauses, the quirks and the solver's options. Before each try,
    `show_progress` is called with the smallest input so far.
    """

    def __init__(
        self, probe: Probe, symptom: Symptom, show_progress: Callable[[FuzzInput], None]
    ) -> None:
        self._probe = probe
        self._symptom = symptom
        self._show_progress = show_progress
        self._example_fails: dict[FuzzInput, bool] = {}
        """A cache of whether each trivial formula gives the symptom."""
        control = probe.run(CONTROL, _SECONDS_FOR_THE_CONTROL).record
        usual_seconds = control.seconds if control.verdict else _LEAST_SOFT_TIMEOUT
        self.short_timeout = min(_LEAST_SOFT_TIMEOUT + 3 * usual_seconds, probe.settings.timeout)
        """Enough seconds for the solver to answer a tiny formula."""
        self.safe_timeout = 4 * self.short_timeout
        """Enough seconds for the solver to answer a tiny formula, with a wide margin."""

    @property
    def is_hang(self) -> bool:
        """Whether the failure that shrinking must preserve is a timeout."""
        return self._symptom.fault == "timeout"

    def shows(self, fuzz_input: FuzzInput, soft_timeout: float | None = None) -> bool:
        """Run the solver on the input, and return whether it fails with the symptom."""
        return self._probe.run(fuzz_input, soft_timeout).symptom == self._symptom

    def flakiness(self, fuzz_input: FuzzInput, *, thorough: bool = False) -> Flakiness | None:
        """Rerun an input that has failed once, and return how many of how many runs failed.

        Return None if all did. The counts include the first failure. `thorough` makes every rerun,
        however long it takes. The reruns get a fresh host each, until one of them has failed.
        """
        soft_timeout = self.safe_timeout if self.is_hang else None
        needs_reference = self._symptom.fault in SHOWN_BY_THE_REFERENCE
        run = self._probe.run if needs_reference else self._probe.run_without_reference
        deadline = math.inf if thorough else time.monotonic() + _SECONDS_TO_RERUN
        failures = 1
        for runs in range(2, _MOST_RUNS + 1):
            if failures == 1:
                self._probe.start_afresh()
            if self._is_a_repeat(run(fuzz_input, soft_timeout).symptom):
                failures += 1
            if failures == runs and runs >= _FEWEST_RUNS and time.monotonic() > deadline:
                break
        return None if failures == runs else Flakiness(failures, runs)

    def _is_a_repeat(self, symptom: Symptom | None) -> bool:
        """Return whether a rerun of the failing input, with this symptom, has failed again."""
        # Another symptom counts too: corrupt memory fails each time, but in various ways.
        return bool(symptom and (symptom == self._symptom or symptom.fault not in UNANSWERED))

    def shows_afresh(self, fuzz_input: FuzzInput, earlier: Sequence[FuzzInput] = ()) -> bool:
        """Return whether the input fails again in a fresh host, which first runs any `earlier`."""
        self._probe.start_afresh()
        for other in earlier:
            self._probe.run_without_reference(other, _SPARE_SECONDS + self.safe_timeout)
        soft_timeout = self.safe_timeout if self.is_hang else None
        return self._is_a_repeat(self._probe.run(fuzz_input, soft_timeout).symptom)

    def needed_before(
        self, fuzz_input: FuzzInput, earlier: Sequence[FuzzInput], seconds: float
    ) -> tuple[FuzzInput, ...]:
        """Return a few of the `earlier` inputs, after which this input fails in each fresh host.

        Return none if no such inputs are found within about `seconds`.
        """
        deadline = time.monotonic() + seconds
        # The cause is most often among the very latest inputs.
        lengths = (2**power for power in range(len(earlier).bit_length() + 1))
        for length in lengths:
            needed = tuple(earlier[-length:])
            if time.monotonic() > deadline:
                return ()
            if self.shows_afresh(fuzz_input, needed):
                break
        else:
            return ()
        for chunk in _chunks(needed):
            fewer = tuple(other for other in needed if other not in chunk)
            is_worth_trying = 0 < len(fewer) < len(needed) and time.monotonic() < deadline
            if is_worth_trying and self.shows_afresh(fuzz_input, fewer):
                needed = fewer
        always_fails = all(self.shows_afresh(fuzz_input, needed) for _ in range(_FEWEST_RUNS))
        return needed if always_fails else ()

    def trivial_failures(self, like: FuzzInput) -> list[EdgeCase]:
        """Return the edge cases whose examples give the symptom.

        Each example gets the quirks and solver options of the input `like`. If a formula with no
        edge case fails too, only the lack of clauses is considered.
        """
        control_fails = self._fails_on_example(CONTROL.run_like(like))
        edge_cases = [NO_CLAUSES] if control_fails else EDGE_CASES
        return [
            edge_case
            for edge_case in edge_cases
            if self._fails_on_example(edge_case.example.run_like(like))
        ]

    def trivial_cause(
        self, fuzz_input: FuzzInput, absent_from: FuzzInput | None = None
    ) -> EdgeCase | None:
        """Return an edge case of the input that alone gives the symptom.

        Return None if there is none. Edge cases that the input `absent_from` has too are passed
        over.
        """
        for edge_case in self.trivial_failures(fuzz_input):
            if not edge_case.is_present_in(fuzz_input):
                continue
            if absent_from is None or not edge_case.is_present_in(absent_from):
                return edge_case
        return None

    def _fails_on_example(self, example: FuzzInput) -> bool:
        if example not in self._example_fails:
            self._example_fails[example] = self.shows(example, self.safe_timeout)
        return self._example_fails[example]

    def with_fewest_extras(
        self, original: FuzzInput, solver_seconds: float, seconds: float
    ) -> FuzzInput:
        """Drop the unused variables, quirks and solver options that a failure does not need.

        Return the resulting input, after about `seconds` at most. `solver_seconds` is the time that
        the solver took to fail on the original.
        """
        deadline = time.monotonic() + seconds
        soft_timeout = self.safe_timeout if self.is_hang else self._ample_timeout(solver_seconds)

        def take(candidate: FuzzInput) -> bool:
            return time.monotonic() < deadline and self.shows(candidate, soft_timeout)

        return _drop_extras(original, take)

    def _ample_timeout(self, solver_seconds: float) -> float:
        """Return a time limit for smaller versions of an input that failed in `solver_seconds`."""
        return self.short_timeout + _SPARE_SECONDS + 5 * solver_seconds

    def shrink(
        self,
        original: FuzzInput,
        solver_seconds: float,
        seconds: float,
        improved: Callable[[FuzzInput], None] = lambda _: None,
    ) -> Shrunk:
        """Shrink an input for up to about `seconds`, and call `improved` with each new best.

        `solver_seconds` is the time that the solver took to fail on the original. If the failure is
        a timeout, the result times out under the full limit too. The original must fail in a fresh
        host, and then the result does too.
        """
        deadline = time.monotonic() + seconds
        shrunk = self._shrink(original, solver_seconds, seconds, improved)
        if self._probe.always_fresh or self.shows_afresh(shrunk.fuzz_input):
            return shrunk
        improved(original)
        self._probe.always_fresh = True
        return self._shrink(original, solver_seconds, deadline - time.monotonic(), improved)

    def _shrink(
        self,
        original: FuzzInput,
        solver_seconds: float,
        seconds: float,
        improved: Callable[[FuzzInput], None],
    ) -> Shrunk:
        if self.is_hang:
            return self._shrink_hang(original, seconds, improved)
        soft_timeout = self._ample_timeout(solver_seconds)
        steps = self.steps(original, soft_timeout, seconds, improved=improved)
        return Shrunk(steps.inputs[-1], steps.finished)

    def _shrink_hang(
        self, best: FuzzInput, seconds: float, improved: Callable[[FuzzInput], None]
    ) -> Shrunk:
        """Shrink an input on which the solver hangs, using a short time limit to save waiting.

        If the result is answered under the full timeout, go back to an input that still hangs, and
        go on with a longer limit.
        """
        deadline = time.monotonic() + seconds
        soft_timeout = self.short_timeout
        while True:
            inputs, finished = self.steps(best, soft_timeout, deadline - time.monotonic())
            last = len(inputs) - 1
            confirmed = last
            if soft_timeout < self._probe.settings.timeout:
                while confirmed and not self.shows(inputs[confirmed]):
                    confirmed //= 2
            best = inputs[confirmed]
            improved(best)
            if confirmed == last:
                return Shrunk(best, finished)
            if time.monotonic() > deadline:
                return Shrunk(best, finished=False)
            soft_timeout *= 4

    def steps(
        self,
        original: FuzzInput,
        soft_timeout: float,
        seconds: float,
        most_tries: float = math.inf,
        improved: Callable[[FuzzInput], None] = lambda _: None,
    ) -> ShrinkingSteps:
        """Shrink an input, with `soft_timeout` seconds for each run, and return each smaller input.

        Shrinking stops after `seconds`, or after `most_tries` candidates have been run.
        """
        inputs = [original]
        deadline = time.monotonic() + seconds
        tries = 0

        def must_stop() -> bool:
            return tries >= most_tries or time.monotonic() > deadline

        def take(candidate: FuzzInput) -> bool:
            nonlocal tries
            best = inputs[-1]
            self._show_progress(best)
            if candidate == best or must_stop():
                return False
            tries += 1
            if not self.shows(candidate, soft_timeout):
                return False
            if self.trivial_cause(candidate, absent_from=best):
                return False
            inputs.append(candidate)
            improved(candidate)
            return True

        def take_lines(lines: Clauses) -> bool:
            candidate = inputs[-1].with_lines(lines)
            is_same_kind = bool(candidate.calls) == bool(original.calls)
            return is_same_kind and take(candidate)

        _drop_extras(original, take)
        if self.trivial_cause(inputs[-1]):  # the edge case may hide a deeper bug, so try without
            nonempty_lines = tuple(line for line in original.lines if line)
            take_lines(tidied(nonempty_lines))
        shrunk = None
        while shrunk != inputs[-1]:  # with fewer options, the formula may shrink further
            FormulaShrinker(inputs[-1].lines, take_lines, must_stop).run()
            shrunk = inputs[-1]
            _drop_extras(shrunk, take)
        return ShrinkingSteps(inputs, finished=not must_stop())


def _drop_extras(best: FuzzInput, take: Callable[[FuzzInput], bool]) -> FuzzInput:
    """Drop a failing input's unused variables, quirks and solver options, where possible.

    `take` is given each reduced input, and returns whether to keep it. Return the last one kept.
    """
    if best.unused:
        candidate = replace(best, unused=0)
        if take(candidate):
            best = candidate
    for chunk in (*_chunks(best.quirks), *_chunks(best.options)):
        candidate = best.without(chunk)
        if candidate != best and take(candidate):
            best = candidate
    return best


def _chunks(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    """Yield all of the items, then each half, each quarter and so on down to single items."""
    length = len(items)
    while length:
        for start in range(0, len(items), length):
            yield items[start : start + length]
        length //= 2
