"""Looking for formulas on which a solver fails, without blaming it for those that are hard."""

import math
import re
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from .fuzz_input import FuzzInput
from .probe import UNANSWERED, Probe, ProbeResult, Symptom
from .schedule import Schedule
from .stream import Draw
from .triage import Find, Triage
from .variation import Variation

_TIMEOUT = Symptom("timeout")
# Past this, a sound solver that recurses for each variable can meet Python's limit.
_VARIABLES_WITHIN_THE_STACK = 300
_NO_MEMORY = re.compile(r"(?i)bad_alloc|length_error|out[ -]?of[ -]?memory")
_SHARE_OF_WAITING = 1 / 3


class Fuzzer:
    """A fuzz run: it tries inputs until its time is up, and counts what came of them."""

    def __init__(
        self,
        probe: Probe,
        variation: Variation,
        seconds: float,
        schedule: Schedule | None,
        shrinking: Callable[[FuzzInput], None],
    ) -> None:
        self._probe, self._schedule = probe, schedule
        self._extreme = variation.extreme
        self._started = time.monotonic()
        self._deadline = self._started + seconds
        self._triage = Triage(probe, variation, seconds, shrinking)
        self._has_hung = False
        self._waited, self._too_many = 0.0, math.inf
        """Seconds lost on soft timeouts, and the fewest variables of a formula that had one."""
        self._suspects: list[Draw] = []
        """Steady formulas that passed their soft timeout."""
        self.tried = self.unanswered = self.unverified = 0
        self.exhausted = False
        self.met: Counter[Symptom] = Counter()

    @property
    def refused_options(self) -> Sequence[str]:
        return self._triage.refused

    @property
    def failed(self) -> int:
        return self.met.total()

    def run(self, draws: Iterable[Draw]) -> Iterator[Find | None]:
        """Yield each new find, shrunk; and None between formulas, so that progress can be shown."""
        started = time.monotonic()
        for draw in draws:
            if time.monotonic() > self._deadline:
                return
            if self._cannot_afford(draw):
                started = time.monotonic()
                continue
            # A tiny formula gets the whole timeout, until one has used it up.
            patient = not (self._has_hung or (self._extreme and draw.fuzz_input.options))
            soft_timeout = None if draw.fuzz_input.tiny and patient else draw.soft_timeout
            outcome = self._probe.run(draw.fuzz_input, soft_timeout)
            self.tried += 1
            self._has_hung |= soft_timeout is None and "timeout" in outcome.record.faults
            if self._schedule and draw.level:  # building the formula counts too
                self._schedule.charge(draw.level, time.monotonic() - started)
            yield self._judged(draw, outcome, whole_timeout=soft_timeout is None)
            if soft_timeout is not None and "timeout" in outcome.record.faults:
                self._waited += time.monotonic() - started
                self._too_many = min(self._too_many, draw.fuzz_input.variables)
            if draw.steady and (find := self._hang()):
                yield find
            started = time.monotonic()
        self.exhausted = True

    def _cannot_afford(self, draw: Draw) -> bool:
        """Whether it may time out as others did, when waiting has had its share of the run."""
        return (
            self._waited > _SHARE_OF_WAITING * (time.monotonic() - self._started)
            and draw.fuzz_input.variables >= self._too_many
            and not draw.fuzz_input.tiny
        )

    def _judged(self, draw: Draw, outcome: ProbeResult, *, whole_timeout: bool) -> Find | None:
        record, symptom = outcome
        if not symptom or _too_deep(draw.fuzz_input, outcome) or self._asks_too_much(draw, outcome):
            self.unanswered += not record.verdict
            self.unverified += bool(record.verdict and not record.truth)
            if draw.level and draw.steady and record.verdict:
                draw.level.answers.append(record.seconds)
            return None
        if symptom == _TIMEOUT:
            doubtful = not whole_timeout
        else:
            doubtful = symptom.fault in UNANSWERED and not draw.fuzz_input.tiny
        if not doubtful:
            refused = len(self.refused_options)
            find = self._triage.examine(draw, outcome)
            self.met[symptom] += refused == len(self.refused_options)
            return find
        if symptom == _TIMEOUT and draw.steady:
            self._suspects.append(draw)
        elif find := self._triage.examine(draw, outcome, doubtful=True):
            self.met[symptom] += 1
            return find
        self.unanswered += 1
        return None

    def _asks_too_much(self, draw: Draw, outcome: ProbeResult) -> bool:
        """Whether extreme options may have cost a sound solver its time or its memory."""
        if not (self._extreme and draw.fuzz_input.options and outcome.symptom):
            return False
        return outcome.symptom.fault in UNANSWERED or bool(_NO_MEMORY.search(outcome.record.output))

    def _hang(self) -> Find | None:
        """Give a suspect the whole timeout, once the solver has been quick on its like."""
        if _TIMEOUT in self._triage.symptoms:  # a second wait would eat the run, and tell little
            return None
        for draw in self._suspects:
            if self._schedule and draw.level and self._schedule.shown_to_be_easy(draw.level):
                self._suspects.remove(draw)
                self.unanswered -= 1
                return self._judged(draw, self._probe.run(draw.fuzz_input), whole_timeout=True)
        return None


def _too_deep(fuzz_input: FuzzInput, outcome: ProbeResult) -> bool:
    said = f"{outcome.record.crash} {outcome.record.output}"
    return "RecursionError" in said and fuzz_input.variables > _VARIABLES_WITHIN_THE_STACK
