"""What is asserted of a count, and what is said of it."""

from dataclasses import replace

import pytest

from pytest_sscover.adapters.base import Answer
from pytest_sscover.analysis.assessment import assess
from pytest_sscover.analysis.changes import CompareLimits, compare
from pytest_sscover.core.record import Record
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.parts.summary import Summary
from pytest_sscover.suite.case import Settings
from pytest_sscover.trial.judge.counts import doubt_on_instructions, spread_between

COUNTED = Record(
    suite="s", instance="f", solver="a", verdict="sat", reference="sat", size=10,
    operations=12_341, counted="instructions", faults=(),
)  # fmt: skip


def lines_on(*records, verbose=False):
    """The lines that the summary gives to the one solver of these records."""
    [solver] = Summary(assess(records), SSC, verbose=verbose).solvers
    return list(solver.lines())


@pytest.mark.parametrize(
    ("count", "given", "asserted"),
    [("reported", None, 761), ("instructions", None, None), ("instructions", 761, 761)],
)
def test_only_a_solvers_own_count_has_a_default_c(count, given, asserted):
    assert Settings(count=count, c=given).asserted_c == asserted


def test_with_no_c_a_verbose_summary_gives_one_that_would_hold():
    assert lines_on(COUNTED, verbose=True)[1:] == [
        "Bound: none asserted; c = 12.4 would hold in c*N^3",
        "Instructions: 12,341",
    ]


def test_a_passing_run_prints_its_counts():
    bounded = replace(COUNTED, bound=10**6)
    assert lines_on(bounded, replace(bounded, instance="g", operations=1000))[1:] == [
        "Bound: held on 2 of 2 formulas (c = 1000), in instructions",
        "Instructions: 13,341 in all, from 1,000 to 12,341 a case",
    ]


@pytest.mark.parametrize(
    ("instructions", "cpu_seconds", "said"),
    [(0, 9, "no more"), (-5, 9, "no more"), (5, 0.4, "cache on disk"), (None, 9, "killed")],
)
def test_a_miscount_is_refused(instructions, cpu_seconds, said):
    counted = Answer("sat", instructions=instructions, measurements={"cpu_seconds": cpu_seconds})
    assert said in doubt_on_instructions(counted, {"cpu_seconds": 1}, "sat")


@pytest.mark.parametrize(
    ("second", "exact", "spread"),
    [(10_005, False, 0), (10_005, True, 0.0005), (8000, False, 0.25), (None, False, 1)],
)
def test_whether_a_count_repeats(second, exact, spread):
    assert spread_between(10_000, second, exact=exact) == spread


def test_an_unsteady_count_is_called_so():
    lines = lines_on(replace(COUNTED, count_spread=0.42))
    assert lines[-1] == "Counts: unsteady, two runs on one formula were 42% apart"


@pytest.mark.parametrize(
    ("spread", "count", "regressions"), [(0, 1100, 1), (0.09, 1100, 0), (0.09, 1200, 1)]
)
def test_compare_does_not_gate_on_less_than_the_spread(spread, count, regressions):
    old = replace(COUNTED, operations=1000, count_spread=spread)
    new = replace(old, operations=count)
    assert compare([old], [new], CompareLimits(tolerance=0.01)).regressions == regressions


def test_compare_takes_zero_for_no_count():
    zero = replace(COUNTED, operations=0)
    assert compare([zero], [zero], CompareLimits(tolerance=0.01)).counts_compared == 0
    assert compare([COUNTED], [zero], CompareLimits(tolerance=0.01)).regressions > 0
