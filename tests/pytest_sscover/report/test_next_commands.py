"""The commands that a report prints are run as printed."""

import re
import shlex

import pytest

from pytest_sscover.core.record import Record
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.parts.next_commands import next_steps
from pytest_sscover.storage.results import parse_record

SEVEN = "3 0\n1 2 0\n-1 -2 0\n-2 -3 0\n"
FILES = {
    "it's here/a::b.cnf": f"p cnf 3 4\n{SEVEN}",
    "it's here/short.cnf": f"p cnf 3 5\n{SEVEN}",
    "it's here/made.py": "def seven(n): return [[n], [1, 2], [-1, -2], [-2, -n]]\n"
    "def digits(text): return seven(len(text))",
    "it's here/made.sh": "echo p cnf 3 $2; echo $1 0 1 2 0 -1 -2 0 -2 -$1 0",
}


def stored_records(bench, manifest="my.suite.yaml", **overrides):
    """Try a manifest's cases, and give their records as a results file would give them back."""
    return [parse_record(record.to_json()) for record in bench.records(manifest, **overrides)]


def commands_for(record):
    """The arguments of each `sscover` command that a report suggests for the record."""
    return [shlex.split(step.command)[1:] for step in next_steps(record, SSC)]


@pytest.mark.parametrize(
    "formulas",
    [
        "files: 'a::b.cnf'",
        "files: short.cnf\nlenient: true",
        "generate: [{family: queens, size: 4}]\noptions: {order: descending, revive: true}",
        "generate: [{family: 'made:seven', n: 3}]",
        "generate: [{family: 'made:digits', text: '007'}]",
        "generate: [{family: [sh, -c, 'sh made.sh {n} 4 | cat'], n: 3}]",
        "generate: [{family: 'sh made.sh {n} 5', n: 3}]\nlenient: true",
    ],
    ids=["colons", "lenient", "options", "function", "text", "program", "lenient program"],
)
def test_a_stored_record_is_enough_to_explain_its_case(bench, quick_sscover, formulas):
    for name, text in {**FILES, "it's here/my.suite.yaml": formulas}.items():
        bench.write(name, text)
    [record] = stored_records(bench, "it's here/my.suite.yaml")
    *up_to_explain, _shrink = commands_for(record)
    for arguments in up_to_explain:
        result = quick_sscover(*arguments)
        assert result.status == 0
    assert f"after {record.operations:,} operations" in result.output
    assert "That is wrong" in result.output


@pytest.mark.parametrize(
    "origin",
    [{}, {"family": "queens", "manifest": "my.suite.yaml"}],
    ids=["no origin", "no parameters"],
)
def test_no_command_is_guessed(origin):
    assert next_steps(Record(suite="s", instance="i", solver="ssc", faults=(), **origin), SSC) == []


def suggested(project):
    """Run pytest, and give the arguments of each command that its first failure suggests."""
    advice = project.run().stdout.str().partition("Next:")[2]
    lines = re.split(r"\n[=_]", advice)[0].splitlines()
    return [shlex.split(line.partition(": sscover ")[2]) for line in lines if ": sscover " in line]


def test_the_suggested_shrink_has_the_seed_of_the_run_that_failed(bench, quick_sscover):
    bench.write("mine.sh", '[ "$1" = 2 ] && exit 3; exit 20')
    solver = "solver: {name: mine, command: [sh, mine.sh, '{seed}']}"
    bench.suite("unsat", settings=f"{solver}\nrepeat: 3")
    [failed] = [record for record in stored_records(bench) if record.failures]
    [shrink] = commands_for(failed)
    result = quick_sscover(*shrink)
    assert result.status == 0
    assert result.output.startswith("crash: from 2 literals")
    assert "with seed 2" in (bench.path / "small.cnf").read_text()


@pytest.mark.parametrize(
    ("formula", "settings", "overrides", "fault"),
    [
        ("right", "", {"c": 0.001}, "over-budget"),
        ("wrong", "timeout: 0.000001", {"timeout": 30}, "false-unsat"),
        ("wrong", "solver: glucose4\noptions: {revive: true}", {"solvers": ["ssc"]}, "false-unsat"),
    ],
    ids=["c", "timeout", "solver"],
)
def test_the_suggested_shrink_has_what_the_command_line_gave(
    bench, quick_sscover, formula, settings, overrides, fault
):
    bench.suite(formula, settings=settings)
    [record] = stored_records(bench, **overrides)
    *_, shrink = commands_for(record)
    result = quick_sscover(*shrink)
    assert result.status == 0
    assert result.output.startswith(f"{fault}: from")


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
    ids=[
        "no bound at stake",
        "no seed in the command",
        "another warning",
        "quick",
        "slow",
        "instructions",
    ],
)
def test_the_suggested_shrink_has_only_the_options_that_it_needs(project, fields, options):
    record = Record(suite="s", instance="f.cnf", solver="mine", **{"faults": ("crash",), **fields})
    [step] = next_steps(record, SSC)
    assert step.command == f"sscover shrink f.cnf --solver mine{options} --out small.cnf"


def test_the_suggested_shrink_never_writes_over_its_input(project):
    record = Record(suite="s", instance="small.cnf", solver="mine", faults=("crash",))
    [step] = next_steps(record, SSC)
    assert step.command == "sscover shrink small.cnf --solver mine --out small-2.cnf"


def test_no_suggested_command_writes_over_a_file(project, sscover):
    kept = [project.write(name, "p cnf 1 0\n") for name in ("case.cnf", "small.cnf", "small-2.cnf")]
    project.write("my.suite.yaml", "generate: [{family: queens, size: 4}]")
    generate, explain, shrink = suggested(project)
    assert sscover(*generate).status == 0
    assert sscover(*explain).status == 0
    assert sscover(*shrink).status == 0
    for path in kept:
        assert path.read_text() == "p cnf 1 0\n"
    assert (project.path / "small-3.cnf").exists()


def test_no_shrink_is_suggested_for_a_verdict_that_only_expect_calls_wrong():
    record = Record(
        suite="s", instance="f.cnf", solver="m", verdict="unsat", faults=("false-unsat",)
    )
    assert next_steps(record, SSC) == []


def test_a_record_with_no_bound_is_shrunk_without_a_c():
    record = Record(
        suite="s", instance="f.cnf", solver="a", size=3, faults=("over-budget",), overrides=("c",)
    )
    [*_, shrink] = commands_for(record)
    assert shrink[0] == "shrink"
    assert "--c" not in shrink
