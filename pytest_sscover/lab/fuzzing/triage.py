"""Triage, which turns the fuzzer's many failures into a few finds: ideally one for each bug.

A failure first loses the solver options and the quirks that it does not need. If what is left is
only the solver refusing an option, there is no find. Then the input is run again, in a fresh host.
A failure that does not repeat is reported as flaky, with its clauses as they are, and with any
earlier inputs after which it does repeat. Any other is shrunk, and is a find if it is new. Crashes
are the same bug if they are at the same place in the code or, if that is unknown, have the same
kind, edge case, quirks and option names. Other failures are the same if they have the same quirks
and option names, and shrink to the same shape.

A shallow bug must not hide deeper bugs, or use up the run. So a quirk that causes a find is taken
out of use, and an edge case is reported once for each symptom. Two kinds of side work get only a
share of the time: shrinking a failure whose symptom is known, in case it is another bug, and
examining a "doubtful" failure, where the solver gave no answer on a formula that may just be hard.

A doubtful failure shows a bug only if it shrinks to an easy formula that goes unanswered too. Where
a sound solver is merely slow, shrinking under a short time limit ends at a formula that takes
little more than that limit, and the solver then answers within the full limit. A hang does not.

The shrinking of a doubtful failure has no deadline, so that a slow machine comes to the same
formula as a quick machine. Cheap checks come first, to pass over most hard formulas before any
shrinking.
"""

import math
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace

from ...core.faults import WRONG_VERDICTS
from ...core.record import Record
from ...utils.text import last_line
from ..edge_cases import CONTROL, EdgeCase
from ..formulas import CALL, is_call, variables_of
from ..fuzz_input import TINY_VARIABLES, FuzzInput
from ..probe import UNANSWERED, Probe, ProbeResult, Symptom
from ..shrinking.input_shrinker import Flakiness, InputShrinker
from .draws import Draw
from .variation import Variation

_LEAST_SECONDS_TO_SHRINK = 2
_MOST_SECONDS_TO_SHRINK_A_HANG = 5
# The shares of a run that may go on shrinking one failure, and on shrinking all of them.
_SHARE_OF_ONE_FAILURE = 1 / 3
_SHARE_OF_ALL_FAILURES = 1 / 2
# The share of a run that may go on failures with known symptoms, and on doubtful failures.
_SHARE_OF_SIDE_WORK = 0.15
# A larger failure with a known symptom would take long to tell from the known bug.
_MOST_LITERALS_OF_A_REPEAT = 500
_LONGEST_QUOTE = 200

# A formula that takes MiniSat more conflicts may be hard for a sound solver.
_EASY_CONFLICTS = 200
# The least factor between the short limit and the full one that tells a hang from a slow answer.
_HANG_MARGIN = 5
# An unanswered formula that does not get this small within this many tries is taken to be hard.
_SMALL_LITERALS = 100
_TRIES_TO_GET_SMALL = 100


@dataclass(frozen=True)
class Find:
    """A find, with its symptom and all that triage has learnt about it."""

    symptom: Symptom
    fuzz_input: FuzzInput
    """The smallest input that is known to give the symptom."""
    original: FuzzInput
    """The input as the fuzzer drew it, before shrinking."""
    origin: str
    """Where the input came from, in words, such as "3-SAT at size 10, round 4 of seed 0"."""
    seconds_into_run: float
    """The time from the start of the fuzz run until the original input failed."""
    cause: str | None
    """The description of the solver's crash, or None if the failure is not a crash."""
    fully_shrunk: bool = True
    """Whether shrinking went on until it had nothing left to try."""
    flakiness: Flakiness | None = None
    """How many of how many runs on the input failed, or None if the solver fails every time."""
    earlier: tuple[FuzzInput, ...] = ()
    """The inputs that must run first in the same host, if the input never fails by itself."""
    changes_in_disguise: bool = False
    """Whether the solver's wrong verdict changes on a disguised copy."""

    @property
    def failed_only_once(self) -> bool:
        """Whether no rerun of the input has failed."""
        return self.flakiness is not None and self.flakiness.failures == 1


class Triage:
    """The filter that shrinks failures, and lets through one find for each distinct bug.

    `seconds` is the length of the fuzz run. While a failure is being shrunk, `show_progress` is
    called with the smallest input so far.
    """

    def __init__(
        self,
        probe: Probe,
        variation: Variation,
        seconds: float,
        show_progress: Callable[[FuzzInput], None],
    ) -> None:
        self._probe = probe
        self._variation = variation
        self._run_seconds = seconds
        self._show_progress = show_progress
        self._started = time.monotonic()
        self._shrinkers: dict[Symptom, InputShrinker] = {}
        self._reported_bugs: set[Hashable] = set()
        """A key for the bug behind each repeatable find so far."""
        self._reported_edge_cases: set[tuple[Symptom, EdgeCase]] = set()
        self._flaky_symptoms: set[Symptom] = set()
        self._side_work_seconds = 0.0
        self._seconds_examining = 0.0
        self._deadline = self._started
        """The time at which shrinking of the present failure must stop."""
        self.symptoms: set[Symptom] = set()
        """The symptoms reported, except those due to an edge case or a quirk."""
        self.refused_options: list[str] = []
        """The options with which the solver does not run at all."""

    def examine(self, draw: Draw, result: ProbeResult, *, doubtful: bool = False) -> Find | None:
        """Return the find of a failed run, or None if it shows no new bug.

        `doubtful` says that the solver gave no answer, on a formula that may be merely hard.
        """
        started = time.monotonic()
        elapsed = started - self._started
        record, symptom = result
        assert symptom
        if symptom in self._reported_bugs:  # a crash with a site, which needs no shrinking to tell
            return None
        has_a_find = symptom in self.symptoms
        known = has_a_find or symptom in self._flaky_symptoms
        if known and (doubtful or draw.fuzz_input.size > _MOST_LITERALS_OF_A_REPEAT):
            return None
        is_side_work = doubtful or known
        if is_side_work and not self._has_time_for_side_work(elapsed, doubtful=doubtful):
            return None

        self._deadline = started + self._seconds_to_shrink(symptom, known=known)
        *earlier, _ = self._probe.latest_inputs
        if symptom not in self._shrinkers:
            self._shrinkers[symptom] = InputShrinker(self._probe, symptom, self._show_progress)
        unshrunk = Find(
            symptom,
            fuzz_input=draw.fuzz_input,
            original=draw.fuzz_input,
            origin=draw.origin,
            seconds_into_run=elapsed,
            cause=_cause_of_crash(record) if symptom.fault == "crash" else None,
        )
        if doubtful:
            find = self._examine_doubtful(unshrunk)
        else:
            find = self._examine_certain(unshrunk, record.seconds)
        if find and self._may_need_its_host(find):
            find = self._examine_history(find, earlier, record.seconds)
        seconds = time.monotonic() - started
        self._seconds_examining += seconds
        if is_side_work:
            self._side_work_seconds += seconds
        if find and has_a_find and not (find.fully_shrunk or find.fuzz_input.quirks):
            return None  # it cannot be told from the known bug
        return find if find and self._remember(find) else None

    def _has_time_for_side_work(self, elapsed: float, *, doubtful: bool) -> bool:
        """Return whether there is time to examine a failure that may well be no new bug.

        Such work gets a fixed share of the time so far. Unless the failure is `doubtful`, it may
        borrow from time still to come.
        """
        advance = 0 if doubtful else self._run_seconds / 2
        return self._side_work_seconds <= _SHARE_OF_SIDE_WORK * (elapsed + advance)

    def _examine_certain(self, find: Find, solver_seconds: float) -> Find | None:
        """Rerun and shrink a failure that a hard formula cannot explain, and return the result.

        Return None if the solver only refuses an option, or if the cause is an edge case that has
        been reported already.
        """
        shrinker = self._shrinkers[find.symptom]
        start = shrinker.with_fewest_extras(find.original, solver_seconds, self._seconds_left())
        find = replace(find, fuzz_input=start)
        if self._is_refusal(find):
            self._variation.dropped.add(start.options[0])
            self.refused_options.append(start.options[0])
            return None
        edge_case = shrinker.trivial_cause(start)
        if (find.symptom, edge_case) in self._reported_edge_cases and not start.quirks:
            return None
        find = self._with_flakiness(find)
        if find.flakiness:
            return find

        if start.quirks:  # a weak parser is reported once, and must not hide deeper bugs
            self._variation.dropped.add(start.quirks[0])
        elif edge_case:
            self._reported_edge_cases.add((find.symptom, edge_case))
        else:
            self.symptoms.add(find.symptom)
        if edge_case:  # its example is a short cut to the smallest input
            example = edge_case.example.run_like(start)
            if example != start and shrinker.shows(example):
                start = example
        return self._shrink(find, start, solver_seconds)

    def _may_need_its_host(self, find: Find) -> bool:
        """Return whether a failure was seen only in a host in which other inputs had run."""
        return self._probe.has_host and find.failed_only_once and not self._probe.always_fresh

    def _examine_history(
        self, find: Find, earlier: list[FuzzInput], solver_seconds: float
    ) -> Find | None:
        """Return a find that no fresh host has repeated, with the `earlier` inputs it needs.

        Once earlier runs are shown to matter, all later ones get a fresh host. Or else one spoilt
        global variable would make every input fail, and hide all other bugs.
        """
        shrinker = self._shrinkers[find.symptom]
        if find.fuzz_input != find.original and shrinker.shows_afresh(find.original):
            # The spoilt host has made an option seem needless.
            self._probe.always_fresh = True
            return self._examine_certain(replace(find, flakiness=None), solver_seconds)
        needed = shrinker.needed_before(find.fuzz_input, earlier, self._seconds_left())
        self._probe.always_fresh = bool(needed)
        return replace(find, earlier=needed)

    def _shrink(self, find: Find, start: FuzzInput, solver_seconds: float) -> Find:
        """Return the find with its input shrunk, beginning from the input `start`.

        If the shrunk input does not fail every time, the find keeps its unshrunk input.
        """
        shrinker = self._shrinkers[find.symptom]
        smallest, finished = shrinker.shrink(start, solver_seconds, self._seconds_left())
        shrunk = replace(find, fuzz_input=smallest, fully_shrunk=finished)
        if smallest != find.original and self._with_flakiness(shrunk).flakiness:
            return self._with_flakiness(replace(find, fully_shrunk=False))
        return self._with_details(shrunk)

    def _is_refusal(self, find: Find) -> bool:
        """Return whether the failure is only the solver's way to reject the input's options.

        A solver that rejects an option exits by itself with no answer, or with no model. It does so
        even on a trivial formula, which it passes without the option.
        """
        fault, crash, site = find.symptom
        options = find.fuzz_input.options
        exited = (crash or "").startswith(("exit", "no answer")) and not site
        gave_up = exited or fault in ("unknown", "no-model")
        if not (options and gave_up):
            return False
        fails_with_options = self._shrinkers[find.symptom].shows(replace(CONTROL, options=options))
        return fails_with_options and not self._probe.run(CONTROL).symptom

    def _examine_doubtful(self, find: Find) -> Find | None:
        """Shrink a doubtful failure until its input is too easy for hardness to be the cause.

        Return the find, or None if no such input is found.
        """
        shrinker = self._shrinkers[find.symptom]
        easy = _easy_unanswered_input(shrinker, find.original, self._probe.settings.timeout)
        if easy is None:
            return None
        self.symptoms.add(find.symptom)
        return self._with_flakiness(replace(find, fuzz_input=easy))

    def _with_flakiness(self, find: Find) -> Find:
        """Rerun a find's input, and return the find with a note if it fails only sometimes."""
        shrinker = self._shrinkers[find.symptom]
        has_been_flaky = find.symptom in self._flaky_symptoms
        flakiness = shrinker.flakiness(find.fuzz_input, thorough=has_been_flaky)
        return replace(find, flakiness=flakiness)

    def _with_details(self, find: Find) -> Find:
        """Return a shrunk find with details from further runs of the solver.

        A crash is described afresh. For a wrong verdict, the detail is whether it changes on a
        disguised copy of the formula.
        """
        fault = find.symptom.fault
        if fault == "crash":
            record = self._probe.run(find.fuzz_input).record
            return replace(find, cause=_cause_of_crash(record))
        if fault in WRONG_VERDICTS and not find.fuzz_input.calls:
            right_verdict = "sat" if fault == "false-unsat" else "unsat"
            records = self._probe.run_disguised(find.fuzz_input, soft_timeout=1)
            changes = any(record.verdict == right_verdict for record in records)
            return replace(find, changes_in_disguise=changes)
        return find

    def _seconds_to_shrink(self, symptom: Symptom, *, known: bool) -> float:
        """Return the time that one failure may take to shrink, so that most is left for fuzzing."""
        seconds = min(
            self._started + self._run_seconds - time.monotonic(),
            self._run_seconds * (_SHARE_OF_SIDE_WORK if known else _SHARE_OF_ONE_FAILURE),
            self._run_seconds * _SHARE_OF_ALL_FAILURES - self._seconds_examining,
        )
        if symptom.fault in UNANSWERED:
            return min(seconds, _MOST_SECONDS_TO_SHRINK_A_HANG)
        return seconds

    def _seconds_left(self) -> float:
        """Return the time for the next step of shrinking, which is enough for a tiny input."""
        return max(self._deadline - time.monotonic(), _LEAST_SECONDS_TO_SHRINK)

    def _remember(self, find: Find) -> bool:
        """Note a find as reported, and return whether its bug is new."""
        if find.flakiness:
            is_new = find.symptom not in self._flaky_symptoms
            self._flaky_symptoms.add(find.symptom)
            return is_new
        identity = self._identity(find)
        is_new = identity not in self._reported_bugs
        self._reported_bugs.add(identity)
        return is_new

    def _identity(self, find: Find) -> Hashable:
        """Return a key that two shrunk finds share if they appear to be the same bug."""
        symptom = find.symptom
        shrunk = find.fuzz_input
        if symptom.site:
            return symptom
        option_names = tuple(option.partition("=")[0] for option in shrunk.options)
        if symptom.fault == "crash":
            edge_case = self._shrinkers[symptom].trivial_cause(shrunk)
            return symptom, shrunk.quirks, option_names, edge_case
        return symptom, shrunk.quirks, option_names, _shape_of(shrunk)


def _easy_unanswered_input(
    shrinker: InputShrinker, original: FuzzInput, timeout: float
) -> FuzzInput | None:
    """Shrink an unanswered input to an easy input that goes unanswered too, or return None.

    `timeout` is the solver's full time limit, under which the result has been checked.
    """
    if not _looks_easy(original) or shrinker.trivial_cause(original):
        return None
    longer_timeout = 20 * shrinker.short_timeout  # most slow answers come within this
    if not shrinker.shows(original, longer_timeout):
        return None
    soft_timeout = shrinker.safe_timeout
    if shrinker.is_hang:
        soft_timeout = min(shrinker.short_timeout, timeout / _HANG_MARGIN)

    steps = shrinker.steps(original, soft_timeout, math.inf, _TRIES_TO_GET_SMALL)
    if not steps.finished:
        reached = steps.inputs[-1]
        is_small = reached.tiny or reached.size <= _SMALL_LITERALS
        if not (is_small and shrinker.shows(reached, longer_timeout)):
            return None
        steps = shrinker.steps(reached, soft_timeout, math.inf)

    smallest = steps.inputs[-1]
    # A weak solver may branch on numbers that do not occur, so gaps can make a formula hard.
    has_no_gaps = smallest.variables == len(variables_of(smallest.lines))
    is_easy = smallest.tiny or (shrinker.is_hang and has_no_gaps)
    return smallest if is_easy and shrinker.shows(smallest) else None


def _looks_easy(fuzz_input: FuzzInput) -> bool:
    """Return whether an input looks easy: MiniSat decides it, and any calls, in a few conflicts.

    An input with many unused variable numbers never counts as easy.
    """
    from pysat.solvers import Minisat22

    used_variables = len(variables_of(fuzz_input.lines))
    if fuzz_input.variables > 2 * used_variables + TINY_VARIABLES:
        return False
    with Minisat22() as minisat:
        minisat.conf_budget(_EASY_CONFLICTS)
        for line in (*fuzz_input.lines, (CALL,)):
            if not is_call(line):
                minisat.add_clause(line)
            elif minisat.solve_limited(line[1:]) is None:
                return False
    return True


def _shape_of(fuzz_input: FuzzInput) -> tuple[int, int, int]:
    """Return an input's *shape*, which is the rough size by which finds are grouped.

    It is the width of the longest clause, and the numbers of clauses and of calls. Those two are
    told only as 0, 1, 2 to 3, 4 to 7 and so on, since one bug has many smallest inputs.
    """
    longest = max(map(len, fuzz_input.clauses), default=0)
    return longest, len(fuzz_input.clauses).bit_length(), len(fuzz_input.calls).bit_length()


def _cause_of_crash(record: Record) -> str | None:
    """Describe a solver's crash, and quote its last line if the place in the code is unknown."""
    cause = record.details.get("crash")
    quote = last_line(record.output)[:_LONGEST_QUOTE]
    if cause and quote and not record.crash_site and quote not in cause:
        return f"{cause} (its last line: {quote})"
    return cause
