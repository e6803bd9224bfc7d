"""From a failure to a find: is it the solver's fault, does it repeat, and is it new?"""

import math
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace

from ..core.record import WRONG_VERDICTS, Record
from ..core.text import last_line
from .edge_cases import CONTROL, EdgeCase
from .formulas import CALL, frozen, is_call, variables_of
from .fuzz_input import TINY_VARIABLES, FuzzInput
from .input_shrinker import InputShrinker
from .probe import UNANSWERED, Probe, ProbeResult, Symptom
from .stream import Draw
from .variation import Variation

_LEAST_SECONDS_TO_SHRINK, _MOST_SECONDS_TO_SHRINK_A_HANG = 2, 5
# Of the run, what may go on failures that look known, and on formulas that may be merely hard.
_SHARE = 0.15
# A larger failure with a known symptom would take long to tell from the known one.
_LITERALS_OF_A_REPEAT = 500
_EASY_CONFLICTS = 200
# The least factor between the short limit and the full one that tells a hang from a slow answer.
_MARGIN = 5
# An unanswered formula that does not get this small within so many tries is taken to be hard.
_SMALL_LITERALS, _TRIES_TO_GET_SMALL = 100, 100
_LONGEST_QUOTE = 200


@dataclass(frozen=True)
class Find:
    """A failure that is the solver's fault, with the input that shows it."""

    symptom: Symptom
    fuzz_input: FuzzInput
    found: FuzzInput
    """Before shrinking."""
    origin: str
    seconds: float
    """Into the run, when it first failed."""
    cause: str | None
    """Of a crash."""
    finished: bool = True
    """Whether the shrinking was."""
    flaky: tuple[int, int] | None = None
    """If it does not repeat: it failed so many times, in so many runs."""
    changes_in_disguise: bool = False


class Triage:
    """The filter between failures and finds. It remembers what has been reported."""

    def __init__(
        self,
        probe: Probe,
        variation: Variation,
        seconds: float,
        report: Callable[[FuzzInput], None],
    ) -> None:
        self._probe, self._seconds, self._report = probe, seconds, report
        self._variation = variation
        self._started = time.monotonic()
        self._shrinkers: dict[Symptom, InputShrinker] = {}
        self._reported: set[Hashable] = set()
        self._trivial: set[tuple[Symptom, EdgeCase]] = set()
        self._flaky: set[Symptom] = set()
        self._spent_aside = 0.0
        self.symptoms: set[Symptom] = set()
        """Of the finds so far, but for those that are trivial or need a spelling."""
        self.refused: list[str] = []
        """The options with which the solver does not run at all."""

    def examine(self, draw: Draw, outcome: ProbeResult, *, doubtful: bool = False) -> Find | None:
        """`doubtful` says that it gave no answer, on a formula that may be merely hard."""
        symptom, started = outcome.symptom, time.monotonic()
        assert symptom
        if symptom in self._reported:
            return None
        known = symptom in self.symptoms or symptom in self._flaky
        credit = _SHARE * (started - self._started + (0 if doubtful else self._seconds / 2))
        if known and (doubtful or draw.fuzz_input.size > _LITERALS_OF_A_REPEAT):
            return None
        if (doubtful or known) and self._spent_aside > credit:
            return None
        if symptom not in self._shrinkers:
            self._shrinkers[symptom] = InputShrinker(self._probe, symptom, self._report)
        cause = _cause_of_crash(outcome.record) if symptom.fault == "crash" else None
        found = Find(
            symptom, draw.fuzz_input, draw.fuzz_input, draw.origin, started - self._started, cause
        )
        find = self._easy_part(found) if doubtful else self._shrunk(found, outcome.record.seconds)
        if doubtful or known:
            self._spent_aside += time.monotonic() - started
        return find if find and self._is_new(find) else None

    def _shrunk(self, find: Find, solver_seconds: float) -> Find | None:
        shrinker = self._shrinkers[find.symptom]
        find = replace(find, fuzz_input=shrinker.with_fewest_extras(find.found, solver_seconds))
        if self._is_refusal(find):
            return None
        edge_case = shrinker.trivial_cause(start := find.fuzz_input)
        if (find.symptom, edge_case) in self._trivial and not start.quirks:
            return None
        if (find := self._rerun(find)).flaky:
            return find
        if start.quirks:  # a weak parser is reported once, and must not hide deeper bugs
            self._variation.dropped.add(start.quirks[0])
        elif edge_case:
            self._trivial.add((find.symptom, edge_case))
        else:
            self.symptoms.add(find.symptom)
        example = edge_case.example.run_like(start) if edge_case else start
        if example == start or shrinker.shows(example):
            start = example
        small, finished = shrinker.shrunk(start, solver_seconds, self._seconds_to_shrink(find))
        shrunk = replace(find, fuzz_input=small, finished=finished)
        if small != find.found and self._rerun(shrunk).flaky:  # chance led the shrinking
            return self._rerun(replace(find, finished=False))
        return self._described(shrunk)

    def _is_refusal(self, find: Find) -> bool:
        """Whether it is the solver's way to say that it does not take the input's options.

        Then it exits by itself with no answer, or with no model, even on the plainest formula.
        """
        (fault, crash, site), options = find.symptom, find.fuzz_input.options
        exits = (crash or "").startswith(("exit", "no answer")) and not site
        if not (options and (exits or fault in ("unknown", "no-model"))):
            return False
        with_them = replace(CONTROL, options=options)
        if not self._shrinkers[find.symptom].shows(with_them) or self._probe.run(CONTROL).symptom:
            return False
        self._variation.dropped.add(options[0])
        self.refused.append(options[0])
        return True

    def _easy_part(self, find: Find) -> Find | None:
        """A formula that went unanswered is a find only if it shrinks to an easy one that does too.

        Where a sound solver is merely slow, shrinking ends at a formula that takes it little more
        than the short limit, which the full limit then tells from a hang. The shrinking has no
        deadline, so that a slow machine comes to the same formula as a quick one.
        """
        shrinker, hang = self._shrinkers[find.symptom], find.symptom.fault == "timeout"
        if not _looks_easy(find.found) or shrinker.trivial_cause(find.found):
            return None
        a_little_longer = 20 * shrinker.brief  # which is all that most need
        if not shrinker.shows(find.found, a_little_longer):
            return None
        soft_timeout = 4 * shrinker.brief
        if hang:
            soft_timeout = min(shrinker.brief, self._probe.settings.timeout / _MARGIN)

        steps, finished = shrinker.steps(find.found, soft_timeout, math.inf, _TRIES_TO_GET_SMALL)
        if not finished:
            reached = steps[-1]
            is_small = reached.tiny or reached.size <= _SMALL_LITERALS
            if not (is_small and shrinker.shows(reached, a_little_longer)):
                return None
            steps, _ = shrinker.steps(reached, soft_timeout, math.inf)

        smallest = steps[-1]
        # A weak solver may branch on numbers that do not occur, so gaps can make a formula hard.
        has_no_gaps = smallest.variables == len(variables_of(smallest.lines))
        if not (smallest.tiny or (hang and has_no_gaps)) or not shrinker.shows(smallest):
            return None
        self.symptoms.add(find.symptom)
        return self._rerun(replace(find, fuzz_input=smallest))

    def _rerun(self, find: Find) -> Find:
        shrinker, suspect = self._shrinkers[find.symptom], find.symptom in self._flaky
        return replace(find, flaky=shrinker.flakiness(find.fuzz_input, thorough=suspect))

    def _described(self, find: Find) -> Find:
        if find.symptom.fault == "crash":
            return replace(find, cause=_cause_of_crash(self._probe.run(find.fuzz_input).record))
        if find.symptom.fault in WRONG_VERDICTS and not find.fuzz_input.calls:
            wrong = "unsat" if find.symptom.fault == "false-unsat" else "sat"
            verdicts = (r.verdict for r in self._probe.in_disguise(find.fuzz_input, soft_timeout=1))
            return replace(find, changes_in_disguise=any(v not in (None, wrong) for v in verdicts))
        return find

    def _seconds_to_shrink(self, find: Find) -> float:
        left = self._started + self._seconds - time.monotonic()
        most = self._seconds / 3
        if find.symptom.fault in UNANSWERED:
            most = min(most, _MOST_SECONDS_TO_SHRINK_A_HANG)
        return max(min(left, most), _LEAST_SECONDS_TO_SHRINK)

    def _is_new(self, find: Find) -> bool:
        if find.flaky:
            new = find.symptom not in self._flaky
            self._flaky.add(find.symptom)
            return new
        new = (key := self._identity(find)) not in self._reported
        self._reported.add(key)
        return new

    def _identity(self, find: Find) -> Hashable:
        """What two finds share if they are one bug, as far as we can tell from outside."""
        symptom, small = find.symptom, find.fuzz_input
        if symptom.site:
            return symptom
        if symptom.fault == "crash":
            names = [option.partition("=")[0] for option in small.options]
            return symptom, self._shrinkers[symptom].trivial_cause(small), small.quirks, *names
        return symptom, replace(small, clauses=frozen(sorted(map(sorted, small.clauses))))


def _cause_of_crash(record: Record) -> str | None:
    """The crash in words. Where no place is known, the solver's last line may say more."""
    cause, last_words = record.details.get("crash"), last_line(record.output)[:_LONGEST_QUOTE]
    if cause and last_words and not record.crash_site and last_words not in cause:
        return f"{cause} (its last line: {last_words})"
    return cause


def _looks_easy(fuzz_input: FuzzInput) -> bool:
    """Whether its numbers are not sparse, and MiniSat decides all its calls in a few conflicts."""
    from pysat.solvers import Minisat22

    if fuzz_input.variables > 2 * len(variables_of(fuzz_input.lines)) + TINY_VARIABLES:
        return False
    with Minisat22() as yardstick:
        yardstick.conf_budget(_EASY_CONFLICTS)
        for line in (*fuzz_input.lines, (CALL,)):
            if not is_call(line):
                yardstick.add_clause(line)
            elif yardstick.solve_limited(line[1:]) is None:
                return False
    return True
