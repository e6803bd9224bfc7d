"""Shrinking an input so that it keeps the same bug."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ..core.record import WRONG_VERDICTS
from .edge_cases import CONTROL, NO_CLAUSES, TRAITS, Trait
from .formula_shrinker import Shrinker
from .formulas import Clauses, tidied
from .fuzz_input import Specimen
from .probe import UNANSWERED, Probe, Symptom

_FEWEST_RUNS, _MOST_RUNS, _SECONDS_TO_RERUN = 4, 10, 1
_LEAST_PATIENCE = 0.05
_PATIENCE_WITH_AN_ANSWER, _PATIENCE_WITH_THE_CONTROL = 0.5, 3


class Reduced(NamedTuple):
    specimen: Specimen
    finished: bool
    """Whether no step was left to try."""


class Reducer:
    """For one symptom of one solver."""

    def __init__(self, probe: Probe, symptom: Symptom, report: Callable[[Specimen], None]) -> None:
        """`report` gets the best so far, before each try."""
        self._probe, self._symptom, self._report = probe, symptom, report
        self._examples: dict[Specimen, bool] = {}
        control = probe.run(CONTROL, _PATIENCE_WITH_THE_CONTROL).record
        usual = control.seconds if control.verdict else _LEAST_PATIENCE
        self.brief = min(_LEAST_PATIENCE + 3 * usual, probe.settings.timeout)
        """Long enough for an answer on a tiny formula."""

    def shows(self, specimen: Specimen, patience: float | None = None) -> bool:
        return self._probe.run(specimen, patience).symptom == self._symptom

    def unsteadiness(self, specimen: Specimen, *, thorough: bool = False) -> tuple[int, int] | None:
        """Run a failure again. If any run passes, count the failures and runs, with the first."""
        patience = 4 * self.brief if self._symptom.fault == "timeout" else None
        run = self._probe.run if self._symptom.fault in WRONG_VERDICTS else self._probe.run_alone
        failures, hurry = 1, math.inf if thorough else time.monotonic() + _SECONDS_TO_RERUN
        for runs in range(2, _MOST_RUNS + 1):
            # Damaged memory, for one, fails each time but not always in the same way.
            if symptom := run(specimen, patience).symptom:
                failures += symptom == self._symptom or symptom.fault not in UNANSWERED
            if failures == runs >= _FEWEST_RUNS and time.monotonic() > hurry:
                break
        return None if failures == runs else (failures, runs)

    def trivial_failures(self, like: Specimen) -> list[Trait]:
        """The traits that give the symptom all by themselves."""
        traits = [NO_CLAUSES] if self._fails_on(CONTROL.run_like(like)) else TRAITS
        return [trait for trait in traits if self._fails_on(trait.example.run_like(like))]

    def trivial_cause(self, specimen: Specimen, before: Specimen | None = None) -> Trait | None:
        """One of those that the specimen has, and `before` has not."""
        present = (trait for trait in self.trivial_failures(specimen) if trait.shown_by(specimen))
        return next((trait for trait in present if not (before and trait.shown_by(before))), None)

    def _fails_on(self, example: Specimen) -> bool:
        if example not in self._examples:
            self._examples[example] = self.shows(example, 4 * self.brief)
        return self._examples[example]

    def shrunk(
        self,
        found: Specimen,
        solver_seconds: float,
        seconds: float,
        improved: Callable[[Specimen], None] = lambda _: None,
    ) -> Reduced:
        """`solver_seconds` is how long it took to fail. A timeout is kept at the full limit."""
        if self._symptom.fault != "timeout":
            patience = self.brief + _PATIENCE_WITH_AN_ANSWER + 5 * solver_seconds
            steps, finished = self.steps(found, patience, seconds, improved)
            return Reduced(steps[-1], finished)
        # Waiting out the limit at each step would take too long. So wait briefly, check the
        # result, and wait longer from the last good step if that went too far.
        deadline, patience = time.monotonic() + seconds, self.brief
        while True:
            steps, finished = self.steps(found, patience, deadline - time.monotonic())
            good = len(steps) - 1
            while good and patience < self._probe.settings.timeout and not self.shows(steps[good]):
                good //= 2
            improved(found := steps[good])
            if good == len(steps) - 1 or time.monotonic() > deadline:
                return Reduced(found, finished and good == len(steps) - 1)
            patience *= 4

    def steps(
        self,
        found: Specimen,
        patience: float,
        seconds: float,
        improved: Callable[[Specimen], None] = lambda _: None,
    ) -> tuple[list[Specimen], bool]:
        """Ever smaller specimens that show the symptom, and whether the last is the end."""
        steps, deadline = [found], time.monotonic() + seconds

        def take(candidate: Specimen) -> bool:
            self._report(best := steps[-1])
            if candidate == best or time.monotonic() > deadline:
                return False
            if not self.shows(candidate, patience) or self.trivial_cause(candidate, before=best):
                return False
            steps.append(candidate)
            improved(candidate)
            return True

        def take_clauses(clauses: Clauses) -> bool:
            return take(replace(steps[-1], clauses=clauses))

        def drop_extras() -> None:
            take(replace(steps[-1], unused=0))
            for quirk in steps[-1].quirks:
                take(replace(steps[-1], quirks=_without(steps[-1].quirks, quirk)))
            for option in steps[-1].options:
                take(replace(steps[-1], options=_without(steps[-1].options, option)))

        drop_extras()
        if self.trivial_cause(steps[-1]):
            take_clauses(tidied(tuple(filter(None, found.clauses))))
        Shrinker(steps[-1].clauses, take_clauses, seconds=deadline - time.monotonic()).run()
        drop_extras()
        return steps, time.monotonic() <= deadline


def _without(items: tuple[str, ...], dropped: str) -> tuple[str, ...]:
    return tuple(item for item in items if item != dropped)
