"""The commands that a report prints are run as printed."""

import shlex

import pytest

from pytest_sscover.core.record import Record
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.parts.next_commands import steps
from pytest_sscover.storage.results import read_results

SEVEN = "3 0\n1 2 0\n-1 -2 0\n-2 -3 0\n"
FILES = {
    "it's here/a::b.cnf": f"p cnf 3 4\n{SEVEN}",
    "it's here/short.cnf": f"p cnf 3 5\n{SEVEN}",
    "it's here/made.py": "def seven(n): return [[n], [1, 2], [-1, -2], [-2, -n]]",
}


@pytest.mark.parametrize(
    "formulas",
    [
        "files: 'a::b.cnf'",
        "files: short.cnf\nlenient: true",
        "generate: [{family: queens, size: 4}]\noptions: {order: descending, revive: true}",
        "generate: [{family: 'made:seven', n: 3}]",
    ],
)
def test_a_stored_record_is_enough_to_explain_its_case(project, sscover, formulas):
    for name, text in {**FILES, "it's here/my.suite.yaml": formulas}.items():
        project.write(name, text)
    project.run()
    [record], _ = read_results(project.path / "results.jsonl")
    *first, _shrink = (shlex.split(step.command)[1:] for step in steps(record, SSC))
    runs = [sscover(*words) for words in first]
    assert {status for status, _, _ in runs} == {0}
    assert f"after {record.operations:,} operations" in runs[-1][1]
    assert "That is wrong" in runs[-1][1]


@pytest.mark.parametrize("origin", [{}, {"family": "queens", "manifest": "my.suite.yaml"}])
def test_no_command_is_guessed(origin):
    assert steps(Record(suite="s", instance="i", solver="ssc", faults=(), **origin), SSC) == []


def suggested(project, *options):
    """The arguments of each `sscover` command that the run's first failure ends with."""
    advice = project.run(*options).stdout.str().partition("Next:")[2].partition("\n=")[0]
    lines = advice.partition("\n_")[0].splitlines()
    return [shlex.split(line.partition(": sscover ")[2]) for line in lines if ": sscover " in line]


def test_the_suggested_shrink_has_the_seed_of_the_run_that_failed(project, sscover):
    project.write("mine.sh", '[ "$1" = 2 ] && exit 3; exit 20')
    solver = "solver: {name: mine, command: [sh, mine.sh, '{seed}']}"
    project.suite("unsat", settings=f"{solver}\nrepeat: 3")
    [shrink] = suggested(project)
    status, output, _ = sscover(*shrink)
    assert status == 0
    assert output.startswith("crash: from 2 literals")
    assert "with seed 2" in (project.path / "small.cnf").read_text()


@pytest.mark.parametrize(
    ("formula", "settings", "options", "fault"),
    [
        ("right", "", ["--sscover-c=0.001"], "over-budget"),
        ("wrong", "timeout: 0.000001", ["--sscover-timeout=30"], "false-unsat"),
        (
            "wrong",
            "solver: glucose4\noptions: {revive: true}",
            ["--sscover-solver=ssc"],
            "false-unsat",
        ),
    ],
)
def test_the_suggested_shrink_has_what_the_command_line_gave(
    project, sscover, formula, settings, options, fault
):
    project.suite(formula, settings=settings)
    status, output, _ = sscover(*suggested(project, *options)[-1])
    assert status == 0
    assert output.startswith(f"{fault}: from")


@pytest.mark.parametrize(
    ("fields", "options"),
    [
        ({"overrides": ("c", "count")}, ""),
        ({"run": 1, "command": ("mine", "{cnf}")}, ""),
        ({"warning": "f.cnf: a stray 0 after the last declared clause is ignored"}, ""),
        ({"overrides": ("timeout",), "seconds": 0.1, "timeout": 5}, ""),
        ({"seconds": 30, "timeout": 60}, " --timeout 60"),
        (
            {"faults": ("over-budget",), "overrides": ("count",), "counted": "instructions"},
            " --count instructions",
        ),
    ],
)
def test_the_suggested_shrink_has_only_the_options_that_it_needs(project, fields, options):
    record = Record(suite="s", instance="f.cnf", solver="mine", **{"faults": ("crash",), **fields})
    [step] = steps(record, SSC)
    assert step.command == f"sscover shrink f.cnf --solver mine{options} --out small.cnf"


def test_the_suggested_shrink_never_writes_over_its_input(project):
    record = Record(suite="s", instance="small.cnf", solver="mine", faults=("crash",))
    [step] = steps(record, SSC)
    assert step.command == "sscover shrink small.cnf --solver mine --out small-2.cnf"


def test_no_suggested_command_writes_over_a_file(project, sscover):
    kept = [project.write(name, "p cnf 1 0\n") for name in ("case.cnf", "small.cnf", "small-2.cnf")]
    project.write("my.suite.yaml", "generate: [{family: queens, size: 4}]")
    assert [sscover(*words)[0] for words in suggested(project)] == [0, 0, 0]
    assert {path.read_text() for path in kept} == {"p cnf 1 0\n"}
    assert (project.path / "small-3.cnf").exists()


def test_no_shrink_is_suggested_for_a_verdict_that_only_expect_calls_wrong():
    record = Record(
        suite="s", instance="f.cnf", solver="m", verdict="unsat", faults=("false-unsat",)
    )
    assert steps(record, SSC) == []
