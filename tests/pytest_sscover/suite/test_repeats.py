"""Each run of a case is a record of its own, and the solvers take turns."""

import json

import pytest
import yaml

from pytest_sscover.suite.lineup import in_turns

ANSWER = "echo s SATISFIABLE; echo v 1 -2 0"


def wrong_on(project, seeds):
    """Write a suite of three runs, whose solver is wrong on seeds that match a shell pattern."""
    script = f"case {{seed}} in {seeds}) echo s UNSATISFIABLE;; *) {ANSWER};; esac"
    entry = f"{{name: mine, command: [sh, -c, {json.dumps(script)}], depends: []}}"
    project.suite("right", settings=f"repeat: 3\nsolver: {entry}")


@pytest.mark.parametrize(
    "options", [[], ["-n2"], ["--sscover-shard=1/1"]], ids=["serial", "xdist", "shard"]
)
def test_a_wrong_answer_in_any_run_counts(project, options):
    wrong_on(project, "1")
    project.run(*options).assert_outcomes(passed=2, failed=1)
    faults = {record["run"]: record["faults"] for record in project.records()}
    assert faults == {0: [], 1: ["false-unsat"], 2: []}


def test_more_repeats_reuse_the_earlier_runs(project):
    wrong_on(project, "9")
    project.run()
    result = project.run("--sscover-resume", "--sscover-repeat=4")
    assert "(3 records reused)" in result.stdout.str()
    assert len(project.records()) == 4


def test_the_surplus_runs_of_a_lowered_repeat_are_kept_and_do_not_count(project, sscover):
    wrong_on(project, "2")
    project.run()
    assert project.run("--sscover-resume", "--sscover-repeat=2").ret == pytest.ExitCode.OK
    assert "refuted" not in sscover("report", "results.jsonl").output
    assert "(3 records reused)" in project.run("--sscover-resume").stdout.str()
    assert "refuted" in sscover("report", "results.jsonl").output


def test_recording_one_run_keeps_the_known_failures_of_the_others(project):
    wrong_on(project, "*")
    project.run("--sscover-record")
    wrong_on(project, "0|2")
    project.run("--sscover-record", "-k", "run1")
    entries = yaml.safe_load((project.path / "my.known.yaml").read_text())["failures"]
    assert [entry["run"] for entry in entries] == [0, 2]


@pytest.mark.parametrize(("formula", "order"), [(0, "abcbca"), (1, "bcacab"), (2, "cababc")])
def test_the_first_turn_moves_on_with_each_formula_and_run(formula, order):
    assert "".join(solver for _, solver in in_turns("abc", 2, formula)) == order
