"""Each run of a case is a record of its own, and the solvers take turns."""

import json

import pytest
import yaml

from pytest_sscover.suite.manifest import in_turns

ANSWER = "echo s SATISFIABLE; echo v 1 -2 0"


def wrong_on(project, seeds):
    script = f"case {{seed}} in {seeds}) echo s UNSATISFIABLE;; *) {ANSWER};; esac"
    entry = f"{{name: mine, command: [sh, -c, {json.dumps(script)}], depends: []}}"
    project.suite("right", settings=f"repeat: 3\nsolver: {entry}")


def known_runs(project):
    entries = yaml.safe_load((project.path / "my.known.yaml").read_text())["failures"]
    return [entry.get("run") for entry in entries]


@pytest.mark.parametrize("options", [[], ["-n2"], ["--sscover-shard=1/1"]])
def test_a_wrong_answer_in_any_run_counts(project, options):
    wrong_on(project, "1")
    project.run(*options).assert_outcomes(passed=2, failed=1)
    faults = {record["run"]: record["faults"] for record in project.records()}
    assert faults == {0: [], 1: ["false-unsat"], 2: []}


def test_more_repeats_reuse_the_earlier_runs(project):
    wrong_on(project, "9")
    project.run()
    result = project.run("--sscover-resume", "--sscover-repeat=4")
    assert ("(3 records reused)" in result.stdout.str(), len(project.records())) == (True, 4)


def test_the_surplus_runs_of_a_lowered_repeat_are_kept_and_do_not_count(project, sscover):
    wrong_on(project, "2")
    project.run()
    assert project.run("--sscover-resume", "--sscover-repeat=2").ret == 0
    assert "refuted" not in sscover("report", "results.jsonl")[1]
    assert "(3 records reused)" in project.run("--sscover-resume").stdout.str()
    assert "refuted" in sscover("report", "results.jsonl")[1]


def test_known_failures_name_a_run_only_where_the_runs_differ(project):
    wrong_on(project, "*")
    project.run("--sscover-record")
    assert known_runs(project) == [None]
    project.run("--sscover-repeat=4").assert_outcomes(xfailed=4)
    wrong_on(project, "0|2")
    project.run("--sscover-record", "-k", "run1")
    assert known_runs(project) == [0, 2]
    project.run().assert_outcomes(passed=1, xfailed=2)
    project.run("--sscover-repeat=1").assert_outcomes(xfailed=1)


def test_the_first_turn_moves_on_with_each_formula_and_run():
    orders = ["".join(solver for _, solver in in_turns("abc", 2, formula)) for formula in range(3)]
    assert orders == ["abcbca", "bcacab", "cababc"]
