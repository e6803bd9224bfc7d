"""The fuzzer's main loop, which looks for failures without blaming a solver for hard formulas.

Most inputs run under a soft timeout, much shorter than the user's, so that one hard formula cannot
use up the run. A wrong answer or a crash is a failure on any input, and goes straight to the module
`triage`, to be shrunk and reported if it is new.

A missing answer is a failure only if the input is easy. So an `unknown`, a lack of memory or a
timeout at the full limit counts on a tiny input. Otherwise the failure is "doubtful", and triage
must first shrink the input to an easy one. A timeout on a steady formula, whose cost is much like
that of others of its size, is handled differently: the formula is kept as a suspect, and gets the
full timeout once the solver has answered those others quickly.
"""

import math
import re
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from ...core.record import Record
from ..fuzz_input import FuzzInput
from ..probe import UNANSWERED, Probe, ProbeResult, Symptom
from .draws import Draw
from .schedule import Schedule
from .triage import Find, Triage
from .variation import Variation

_TIMEOUT = Symptom("timeout")
# With more variables, a sound solver that recurses for each variable can meet Python's limit.
_VARIABLES_WITHIN_THE_STACK = 300
_OUT_OF_MEMORY = re.compile(r"(?i)bad_alloc|length_error|out[ -]?of[ -]?memory")
# The share of a run that may be spent waiting for soft timeouts.
_MAX_SHARE_OF_WAITING = 1 / 3


class Fuzzer:
    """A fuzz run, which tries inputs on one solver for `seconds` and counts the outcomes.

    While a failure is being shrunk, `show_progress` is called with the smallest input so far.
    """

    def __init__(
        self,
        probe: Probe,
        variation: Variation,
        seconds: float,
        schedule: Schedule | None,
        show_progress: Callable[[FuzzInput], None],
    ) -> None:
        self._probe = probe
        self._variation = variation
        self._schedule = schedule
        self._started = time.monotonic()
        self._deadline = self._started + seconds
        self._triage = Triage(probe, variation, seconds, show_progress)
        self._has_hung = False
        """Whether the solver has used up the full timeout on any input."""
        self._seconds_waited = 0.0
        """The time lost to inputs that got no answer within their soft timeout."""
        self._fewest_slow_variables = math.inf
        """The fewest variables of any input that ran out of its soft timeout."""
        self._suspects: list[Draw] = []
        """The steady draws that timed out early, to be retried if similar ones prove easy."""
        self.tried = 0
        """The number of inputs tried."""
        self.unanswered = 0
        """The number of inputs that got no answer, and may be merely hard."""
        self.unverified = 0
        """The number of verdicts that neither a certificate nor the reference confirmed."""
        self.failures: Counter[Symptom] = Counter()
        """The number of inputs on which the solver failed, by symptom."""
        self.exhausted = False
        """Whether the run came to the end of its inputs."""

    @property
    def refused_options(self) -> Sequence[str]:
        """The options tried so far with which the solver does not run at all."""
        return self._triage.refused_options

    @property
    def failed(self) -> int:
        """The number of inputs on which the solver has failed, in any way."""
        return self.failures.total()

    def run(self, draws: Iterable[Draw]) -> Iterator[Find | None]:
        """Run the solver on the inputs until time is up, and yield each find.

        An input that gives no find yields None, so that the caller can show progress.
        """
        draw_started = time.monotonic()  # building the formula counts toward its cost
        for draw in draws:
            if time.monotonic() > self._deadline:
                return
            if not self._is_too_costly(draw):
                yield from self._try(draw, draw_started)
            draw_started = time.monotonic()
        self.exhausted = True

    def _try(self, draw: Draw, started: float) -> Iterator[Find | None]:
        """Run the solver on one input, and yield the find or None.

        A suspect may then be retried, and yield a find too.
        """
        soft_timeout = self._soft_timeout(draw)
        full_timeout = soft_timeout is None
        result = self._probe.run(draw.fuzz_input, soft_timeout)
        timed_out = "timeout" in result.record.faults
        self.tried += 1
        if timed_out and full_timeout:
            self._has_hung = True
        if self._schedule and draw.level:
            self._schedule.charge(draw.level, time.monotonic() - started)
        yield self._judge(draw, result, full_timeout=full_timeout)
        if timed_out and not full_timeout:
            self._seconds_waited += time.monotonic() - started
            variables = draw.fuzz_input.variables
            self._fewest_slow_variables = min(self._fewest_slow_variables, variables)
        if draw.steady:
            find = self._retry_a_suspect()
            if find:
                yield find

    def _is_too_costly(self, draw: Draw) -> bool:
        """Return whether to skip an input, because too much time has been lost to timeouts.

        An input is skipped only if it is not tiny, and has at least as many variables as one that
        has timed out.
        """
        return (
            self._seconds_waited > _MAX_SHARE_OF_WAITING * (time.monotonic() - self._started)
            and draw.fuzz_input.variables >= self._fewest_slow_variables
            and not draw.fuzz_input.tiny
        )

    def _soft_timeout(self, draw: Draw) -> float | None:
        """Return the seconds to wait for an answer, or None for the full timeout.

        Tiny inputs get the full timeout, until the solver has used it up once.
        """
        if draw.fuzz_input.tiny and not (self._has_hung or self._has_extreme_options(draw)):
            return None
        return draw.soft_timeout

    def _has_extreme_options(self, draw: Draw) -> bool:
        return bool(self._variation.listed and draw.fuzz_input.options)

    def _judge(self, draw: Draw, result: ProbeResult, *, full_timeout: bool) -> Find | None:
        """Add one run of the solver to the totals, and return its find, if any."""
        record, symptom = result
        if not symptom or self._is_excused(draw, record, symptom):
            self._count_pass(draw, record)
            return None
        if symptom == _TIMEOUT:
            doubtful = not full_timeout
        else:
            doubtful = symptom.fault in UNANSWERED and not draw.fuzz_input.tiny

        if not doubtful:
            refusals_before = len(self.refused_options)
            find = self._triage.examine(draw, result)
            if len(self.refused_options) == refusals_before:  # a refusal is no failure
                self.failures[symptom] += 1
            return find
        if symptom == _TIMEOUT and draw.steady:
            self._suspects.append(draw)
            find = None
        else:
            find = self._triage.examine(draw, result, doubtful=True)
        if find:
            self.failures[symptom] += 1
        else:
            self.unanswered += 1
        return find

    def _is_excused(self, draw: Draw, record: Record, symptom: Symptom) -> bool:
        """Return whether a sound solver could fail in this way too, so that it is no bug.

        That holds for too deep a recursion on a large formula, and for a lack of time or memory
        under extreme option values.
        """
        recursed_too_deep = "RecursionError" in f"{record.crash} {record.output}"
        if recursed_too_deep and draw.fuzz_input.variables > _VARIABLES_WITHIN_THE_STACK:
            return True
        if not self._has_extreme_options(draw):
            return False
        return symptom.fault in UNANSWERED or bool(_OUT_OF_MEMORY.search(record.output))

    def _count_pass(self, draw: Draw, record: Record) -> None:
        """Add a run that showed no bug to the totals and the timings."""
        if not record.verdict:
            self.unanswered += 1
            return
        if not record.truth:
            self.unverified += 1
        if draw.level and draw.steady:
            draw.level.answer_seconds.append(record.seconds)

    def _retry_a_suspect(self) -> Find | None:
        """Rerun a suspect under the full timeout, and return the find, if any.

        The suspect is the first whose level has since proved easy for the solver.
        """
        if _TIMEOUT in self._triage.symptoms:  # a second long wait would cost much and tell little
            return None
        for draw in self._suspects:
            if self._schedule and draw.level and self._schedule.shown_to_be_easy(draw.level):
                self._suspects.remove(draw)
                self.unanswered -= 1
                result = self._probe.run(draw.fuzz_input)
                return self._judge(draw, result, full_timeout=True)
        return None
