"""When a gate is red, and what it says."""

import random
from dataclasses import replace

import pytest
from gate_samples import CRASH, LATE, WRONG, against_a_twin, counts, megabytes, searched, times

from pytest_sscover.analysis.assessment import assess, with_failures_recorded
from pytest_sscover.analysis.changes import CompareLimits, compare
from pytest_sscover.core.record import Gate
from pytest_sscover.report.failure_message import gate_message
from pytest_sscover.trial.judge.counts import spread_between


def in_two_suites(**more):
    """A count that doubles in a small suite, and one that stays in a large one."""
    return counts([100], [200], **more) + counts([10**6], [10**6], suite="t", **more)


def on_the_same_formulas(first, second):
    """The records of two suites that have the same formulas, under one gate."""
    settings = Gate(baseline="old", max_slowdown=0.02, across_suites=True)
    records = [*first, *(replace(record, suite="t") for record in second)]
    return [replace(record, gates=(settings,)) if record.gates else record for record in records]


def timed(count, seconds):
    """The fields of a run that has a count and a time."""
    return {"operations": count, "seconds": seconds}


def in_the_kernel(seconds, **more):
    """The records of a change that keeps the instructions, and takes these times in place of 1."""
    old = [timed(10**6, 1) for _ in seconds]
    return counts(old, [timed(10**6, time) for time in seconds], counted="instructions", **more)


SIX_SEARCHES = searched([100] * 6, [5] * 6)
TABLE = {
    "one steady count is enough": (counts([1000], [1021]), "slowdown"),
    "at the limit": (counts([1000], [1020]), ""),
    "a limit of nothing": (counts([10**6], [10**6 + 1], limit=0), "slowdown"),
    "two builds differ": (counts([10**6], [10**6 + 600], limit=0, counted="instructions"), ""),
    "no limit": (counts([1], [9], limit=None), ""),
    "counts go before time": (counts([9] * 6, [{"operations": 9, "seconds": 5}] * 6), ""),
    "the kernel pays": (in_the_kernel([1.3] * 6), "slowdown"),
    "the kernel pays a little": (in_the_kernel([1.25] * 6), ""),
    "the kernel pays within a high limit": (in_the_kernel([1.4] * 6, limit=0.5), ""),
    "the kernel pays past a high limit": (in_the_kernel([1.6] * 6, limit=0.5), "slowdown"),
    "the kernel pays, with no limit": (in_the_kernel([9] * 6, limit=None), ""),
    "load on some formulas": (in_the_kernel([9] * 5 + [1]), ""),
    "too few times to watch": (in_the_kernel([9] * 5), ""),
    "within twice the spread": (counts([1000], [1350], count_spread=0.09), ""),
    "past twice the spread": (counts([1000], [1400], count_spread=0.09), "slowdown"),
    "the same search is exact": (counts(searched([100], [5]), searched([103], [5])), "slowdown"),
    "one side has no conflicts": (counts([100], searched([103], [9])), "slowdown"),
    "one lucky search": (counts(searched([100], [5]), searched([70], [3])), "unchecked"),
    "one unlucky search": (counts(searched([100], [5]), searched([130], [9])), "unchecked"),
    "some unlucky searches": (counts(SIX_SEARCHES, searched([150] * 5 + [90], [9] * 6)), ""),
    "a worse search": (counts(SIX_SEARCHES, searched([150] * 6, [9] * 6)), "slowdown"),
    "one of six searches changed": (
        counts(SIX_SEARCHES, searched([900, *[100] * 5], [9, *[5] * 5])),
        "",
    ),
    "a lost count": (counts([1000, 1000], [1000, None]), "unchecked"),
    "a count of nothing": (counts([1000, 1000], [1000, 0]), "unchecked"),
    "a count rises from nothing": (counts([1000, 0], [1000, 500]), "slowdown"),
    "every count rises from nothing": (counts([0], [1]), "slowdown"),
    "a count stays at nothing": (counts([1000, 0], [1000, 0]), ""),
    "only counts of nothing leave the time": (counts([0], [0]), "unchecked"),
    "a negligible count is lost": (counts([10**6, 3], [10**6, None]), ""),
    "no longer solved": (counts([1000, 1000], [1000, LATE]), "unchecked"),
    "mending a bug costs work": (counts([1000, WRONG | {"operations": 1}], [1000, 500]), ""),
    "slower": (times([1] * 6, [1.1] * 6), "slowdown"),
    "slower by chance": (times([1] * 6, [2] * 5 + [0.9]), ""),
    "too few times": (times([1] * 5, [1] * 5), "unchecked"),
    "too few times, and no limit": (times([1] * 5, [1] * 5, limit=None), ""),
    "timeouts are slow": (times([1] * 6, [LATE] * 6), "slowdown"),
    "a mended hang hides nothing": (times([1] * 6 + [LATE], [2] * 7), "slowdown"),
    "a crash is not slowness": (times([1] * 6, [{"faults": ("crash",)}] * 6), "unchecked"),
    "the baseline did not run": (times([], [1] * 6), "unchecked"),
    "more memory": (megabytes([100], [130]), "memory-growth"),
    "a little more memory": (megabytes([100], [120]), ""),
    "a few more pages": (megabytes([0.004], [0.5], limit=0), ""),
    "more memory, with no limit": (megabytes([100], [900], limit=None), ""),
    "only short runs": (megabytes([100], [100], seconds=0.09), "unchecked"),
    "a short run is left out": (
        megabytes([9, 1], [9, {"peak_memory": 10**9, "seconds": 0.01}]),
        "",
    ),
    "memory was not measured": (megabytes([100], [{}]), "unchecked"),
    "stopped before its peak": (megabytes([9, 9], [9, LATE | {"peak_memory": 10**6}]), "unchecked"),
    "memory after a changed search": (
        megabytes(
            [{"peak_memory": 10**8, "statistics": {"conflicts": 5}}],
            [{"peak_memory": 10**9, "statistics": {"conflicts": 9}}],
        ),
        "unchecked",
    ),
    "each suite has its own gate": (in_two_suites(), "slowdown"),
    "across suites": (in_two_suites(across_suites=True), ""),
    "a slower suite hides no doubling": (
        on_the_same_formulas(counts([100], [200]), counts([timed(150, 9)], [timed(150, 9)])),
        "slowdown",
    ),
    "no suite meets another's runs": (
        on_the_same_formulas(
            counts([timed(100, 2)], [timed(100, 1)]), counts([timed(121, 1)], [timed(121, 2)])
        ),
        "",
    ),
    "two suites are no more evidence": (
        on_the_same_formulas(times([1] * 3, [2] * 3), times([1] * 3, [2] * 3)),
        "unchecked",
    ),
    "a run that only one finished": (
        counts([100], [100], repeat=2) + counts([], [900], run=1, repeat=2),
        "",
    ),
}


@pytest.mark.parametrize(("records", "expected"), TABLE.values(), ids=TABLE)
def test_when_the_gate_is_red(records, expected):
    reasons = [reason for record in assess(records).gate_records for reason in record.why_red]
    assert reasons == expected.split()


def test_an_unchanged_solver_is_seldom_red_by_time():
    rng = random.Random(0)

    def noisy():
        return [hardness * rng.lognormvariate(0, 0.2) for hardness in range(1, 11)]

    reds = [bool(assess(times(noisy(), noisy(), limit=0)).red) for _ in range(200)]
    assert sum(reds) <= 10


def test_an_unchanged_solver_is_seldom_red_by_one_unsteady_count():
    rng = random.Random(0)

    def noisy():
        first, second = (round(10**6 * rng.lognormvariate(0, 0.05)) for _ in range(2))
        return [{"operations": first, "count_spread": spread_between(first, second, exact=True)}]

    reds = [bool(assess(counts(noisy(), noisy(), limit=0)).red) for _ in range(400)]
    assert sum(reds) <= 20


def test_two_equally_good_searches_are_seldom_red():
    rng = random.Random(0)

    def drawn():
        conflicts = [round(1000 * size * rng.lognormvariate(0, 1)) for size in range(1, 9)]
        return searched([50 * number for number in conflicts], conflicts)

    reds = [bool(assess(counts(drawn(), drawn(), limit=0)).red) for _ in range(200)]
    assert sum(reds) <= 10


def test_the_search_is_compared_run_by_run():
    first_runs = counts(searched([9], [5]), searched([9], [7]), repeat=2)
    second_runs = counts(searched([9], [7]), searched([9], [5]), repeat=2, run=1)
    [gate] = assess(first_runs + second_runs).gates
    assert gate.search.changed == 1


def test_a_slowdown_cannot_be_recorded_as_known():
    assert with_failures_recorded(assess(counts([1], [2]))).red != []


def test_compare_sees_a_gate_that_is_newly_red():
    within_the_limit = times([1] * 6, [1] * 6)
    over_the_limit = times([1] * 6, [2] * 6)
    assert compare(within_the_limit, over_the_limit, CompareLimits()).regressions == 1


TWINS = {
    "wrong alike": (against_a_twin([WRONG | {"operations": 9}], [WRONG | {"operations": 9}]), ""),
    "wrong alike, at twice the cost": (
        against_a_twin([WRONG | {"operations": 9}], [WRONG | {"operations": 18}]),
        "slowdown",
    ),
    "always wrong": (against_a_twin([WRONG], [9]), "unchecked"),
    "always wrong, with no limit": (against_a_twin([WRONG], [9], limit=None), ""),
    "never answers, with no limit": (against_a_twin([CRASH], [9], limit=None), "unchecked"),
    "answers once": (against_a_twin([CRASH, 9], [9, 9]), ""),
    "always late, with no limit": (against_a_twin([LATE], [9], limit=None), ""),
}


@pytest.mark.parametrize(("records", "expected"), TWINS.values(), ids=TWINS)
def test_when_the_gate_of_a_twin_is_red(records, expected):
    reasons = [reason for record in assess(records).gate_records for reason in record.why_red]
    assert reasons == expected.split()


def test_a_twin_that_always_fails_gets_the_advice_on_the_fence():
    [gate] = assess(against_a_twin([CRASH | {"output": "no tables"}], [9])).gates
    message = gate_message(gate)
    assert "no tables" in message
    assert "working tree" in message
    assert "`shares:`" in message


@pytest.mark.parametrize("fault", ["build-failed", "fenced-out"])
def test_a_gate_whose_twin_did_not_run_points_to_the_twins_cases(fault):
    [gate] = assess(against_a_twin([CRASH | {"faults": (fault,)}], [9])).gates
    assert "whose own cases say why it could not run" in gate_message(gate)
