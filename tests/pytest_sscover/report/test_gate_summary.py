"""What the reports say of a gate."""

from dataclasses import replace

import pytest
from gate_samples import LATE, WRONG, against_a_twin, counts, megabytes, searched, times

from pytest_sscover.analysis.assessment import assess
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.html import html_page
from pytest_sscover.report.latex import latex_lines
from pytest_sscover.report.markdown import markdown_lines
from pytest_sscover.report.parts.summary import Summary
from pytest_sscover.report.terminal import render


def summary(records, **options):
    return Summary(assess(records), SSC, **options)


def figures(records, **options):
    """Return the lines under the first verdict, with single spaces."""
    _, lines = next(summary(records, **options).finding_with_figures())
    return [" ".join(line.split()) for line in lines]


def in_each_format(records, **options):
    """Return the summary for a terminal, as Markdown and as a page."""
    report = summary(records, **options)
    return (
        render(report, width=200, colour=False),
        "".join(markdown_lines(report)),
        html_page(report),
    )


VERDICTS = {
    "PASSED. It takes 1.000x the instructions, within the limit of 2%, "
    "and 2.500x the time, not shown to be over the limit of 25%.": times(
        [1] * 6, [3] * 5 + [0], operations=9, counted="instructions"
    ),
    "FAILED. It takes 2.000x the memory, over the limit of 20%.": megabytes([100], [200]),
    "FAILED. It takes 3.000x the time, over the limit of 25%.": times(
        [1] * 6, [3] * 6, operations=9, counted="instructions"
    ),
    "FAILED. It takes 1.100x the operations, over the limit of 2%.": counts([100], [110]),
    "PASSED. It takes 1.010x the operations, within the limit of 2%.": counts([100], [101]),
    "PASSED. It takes 1.100x the operations, not shown to be over the limit of 2%.": counts(
        [100], [110], count_spread=0.1
    ),
    "FAILED. It takes operations where there were none, over the limit of 2%.": counts([0], [5]),
    "FAILED. It could not be checked: there is no formula that both solved.": counts([LATE], [5]),
    "no limit is set. It takes 2.000x the operations.": counts([1], [2], limit=None),
    "PASSED, but the run is red for another reason. It takes 1.000x the operations, "
    "within the limit of 2%.": counts([9, 9], [9, WRONG]),
}


@pytest.mark.parametrize(("verdict", "records"), VERDICTS.items(), ids=range(len(VERDICTS)))
def test_the_finding_opens_with_the_verdict(verdict, records):
    assert summary(records).finding[0] == f"new against old on s: {verdict}"


def test_a_pass_on_a_part_of_a_run_says_so():
    finding = summary(counts([9], [9]), unfinished=True).finding
    assert "PASSED, but this is not the whole run." in finding[0]


def test_every_report_has_the_verdict_and_its_figures():
    for text in in_each_format(counts([1], [2])):
        assert "FAILED. It takes 2.000x the operations" in text
        assert "2.000x (2.000-2.000) on 1 formula" in text


FIGURES = {
    "memory 2.000x (1.980-2.010) on 1 formula": megabytes([100], [200], limit=None),
    "time 3.000x on 1 formula; too few to tell by time, which needs 6 different formulas; "
    "not checked against the limit of 25%": times([1], [3], operations=9, counted="instructions"),
    "search same search on 2 of 2 formulas": counts(
        searched([9, 9], [0, 5]), searched([9, 8], [0, 5])
    ),
    "search search changed on 1 of 2 formulas": counts(
        searched([9, 9], [5, 5]), searched([9, 9], [5, 6])
    ),
    "search no `conflicts` reported: the ratio is for these formulas only": counts([9], [9]),
    "search no `conflicts` reported on 1: the ratio is for these formulas only": counts(
        searched([9, 9], [5, 5]), [*searched([9], [5]), 9]
    ),
    "operations 1.105x (1.105-1.105) on 3 formulas; over the limit of 2%": counts(
        [100, 900, 50], [150, 960, 50]
    ),
    "moved most f1 +6.7%, f0 +50.0%, f2 from 0": counts([100, 900, 0, 5], [150, 960, 1, 5]),
    "operations 1.000x (1.000-1.000) on 1 formula (1 left out); within the limit of 2%": counts(
        [100, LATE], [100, 5]
    ),
    "operations 1.000x (0.714-1.400) on 1 formula; the counts are unsteady, by 20%; "
    "not shown to be over the limit of 2%": counts([100], [100], count_spread=0.1),
    "time 1.000x on 1 formula; not checked against the limit of 2%": times([1], [1]),
}


@pytest.mark.parametrize(("line", "records"), FIGURES.items(), ids=range(len(FIGURES)))
def test_a_line_of_figures(line, records):
    assert line in figures(records)


def test_the_lines_on_what_moved_against_a_twin():
    records = against_a_twin([WRONG | {"operations": 50}, 100, 100], [40, 100, 130])
    assert figures(records)[-3:] == [
        "counts moved on 2 of 3 formulas",
        "verdicts moved on 1 of 3 formulas:",
        "f0: unsat (wrong) -> sat",
    ]


def test_of_many_gates_the_red_one_comes_first_and_quiet_ones_are_folded():
    green = [record for suite in "abcd" for record in counts([9], [9], suite=suite)]
    finding = list(summary(green + counts([1], [2], suite="z")).finding_with_figures())
    assert finding[0][0].startswith("new against old on z: FAILED")
    assert [bool(lines) for _, lines in finding[:5]] == [True, True, True, False, False]


def test_each_formula_has_a_row_and_the_one_that_moved_furthest_is_first():
    def run(count, seconds, conflicts):
        return {"operations": count, "seconds": seconds, "statistics": {"conflicts": conflicts}}

    old = [LATE, run(100, 1, 5), run(9000, 2, 7000)]
    new = [run(7, 1, 0), run(150, 1, 5), run(8100, 3, 6000)]
    [table] = summary(counts(old, new)).gate_tables()
    assert table.rows == [
        ["f2", "-10.0%", "9,000", "8,100", "2.000s", "3.000s", "7,000", "6,000"],
        ["f1", "+50.0%", "100", "150", "1.000s", "1.000s", "5", "5"],
        ["f0", "left out", "-", "7", "60.000s", "1.000s", "-", "0"],
    ]


def test_a_row_names_its_suite_if_another_has_a_formula_of_that_name():
    records = counts([1], [3], across_suites=True) + counts([1], [2], across_suites=True, suite="t")
    [table] = summary(records).gate_tables()
    assert [row[0] for row in table.rows] == ["s: f0", "t: f0"]


def test_a_terminal_gets_the_rows_only_if_it_is_verbose():
    terminal, markdown, page = in_each_format(counts([1], [2]))
    assert "By formula" not in terminal
    assert "By formula" in markdown
    assert "By formula" in page
    assert "By formula" in in_each_format(counts([1], [2]), verbose=True)[0]


@pytest.mark.parametrize("verbose", [False, True])
def test_a_solver_and_its_twin_get_no_ranking(verbose):
    for text in in_each_format(against_a_twin([9] * 6, [9] * 6), verbose=verbose):
        assert "Ranking" not in text
        assert "virtual best" not in text
        assert "winner" not in text


def test_a_solver_and_its_baseline_are_ranked_only_under_verbose():
    assert summary(times([1] * 6, [2] * 6)).rankings == []
    assert len(summary(times([1] * 6, [2] * 6), verbose=True).rankings) == 1


def test_two_solvers_with_twins_are_ranked_without_them():
    records = against_a_twin([9], [9])
    [ranking] = summary([*records, replace(records[1], solver="other", gates=())]).rankings
    assert {score.solver for score in ranking.scores} == {"new", "other"}


def test_latex_still_ranks_a_twin():
    assert "virtual best" in "".join(latex_lines(summary(against_a_twin([9], [9]))))


def test_a_gate_by_time_warns_of_load():
    [warning] = summary(times([1] * 6, [1] * 6, cpu_seconds=0.1)).warnings
    assert "wall time is well above CPU time" in warning


@pytest.mark.parametrize("verbose", [False, True])
def test_with_no_bound_only_a_verbose_report_speaks_of_c(verbose):
    records = counts([9], [9], counted="instructions", size=3)
    for text in in_each_format(records, verbose=verbose):
        assert ("ops/N^3" in text) == verbose
        assert ("would hold" in text) == verbose


def test_a_narrow_terminal_keeps_each_row_on_one_line():
    records = [replace(record, instance="f" * 70) for record in counts([10**12], [2 * 10**12])]
    text = render(summary(records, verbose=True), width=80, colour=False)
    assert f"{'f' * 70}  +100.0%  1,000,000,000,000  2,000,000,000,000" in text
