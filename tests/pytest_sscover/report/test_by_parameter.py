"""The tables and plots that break a run down by parameter, by true verdict and by phase."""

import re
from dataclasses import replace

import pytest
from matplotlib.figure import Figure
from samples import PASS

from pytest_sscover.analysis.assessment import assess
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.html import html_page
from pytest_sscover.report.parts.summary import Summary
from pytest_sscover.report.plots.family_plots import family_plots
from pytest_sscover.report.plots.parameter_plot import parameter_plot

WRONG = {"verdict": "unsat", "faults": ("false-unsat",)}
UNSAT = {"verdict": "unsat", "reference": "unsat"}
TIMED_OUT = {"verdict": None, "faults": ("timeout",), "operations": None, "seconds": 0.5}


def case(ratio, seed=0, **changes):
    """The record of a right answer that costs more with each seed, but for the changes."""
    name = f"{ratio}-{seed}"
    fields = {"instance": name, "digest": name, "family": "f", "seconds": seed + 1}
    fields |= {"parameters": {"ratio": ratio, "k": 3, "seed": seed}, "operations": 1000 * seed}
    return replace(PASS, **fields | changes)


def tables(*records):
    return Summary(assess(records), SSC, by=["ratio"]).parameter_tables()


def test_each_value_has_its_cases_answers_and_medians():
    [table] = tables(case(10, **UNSAT), case(2.5), case(2.5, 1, **WRONG), case(2.5, 8, **UNSAT))
    assert table.title == "s: f by ratio"
    assert table.header == [
        "Solver", "ratio", "Cases", "Satisfiable", "Right on sat", "Right on unsat",
        "Median operations", "Median time",
    ]  # fmt: skip
    assert table.rows == [
        ["mine", "2.5", "3", "2", "1/2", "1/1", "1,000", "2.00s"],
        ["mine", "10", "1", "0", "-", "1/1", "0", "1.00s"],
    ]
    assert table.note == "A row pools all values of seed."


@pytest.mark.parametrize(("unanswered", "medians"), [(1, ["1,000", "2.00s"]), (2, ["-", "-"])])
def test_a_case_with_no_answer_never_lowers_a_median(unanswered, medians):
    timeouts = [case(1, 5 + number, **TIMED_OUT) for number in range(unanswered)]
    [table] = tables(case(1), case(1, 1), *timeouts)
    assert table.rows[0][-2:] == medians


def test_a_formula_that_nothing_settles_may_be_satisfiable():
    [table] = tables(case(1), case(1, 1, reference=None, **TIMED_OUT))
    assert table.rows[0][table.header.index("Satisfiable")] == "1-2"


def test_families_and_suites_are_not_pooled():
    records = case(1), case(2, family="g"), case(3, suite="t"), case(4, parameters={"k": 1})
    titles = [table.title for table in tables(*records)]
    assert titles == ["s: f by ratio", "s: g by ratio", "t: f by ratio"]


def test_the_report_writes_the_table_in_each_format(project, sscover):
    results = project.results("r.jsonl", case(1.75), case("text"))
    result = sscover("report", results, "--by=ratio", "--markdown=r.md", "--latex=r.tex")
    assert "1.75" in result.output
    assert "| mine | 1.75 | 1 |" in (project.path / "r.md").read_text()
    assert "mine & 1.75 & 1 &" in (project.path / "r.tex").read_text()


def test_the_report_refuses_a_parameter_that_no_case_has(project, sscover):
    result = sscover("report", project.results("r.jsonl", case(1)), "--by=ration")
    assert result.status == 2
    assert "did you mean 'ratio'" in result.errors


@pytest.mark.usefixtures("one_judge")
def test_pytest_prints_the_table_and_names_an_unknown_parameter(project):
    project.write("my.suite.yaml", "generate: {family: pigeonhole, holes: [2, 3]}")
    result = project.run("--sscover-by=holes", "--sscover-by=hole")
    assert result.ret == 0
    result.stdout.fnmatch_lines(
        ["my: pigeonhole by holes", "ssc * 3 * 1/1 *", "--sscover-by gives no table: *'holes'?"]
    )


def drawn(plot):
    """The panels of a plot, once it is drawn."""
    panels = Figure().subplots(*plot.panels, squeeze=False).flatten()
    plot.draw(*panels)
    return panels


def test_the_plot_shows_what_the_table_does():
    records = case(1, 1), case(2, 2), case(2, 3, **WRONG), case(2, 7, **UNSAT), case(2, 9, **UNSAT)
    [breakdown] = Summary(assess(records), SSC).breakdowns
    answers, counts, times = drawn(parameter_plot(breakdown))
    heights = {line.get_label().strip(): list(line.get_ydata()) for line in answers.lines}
    assert heights["satisfiable"] == [100, 50]
    assert heights["mine, right on sat"] == [100, 50]
    assert heights["mine, right on unsat"][1] == 100
    assert list(counts.lines[0].get_ydata()) == [1000, 5000]
    assert list(times.lines[0].get_ydata()) == [2, 6]


def test_the_page_plots_each_swept_parameter_whatever_its_values():
    nothing_known = TIMED_OUT | {"reference": None, "family": r"$\x$ <b>"}
    records = case(r"$\y$", **nothing_known), case(10**400, 1, **nothing_known)
    page = html_page(Summary(assess(records), SSC))
    assert re.findall("<summary><b>(.*?)</b>", page) == [r"s: $\x$ &lt;b&gt; by ratio"]


def test_the_plot_of_accuracy_has_a_panel_for_each_true_verdict():
    records = case(1), case(2, **WRONG), case(3, **WRONG), case(4, **TIMED_OUT), case(5, **UNSAT)
    [plot] = family_plots(Summary(assess(records), SSC))
    on_sat, on_unsat = drawn(plot)
    assert [bar.get_width() for bar in on_sat.patches] == [25, 50, 25]
    assert [bar.get_width() for bar in on_unsat.patches] == [100, 0, 0]


def test_the_plot_of_phases_shares_out_sscs_operations():
    records = case(1, by_phase={"transition": 1}), case(2, by_phase={"extension": 3}), case(3)
    [plot] = family_plots(Summary(assess(records), SSC))
    [panel] = drawn(plot)
    assert [bar.get_width() for bar in panel.patches] == [25, 0, 0, 0, 0, 0, 75]
