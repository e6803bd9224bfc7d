"""What is asserted of a count, and what is said of it."""

from dataclasses import replace

import pytest

from pytest_sscover.analysis.assessment import assess
from pytest_sscover.core.record import Record
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.parts.summary import Summary
from pytest_sscover.suite.case import Settings

COUNTED = Record(
    suite="s", instance="f", solver="a", verdict="sat", reference="sat", size=10,
    operations=12_341, counted="instructions", faults=(),
)  # fmt: skip


def lines_on(*records):
    [solver] = Summary(assess(records), SSC).solvers
    return list(solver.lines())


@pytest.mark.parametrize(
    ("count", "given", "asserted"),
    [("reported", None, 761), ("instructions", None, None), ("instructions", 761, 761)],
)
def test_only_a_solvers_own_count_has_a_default_c(count, given, asserted):
    assert Settings(count=count, c=given).asserted_c == asserted


def test_with_no_c_the_summary_gives_one_that_would_hold():
    assert lines_on(COUNTED)[1:] == [
        "Bound: none asserted; c = 12.4 would hold in c*N^3",
        "Instructions: 12,341",
    ]


def test_a_passing_run_prints_its_counts():
    bounded = replace(COUNTED, bound=10**6)
    assert lines_on(bounded, replace(bounded, instance="g", operations=1000))[1:] == [
        "Bound: held on 2 of 2 formulas (c = 1000), in instructions",
        "Instructions: 13,341 in all, from 1,000 to 12,341 a case",
    ]
