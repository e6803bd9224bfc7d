"""A winner, or a slowdown, is named only on evidence."""

import itertools
import math
import random
from dataclasses import replace

import pytest

from pytest_sscover.analysis.assessment import assess
from pytest_sscover.analysis.changes import speed_changes
from pytest_sscover.analysis.significance import paired_ratio
from pytest_sscover.core.record import Record
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.parts.ranking_tables import family_tables, ranking_table
from pytest_sscover.report.parts.summary import Summary


def noisy(seed, factor=1, count=30):
    """The seconds on so many formulas, which are the same for each seed but for 10% of noise."""
    hardness, noise = random.Random(0), random.Random(seed)
    return [
        factor * hardness.lognormvariate(0, 1) * noise.lognormvariate(0, 0.1) for _ in range(count)
    ]


def timed(solver, times, **more):
    """The records of a right solver that took these seconds, one for each formula."""
    fields = {"suite": "s", "verdict": "sat", "reference": "sat", "timeout": 100, "faults": ()}
    return [
        Record(solver=solver, instance=f"f{n}", digest=f"f{n}", seconds=seconds, **fields | more)
        for n, seconds in enumerate(times)
    ]


def summary(*record_lists):
    """The summary of all the records in the lists."""
    return Summary(assess(itertools.chain(*record_lists)), SSC)


@pytest.mark.parametrize("seed", range(12))
def test_the_interval_agrees_with_flipping_every_sign(seed):
    first, second = noisy(seed, count=9), noisy(-seed - 99, 1.1, count=9)
    gaps = [b - a for a, b in zip(first, second, strict=True)]
    flips = itertools.product((1, -1), repeat=len(gaps))
    as_large = sum(
        sum(map(math.prod, zip(signs, gaps, strict=True))) >= sum(gaps) for signs in flips
    )
    is_significant = as_large / 2**9 <= 0.025
    is_called_slower = paired_ratio(first, second).verdict == "slower"
    assert is_called_slower == is_significant


def test_equal_solvers_seldom_differ_and_a_slowdown_is_seen():
    def verdicts(factor):
        return [
            paired_ratio(noisy(n, 1, 40), noisy(n + 500, factor, 40)).verdict for n in range(100)
        ]

    assert verdicts(1).count("no clear difference") >= 90
    assert verdicts(1.25).count("slower") >= 90


@pytest.mark.parametrize(("count", "verdict"), [(5, "too few to tell"), (6, "faster")])
def test_even_a_clean_sweep_needs_six_formulas(count, verdict):
    assert paired_ratio([9] * count, [1] * count).verdict == verdict


def test_the_order_of_the_formulas_does_not_matter():
    first, second = noisy(1), noisy(2)
    assert paired_ratio(first, second) == paired_ratio(first[::-1], second[::-1])
    assert paired_ratio(first, first) == (1, 1, 1)


def test_a_winner_must_beat_every_other_solver():
    a = timed("a", noisy(1, 0.99))
    b = timed("b", [*noisy(1)[:-1], 0.01])
    c = timed("c", noisy(3, 2))
    assert summary(a, c).finding[0] == "a ranks first of 2, with 30 of 30 formulas solved."
    report = summary(a, b, c)
    assert report.finding[0].startswith("There is no clear winner: b and a are level")
    gaps = [row[-1].partition(",")[0] for row in ranking_table(report.rankings[0]).rows]
    assert gaps == ["-", "level", "slower", "-"]


@pytest.mark.parametrize(
    ("times", "gap", "said"),
    [
        ([100] * 5, "too few to tell", "for a and b, 5 formulas are too few to tell."),
        (
            [100] * 5 + [0.5],
            "unclear",
            "a and b cannot be told apart on 6 formulas. "
            "More would help, or repeats if the times are noisy.",
        ),
        ([1.05] * 5 + [0.95], "level", "a and b are level on 6 formulas."),
    ],
    ids=["too few", "unclear", "level"],
)
def test_level_is_said_only_on_evidence(times, gap, said):
    report = summary(timed("a", [1] * len(times)), timed("b", times))
    assert report.finding[0] == f"There is no clear winner: {said}"
    assert ranking_table(report.rankings[0]).rows[1][-1].startswith(gap)


def counted(solver, seconds, instructions, **more):
    """The records of a solver that took these seconds, and so many instructions on each."""
    return timed(solver, seconds, operations=instructions, counted="instructions", **more)


def test_instructions_decide_the_ranking_where_they_were_counted():
    report = summary(counted("a", [1], 9000), counted("b", [9], 1000))
    table = ranking_table(report.rankings[0])
    assert report.finding[0] == "b ranks first of 2 by instructions, with 1 of 1 formula solved."
    assert table.title.startswith("Ranking by instructions")
    assert table.rows[1][-1] == "more, 9.0x (9.0-9.0)"


@pytest.mark.parametrize(
    ("other", "said"),
    [
        (counted("b", [1], 1, faults=("timeout",), allow=("timeout",)), "a ranks first"),
        (counted("b", [1], 800, count_spread=0.4), "cannot be told apart"),
        (counted("b", [1], None), "too few to tell"),
        (timed("b", [1], operations=1), "too few to tell"),
    ],
    ids=["unsolved", "unsteady", "uncounted", "another kind of count"],
)
def test_what_does_not_win_by_instructions(other, said):
    assert said in summary(counted("a", [1], 1000), other).finding[0]


def test_repeats_are_not_more_formulas_and_show_their_spread():
    runs = [
        timed(solver, [seconds + run % 2] * 3, run=run)
        for solver, seconds in (("a", 1), ("b", 9))
        for run in range(8)
    ]
    report = summary(*runs)
    assert "no clear winner" in report.finding[0]
    table = ranking_table(report.rankings[0])
    row = dict(zip(table.header, table.rows[0], strict=True))
    assert row["Solved"] == "3"
    assert row["PAR-2"] == "1.50"
    assert row["Spread"] == "67%"


def test_one_wrong_run_costs_the_formula():
    wrong = timed("a", [1], run=1, faults=("bad-model",))
    last = summary(timed("a", [1]), wrong, timed("b", [2])).rankings[0].scores[-1]
    assert last.solver == "a"
    assert last.wrong == 1
    assert last.par2 == 200


@pytest.mark.parametrize(("clock", "first", "warned"), [("wall", "b", True), ("cpu", "a", False)])
def test_the_clock_decides_the_ranking_and_waiting_is_warned_of(clock, first, warned):
    waiting = timed("a", [9], cpu_seconds=1, clock=clock)
    working = timed("b", [2], cpu_seconds=2, clock=clock)
    report = summary(waiting, working)
    assert report.rankings[0].scores[0].solver == first
    assert any("above CPU time for a," in line for line in report.warnings) == warned


def test_different_machines_are_warned_of():
    [warning] = summary(*(timed(name, [1], machine=name) for name in "ab")).warnings
    assert "2 different machines" in warning


def test_the_breakdown_by_folder_and_family():
    places = [{"instance": "x/a/1"}, {"instance": "x/a/2"}, {"family": "horn"}, {}]

    def placed(records):
        return [replace(record, **place) for record, place in zip(records, places, strict=True)]

    [ranking] = summary(placed(timed("a", [1] * 4)), placed(timed("b", [500] * 4))).rankings
    [table] = family_tables(ranking)
    assert table.rows == [
        ["horn", "1", "1 (1.00)", "0 (200.0)"],
        ["s", "1", "1 (1.00)", "0 (200.0)"],
        ["x/a", "2", "2 (1.00)", "0 (200.0)"],
    ]


@pytest.mark.parametrize(
    ("new", "said", "gated"),
    [
        (timed("a", noisy(2)), "a: no clear difference, ", 0),
        (timed("a", noisy(1, 1.05)), "a: slower, 1.05x (1.05-1.05) on 30 formulas", 0),
        (timed("a", noisy(2, 3)), "a: slower, ", 1),
        (timed("a", noisy(2, 0.5)), "a: faster, ", 0),
        (timed("a", noisy(1), timeout=1), "a: no clear difference, 1.00x", 0),
        (timed("a", [*noisy(1)[:-1], 999]), "gained: 0; lost: 1 (f29)", 0),
        (timed("a", [*noisy(1)[:-1], 50]), "moved most: f29, ", 0),
        (timed("a", noisy(1), clock="cpu"), "30 cases in common", 2),
    ],
    ids=[
        "noise",
        "a little slower",
        "much slower",
        "faster",
        "another timeout",
        "one lost",
        "one moved",
        "another clock",
    ],
)
def test_compare_sees_time(project, sscover, new, said, gated):
    project.results("old", *timed("a", noisy(1)))
    project.results("new", *new)
    result = sscover("compare", "old", "new")
    assert result.status == 0
    assert said in result.output
    assert sscover("compare", "old", "new", "--time-tolerance=10%").status == gated


def test_formulas_that_neither_run_solved_do_not_hide_a_slowdown():
    old, new = (timed("a", [*noisy(1, factor), *[999] * 20]) for factor in (1, 3))
    [change] = speed_changes(old, new)
    assert len(change.pairs) == 30
    assert change.ratio.low == pytest.approx(3)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (timed("b", [1] * 5), timed("b", [1] * 5), "the test needs at least 6 formulas"),
        (timed("b", [1] * 6), timed("b", [1] * 6, clock="cpu"), "FAIL b: none of its times"),
    ],
    ids=["too few formulas", "another clock"],
)
def test_a_time_tolerance_that_can_show_nothing_is_not_green(project, sscover, old, new, said):
    unchanged = timed("a", noisy(1))
    project.results("old", *old, *unchanged)
    project.results("new", *new, *unchanged)
    result = sscover("compare", "old", "new", "--time-tolerance=10%")
    assert result.status == 1
    assert said in result.output
    assert "--sscover-against" in result.output
