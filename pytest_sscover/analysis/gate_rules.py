"""The rules by which a gate measures a solver against its baseline: cost, time and memory."""

from collections.abc import Sequence

from ..core.record import STEADY_SPREAD
from ..utils.text import plural
from .measurements import Measurement, after_a_changed_search, by_time, totals_by_formula
from .pairs import PairedRuns, Search
from .runs import joint_spread
from .significance import Ratio, count_ratio

# Instructions miss the kernel and the caches, but a tight limit on time would fail under load.
_LEAST_LIMIT_ON_TIME = 0.25
# Memory is sampled about every 10 ms, so the peak of a shorter run may have been missed.
_LEAST_SECONDS_FOR_MEMORY = 0.1
_TOO_SHORT = f"no formula ran for the {_LEAST_SECONDS_FOR_MEMORY} s that measuring memory needs"
# Two runs of one program differ by less, in the pages that they happen to touch.
_MEMORY_MARGIN_BYTES = 10**6


def measure_cost(pairs: Sequence[PairedRuns], search: Search, limit: float | None) -> Measurement:
    """Compare the counts where both solvers have counts, and otherwise the times."""
    if not any(pair.old.count_or_zero is not None and pair.new.count_or_zero for pair in pairs):
        return _by_time(pairs, limit)
    counts = _by_count(pairs, limit)
    return after_a_changed_search(counts) if search.changed else counts


def measure_time_beside(cost: Measurement, pairs: Sequence[PairedRuns]) -> Measurement | None:
    """Compare the times, unless they are the cost. Instructions stand in for time, so limit it."""
    if cost.unit == "time":
        return None
    if cost.unit != "instructions" or cost.limit is None:
        return _by_time(pairs, limit=None)
    return _by_time(pairs, max(cost.limit, _LEAST_LIMIT_ON_TIME))


def measure_memory(pairs: Sequence[PairedRuns], search: Search, limit: float | None) -> Measurement:
    """Compare the peaks of memory, which depend on the search as a count does."""
    peaks = _by_memory(pairs, limit)
    return after_a_changed_search(peaks) if search.changed else peaks


def _by_count(pairs: Sequence[PairedRuns], limit: float | None) -> Measurement:
    """Compare a solver with its baseline by their counts of operations or instructions."""
    costs = []
    for pair in pairs:
        old, new = pair.old.count_or_zero, pair.new.count_or_zero
        # A count that falls to 0 is lost, but one that rises from 0 is a rise.
        if old is not None and new is not None and (new or not old):
            costs.append(pair.costs(old, new))
    case = pairs[0].new.first
    old_counts, new_counts = totals_by_formula(costs)
    spread = joint_spread(
        (record for pair in pairs for record in pair.old.records),
        (record for pair in pairs for record in pair.new.records),
    )
    ratio = count_ratio(old_counts, new_counts, spread, exact=case.counted == "reported")

    # A formula that costs next to nothing can lose its count by chance.
    negligible = STEADY_SPREAD * sum(old_counts)
    uncounted = [pair.name for pair in pairs if _has_lost_its_count(pair, negligible)]
    doubt = None
    if uncounted:
        doubt = f"it has lost its count on {plural(len(uncounted), 'formula')}, as {uncounted[0]}"
    return Measurement(case.unit, costs, ratio, limit, doubt, spread)


def _has_lost_its_count(pair: PairedRuns, negligible: float) -> bool:
    return pair.is_lost or any(
        (old.count or 0) > negligible and not new.count for old, new in pair.run_by_run
    )


def _by_time(pairs: Sequence[PairedRuns], limit: float | None) -> Measurement:
    """Compare a solver's times with its baseline's. An unsolved formula costs a timeout or more."""
    costs = []
    for pair in pairs:
        new_time = max(pair.new.time, pair.new.timeout) if pair.is_lost else pair.new.time
        costs.append(pair.costs(pair.old.time, new_time))
    return by_time(costs, limit)


def _by_memory(pairs: Sequence[PairedRuns], limit: float | None) -> Measurement:
    """Compare a solver's peak memory with its baseline's, where the runs were long enough."""
    costs = [
        pair.costs(pair.old.peak_memory, pair.new.peak_memory)
        for pair in pairs
        if pair.old.peak_memory and pair.new.peak_memory and _is_long_enough(pair)
    ]
    if not costs:
        return Measurement("memory", costs, None, limit, _TOO_SHORT)
    old = sum(cost.old for cost in costs)
    new = sum(cost.new for cost in costs)
    margin = _MEMORY_MARGIN_BYTES * len(costs)
    ratio = Ratio(new / old, low=new / (old + margin), high=(new + margin) / old)
    # A run that was stopped might have gone on to take more.
    lost = [pair.name for pair in pairs if pair.is_lost]
    doubt = f"it no longer solves {plural(len(lost), 'formula')}, as {lost[0]}" if lost else None
    return Measurement("memory", costs, ratio, limit, doubt)


def _is_long_enough(pair: PairedRuns) -> bool:
    return all(record.seconds >= _LEAST_SECONDS_FOR_MEMORY for record in pair.records)
