"""Figures and LaTeX tables."""

import json
import shutil
import subprocess

import pytest
from matplotlib.figure import Figure

from pytest_sscover.analysis.ranking import rankings
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.parts.plots import first_against_second
from pytest_sscover.storage.results import read_results

HOSTILE = r'[a]_b$\x{^~%#&<|>"}---é日'


@pytest.fixture
def results(project):
    common = {"version": 1, "suite": "s", "timeout": 9, "verdict": "sat", "faults": [], "size": 5}
    records = (
        common | {"solver": solver, "instance": f"{family}/{n}", "seconds": n, "operations": n}
        for solver in ("plain", HOSTILE)
        for family in ("adders_8", "*plans")
        for n in (1, 2, 99)
    )
    return project.write("r.jsonl", "\n".join(map(json.dumps, records)))


def test_each_plot_is_written_in_both_formats_and_replaces_only_a_figure(project, sscover, results):
    def written():
        assert sscover("report", results, "--figures=out")[0] == 0
        return {path.name: path.read_bytes() for path in (project.path / "out").iterdir()}

    assert (first := written()) == written()
    plots = ("cactus", "scatter", "operations")
    assert first.keys() == {f"{plot}.{kind}" for plot in plots for kind in ("pdf", "svg")}
    assert b"[a]_b$" in first["cactus.svg"]
    project.write("out/scatter.svg", "<svg>mine</svg>")
    status, _, errors = sscover("report", results, "--figures=out", "--latex=t.tex")
    assert (status, "would be lost" in errors, (project.path / "t.tex").exists()) == (
        2,
        True,
        False,
    )


def test_the_tables_keep_names_as_text(project, sscover, results):
    assert [sscover("report", results, "--latex=t.tex")[0] for _ in range(2)] == [0, 0]
    text = (project.path / "t.tex").read_text()
    assert (text.count(r"\toprule"), r"adders\_8 & 3 & 2 (7.00)" in text) == (2, True)
    assert r"{[}a{]}\_b\$\textbackslash{}x\{" in text
    assert sscover("report", results, "--latex", project.write("paper.tex", "% mine"))[0] == 2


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
    assert sscover("report", "r.jsonl", option)[0] == 2


def test_in_the_scatter_plot_timeouts_lie_on_the_limits_line(results):
    [ranking] = rankings(read_results(results).records, SSC)
    axes = Figure().add_subplot()
    first_against_second(ranking).draw(axes)
    lines = {line.get_label(): line.get_xydata().tolist() for line in axes.lines}
    assert lines["neither"] == [[9, 9], [9, 9]]
    assert lines["limit, 9 s"][1] == [9, 9]
    assert "wrong or failed" not in lines
