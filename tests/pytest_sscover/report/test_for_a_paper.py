"""Figures and LaTeX tables."""

import json
import shutil
import subprocess

import pytest
from matplotlib.figure import Figure

from pytest_sscover.analysis.ranking import rankings
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.plots.run_plots import first_against_second
from pytest_sscover.storage.results import read_results

HOSTILE = r'[a]_b$\x{^~%#&<|>"}---é日'


def results_of(project, *solvers):
    """Write a results file of the solvers on two families, and give its path."""
    common = {"version": 1, "suite": "s", "timeout": 9, "verdict": "sat", "faults": [], "size": 5}
    records = (
        common | {"solver": solver, "instance": f"{family}/{n}", "seconds": n, "operations": n}
        for solver in solvers
        for family in ("adders_8", "*plans")
        for n in (1, 2, 99)
    )
    return project.write("r.jsonl", "\n".join(map(json.dumps, records)))


@pytest.fixture
def results(project):
    """A results file of two solvers, one of which has a hostile name."""
    return results_of(project, "plain", HOSTILE)


def test_each_plot_is_written_in_both_formats_and_replaces_only_a_figure(project, sscover):
    # A letter that the font lacks costs each PDF a second, and has a test of its own.
    results = results_of(project, "plain", HOSTILE.replace("日", ""))

    def written():
        assert sscover("report", results, "--figures=out").status == 0
        return {path.name: path.read_bytes() for path in (project.path / "out").iterdir()}

    first = written()
    assert written() == first
    plots = ("cactus", "scatter", "operations")
    assert first.keys() == {f"{plot}.{kind}" for plot in plots for kind in ("pdf", "svg")}
    assert b"[a]_b$" in first["cactus.svg"]
    project.write("out/scatter.svg", "<svg>mine</svg>")
    refused = sscover("report", results, "--figures=out", "--latex=t.tex")
    assert refused.status == 2
    assert "would be lost" in refused.errors
    assert not (project.path / "t.tex").exists()


def test_a_name_may_have_a_letter_that_the_font_lacks(project, sscover):
    assert sscover("report", results_of(project, HOSTILE), "--figures=out").status == 0
    assert "日" in (project.path / "out/operations.svg").read_text(encoding="utf-8")
    assert (project.path / "out/operations.pdf").exists()


def test_the_tables_keep_names_as_text(project, sscover, results):
    for _ in range(2):  # the second time, it replaces its own file
        assert sscover("report", results, "--latex=t.tex").status == 0
    text = (project.path / "t.tex").read_text()
    assert text.count(r"\toprule") == 2
    assert r"adders\_8 & 3 & 2 (7.00)" in text
    assert r"{[}a{]}\_b\$\textbackslash{}x\{" in text


def test_the_tables_replace_no_file_of_the_users(project, sscover, results):
    paper = project.write("paper.tex", "% mine")
    assert sscover("report", results, "--latex", paper).status == 2


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_tables_compile(project, sscover, results):
    sscover("report", results, "--latex=t.tex")
    body = r"\usepackage{booktabs}\begin{document}\input{t}\end{document}"
    paper = project.write("paper.tex", r"\documentclass{article}" + body)
    assert subprocess.call(["pdflatex", "-interaction=batchmode", paper.name]) == 0


@pytest.mark.parametrize("option", ["--latex=t.tex", "--figures=out"])
def test_nothing_to_write_is_an_error(project, sscover, option):
    project.write(
        "r.jsonl", '{"version": 1, "suite": "s", "instance": "i", "solver": "a", "faults": []}'
    )
    assert sscover("report", "r.jsonl", option).status == 2


def test_in_the_scatter_plot_timeouts_lie_on_the_limits_line(results):
    [ranking] = rankings(read_results(results).records, SSC)
    axes = Figure().add_subplot()
    first_against_second(ranking).draw(axes)
    lines = {line.get_label(): line.get_xydata().tolist() for line in axes.lines}
    assert lines["neither"] == [[9, 9], [9, 9]]
    assert lines["limit, 9 s"][1] == [9, 9]
    assert "wrong or failed" not in lines
