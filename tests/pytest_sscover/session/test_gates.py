"""A gate, as a pytest run applies it."""

import re

import pytest

from pytest_sscover.core.record import Gate
from pytest_sscover.suite.expansion import Suite
from pytest_sscover.suite.overrides import Overrides

MANIFEST = """
baseline: old
max_slowdown: 5%
solver:
  - name: old
    command: [sh, -c, "echo old >> runs; echo c operations 100; exit 20"]
    depends: []
  - name: new
    command: [sh, -c, "echo new >> runs; echo c operations 110; exit 20"]
    depends: []
"""


@pytest.mark.usefixtures("one_judge")
def test_a_manifests_gate_fails_the_run_its_results_and_the_next_lf(project, sscover):
    project.write("other.cnf", "p cnf 2 2\n2 0\n-2 0\n")
    project.suite("unsat", settings=MANIFEST)
    result = project.run("--sscover-solver=new", "--junitxml=junit.xml")
    result.assert_outcomes(passed=4, failed=1)
    result.stdout.fnmatch_lines(["Finding: new against old on my: FAILED. It takes 1.100x *"])
    assert "cost-against-old[new]" in (project.path / "junit.xml").read_text()
    assert sscover("report", "results.jsonl", "--check").status == 1
    # They take turns, and each runs once more to see that its count repeats.
    assert (project.path / "runs").read_text().split() == ["new", "new", "old", "old", "old", "new"]

    project.run("--lf").assert_outcomes(passed=4, failed=1)


@pytest.mark.usefixtures("one_judge")
def test_lf_forgets_a_gate_that_is_mended(project):
    project.suite("unsat", settings=MANIFEST)
    assert project.run().ret == 1
    project.suite("unsat", settings=MANIFEST.replace("110", "100"))
    project.run("--lf").assert_outcomes(passed=2)
    assert "no previously failed tests" in project.pytester.runpytest("--lf", "--co").stdout.str()


@pytest.mark.usefixtures("one_judge")
def test_the_option_overrides_the_limit_and_nothing_is_resumed(project):
    project.suite("unsat", settings=MANIFEST)
    assert project.run().ret == 1
    result = project.run("--sscover-max-slowdown=10%", "--sscover-resume")
    assert result.ret == 0
    result.stdout.fnmatch_lines(["*(0 records reused)"])


def test_each_limit_comes_from_the_command_line_or_else_the_manifest(bench):
    manifest = bench.suite("unsat", settings=f"{MANIFEST}max_memory_growth: 20%")
    cases = Suite(manifest, Overrides(bench.path, max_memory_growth=0)).cases()
    assert cases[1].gates == (Gate(baseline="old", max_slowdown=0.05, max_memory_growth=0),)


def test_under_a_limit_on_memory_no_case_inherits_what_another_kept(bench):
    bench.write(
        "keeps.py", "kept = []\ndef solve(clauses, meter): kept.append(1); meter.add(len(kept))"
    )
    solvers = "[{name: old, python: 'keeps:solve'}, {name: new, python: 'keeps:solve'}]"
    settings = f"solver: {solvers}\nbaseline: old\nmax_memory_growth: 20%\nrepeat: 2"
    bench.suite("unsat", settings=settings)
    assert [record.operations for record in bench.records()] == [1, 1, 1, 1]


@pytest.mark.parametrize(
    ("settings", "options", "said"),
    [
        ("baseline: sc", [], "line 2: baseline: unknown solver 'sc'; did you mean 'ssc'?"),
        ("baseline: ssc", [], "line 2: baseline: no other solver"),
        ("max_slowdown: 0", [], "line 2: max_slowdown: add `baseline`"),
        ("max_slowdown: 5", [], "line 2: max_slowdown: expected a percentage with its sign"),
        ("", ["--sscover-max-slowdown=0%"], "no selected solver has a baseline"),
        ("max_memory_growth: 0", [], "line 2: max_memory_growth: add `baseline`"),
        ("", ["--sscover-max-memory-growth=0%"], "no selected solver has a baseline"),
    ],
    ids=[
        "an unknown baseline",
        "no other solver",
        "no baseline",
        "no percentage",
        "an option with no baseline",
        "memory with no baseline",
        "an option on memory with no baseline",
    ],
)
def test_a_gate_that_could_compare_nothing_is_refused(project, settings, options, said):
    project.suite("right", settings=settings)
    result = project.run("--collect-only", *options)
    assert result.ret == 2
    assert said in result.stdout.str()


def test_under_xdist_such_a_gate_leaves_no_results_that_could_pass(project):
    project.suite("right")
    result = project.run("-n1", "--sscover-max-slowdown=0%")
    result.assert_outcomes(errors=1)
    assert result.ret == 1
    assert "No case ran" in result.stdout.str()


@pytest.mark.usefixtures("one_judge")
@pytest.mark.parametrize("option", ["-q", "-v"])
def test_a_red_gate_keeps_the_progress_within_100_percent(project, option):
    project.suite("unsat", settings=MANIFEST)
    output = project.run(option).stdout.str()
    assert max(map(int, re.findall(r"\[ *(\d+)%\]", output))) == 100
    assert "cut short" not in output
