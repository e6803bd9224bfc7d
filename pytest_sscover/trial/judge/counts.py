"""Running a solver again for a count, and deciding whether the count can be trusted."""

from dataclasses import replace
from typing import NamedTuple

from ...adapters.base import Answer, Task
from ...core.record import STEADY_SPREAD, Draft, Verdict
from ...process.limits import Limits
from ...suite.case import Case

# Valgrind takes 10 to 50 times as long as the plain run, and some seconds to start Python.
_COUNTING_FACTOR = 200
_COUNTING_MARGIN_SECONDS = 20


class Count(NamedTuple):
    """A count, or in `doubt` the reason why there is none."""

    value: int | None
    doubt: str | None = None


def count_in_another_run(case: Case, task: Task, plain: Draft, verdict: Verdict) -> Count:
    """Run the solver again, under Valgrind if instructions are counted, and return the count.

    `plain` has the measurements of the ordinary run, which gave the `verdict`.
    """
    adapter = case.solver.adapter
    if case.settings.count == "reported":
        return Count(adapter.run(task).operations)
    limits = Limits(round(_COUNTING_FACTOR * plain["seconds"] + _COUNTING_MARGIN_SECONDS))
    answer = adapter.run(replace(task, limits=limits, counting=True))
    doubt = doubt_on_instructions(answer, plain, verdict)
    return Count(None, doubt) if doubt else Count(answer.instructions)


def doubt_on_instructions(counted: Answer, plain: Draft, verdict: Verdict) -> str | None:
    """Return why a run under Valgrind does not show the cost of the ordinary run, or None.

    `plain` has the measurements of the ordinary run, which gave the `verdict`.
    """
    if counted.stops:
        return f"under Valgrind, {counted.stops[-1].cause}"
    if counted.instructions is None:
        return counted.uncountable or "one of its processes was killed, and left no count"
    if counted.verdict != verdict:
        return f"under Valgrind, it answered {counted.verdict}"
    if counted.instructions <= 0:
        return "it took no more of them than on a trivial formula"
    if counted.measurements["cpu_seconds"] < plain["cpu_seconds"] / 2:
        return "it was far quicker under Valgrind, so it did less work, as with a cache on disk"
    return None


def spread_between(first: int, second: int | None, *, exact: bool) -> float:
    """Return the gap between two counts as a share of the smaller, or 0 if the counts agree.

    With `exact`, as for a solver's own counts, only equal counts agree. Otherwise a gap of up to
    `STEADY_SPREAD` is ignored. A missing second count is a gap of 100%.
    """
    if not second:
        return 1.0
    spread = abs(first - second) / min(first, second)
    return spread if exact or spread > STEADY_SPREAD else 0.0
