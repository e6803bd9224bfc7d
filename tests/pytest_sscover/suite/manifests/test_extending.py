"""A manifest takes the keys that it lacks from the file that it extends."""

import shlex

import pytest

from pytest_sscover.paper.background import SSC
from pytest_sscover.report.parts.next_commands import next_steps
from pytest_sscover.suite.expansion import Suite
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.utils.errors import UserError

SEVEN = "p cnf 3 4\n3 0\n1 2 0\n-1 -2 0\n-2 -3 0\n"


def cases_of(bench):
    return Suite(bench.path / "my.suite.yaml", Overrides(bench.path)).cases()


def test_each_key_comes_whole_from_the_nearest_file(bench):
    bench.write("a/base.yaml", "c: 5\ntimeout: 7\nrepeat: 2\noptions: {revive: true}")
    bench.write("a/middle.yaml", "extends: base.yaml\ntimeout: 8\noptions: {alpha: 1}")
    bench.suite("right", settings="extends: a/middle.yaml\nrepeat: 1")
    [case] = cases_of(bench)
    assert case.settings.c == 5
    assert case.settings.timeout == 8
    assert case.solver.label == "ssc+alpha1"
    assert case.instance == "right.cnf"


def test_a_solver_and_a_checker_are_found_beside_the_file_that_names_them(bench):
    program = bench.program("a/mine", "echo s SATISFIABLE; echo v 1 -2 0")
    bench.write("a/base.yaml", "solver: {name: mine, command: [./mine]}\nchecker: [./mine]")
    bench.suite("right", settings="extends: a/base.yaml")
    [case] = cases_of(bench)
    assert case.settings.checker.program == program
    assert bench.record().right


@pytest.mark.parametrize(
    ("formulas", "instance"),
    [("files: f.cnf", "../a/f.cnf"), ("generate: {family: [cat, f.cnf]}", "cat-f.cnf")],
    ids=["files", "generate"],
)
def test_shared_formulas_are_found_by_the_suggested_commands(
    bench, quick_sscover, formulas, instance
):
    bench.write("a/f.cnf", SEVEN)
    bench.write("a/base.yaml", formulas)
    bench.write("b/my.suite.yaml", "extends: ../a/base.yaml")
    [record] = bench.records("b/my.suite.yaml")
    assert record.instance == instance
    *up_to_explain, _shrink = next_steps(record, SSC)
    for step in up_to_explain:
        result = quick_sscover(*shlex.split(step.command)[1:])
    assert "That is wrong" in result.output


@pytest.mark.parametrize(
    ("shared", "own", "message"),
    [
        ("\ntimout: 5", "", "base.yaml, line 2: timout: unknown key"),
        ("\ntimeout: soon", "timeout: 5", "base.yaml, line 2: timeout: expected a positive"),
        ("\nsolver: scc", "", "base.yaml, line 2: solver: unknown solver"),
        ("solver: ssc", "solver: scc", "my.suite.yaml, line 3: solver: unknown solver"),
        ("\nc: [", "", "base.yaml, line 2: not valid YAML"),
        ("\nextends: nope.yaml", "", "base.yaml, line 2: extends: there is no file 'nope.yaml'"),
        ("\nextends: ''", "", "base.yaml, line 2: extends: there is no file ''"),
        (
            "\nextends: ./my.suite.yaml",
            "",
            "base.yaml, line 2: .* circle: my.suite.yaml extends base.yaml extends my.suite.yaml",
        ),
    ],
    ids=["key", "overridden", "solver", "own", "syntax", "missing", "empty", "circle"],
)
def test_an_error_names_the_file_that_has_it(bench, shared, own, message):
    bench.write("base.yaml", shared)
    bench.suite("right", settings=f"extends: base.yaml\n{own}")
    with pytest.raises(UserError, match=f"^{message}"):
        cases_of(bench)


def test_a_change_to_the_shared_file_counts_for_a_resume(bench):
    bench.suite("right", settings="extends: base.yaml")

    def run(shared, earlier):
        bench.write("base.yaml", shared)
        [case] = cases_of(bench)
        return bench.trial.run_or_reuse(case, earlier)

    first = run("timeout: 7", []).record
    assert run("timeout: 7", [first]).reused
    assert not run("timeout: 8", [first]).reused
