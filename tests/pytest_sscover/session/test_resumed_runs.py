"""`--sscover-resume` runs only the cases that the results file cannot answer for."""

import re
import signal
import subprocess
import sys

import pytest

from pytest_sscover.core.record import Record
from pytest_sscover.storage.results import read_results
from pytest_sscover.storage.results_file import ResultsFile

LOGGING_SOLVER = """
import os, signal
def solve(clauses, meter):
    with open("calls", "a") as calls:  # first: after the kill, this would race with the test
        calls.write("x")
    meter.add(1)
    if len(clauses) == 36 * 4 and os.path.exists("kill-me"):
        os.kill(int(open("kill-me").read()), signal.SIGKILL)
"""


@pytest.fixture
def calls(project):
    """Writes a suite of four cases, and gives a function that counts the solver's new calls."""
    project.write("mine.py", LOGGING_SOLVER)
    project.write(
        "my.suite.yaml",
        "solver: {name: mine, python: 'mine:solve', depends: []}\n"
        "generate: {family: tseitin, vertices: [6, 12, 18, 20]}",
    )

    def count():
        path = project.path / "calls"
        made = len(path.read_text()) if path.exists() else 0
        path.unlink(missing_ok=True)
        return made

    return count


def test_resuming_after_kill_9_and_a_torn_line(project, calls):
    with subprocess.Popen(
        [sys.executable, "-m", "pytest", "--sscover-results=results.jsonl"],
        stdout=subprocess.DEVNULL,
    ) as run:
        project.write("kill-me", str(run.pid))
    (project.path / "kill-me").unlink()
    assert run.returncode == -signal.SIGKILL
    assert len(read_results(project.path / "results.jsonl").pending.cases) == 2
    assert len(project.records()) == 2

    with (project.path / "results.jsonl").open("a") as results:
        results.write('{"version": 1, "sui')
    calls()
    project.run("--sscover-resume").assert_outcomes(passed=4)
    assert calls() == 2
    assert len(project.records()) == 4


def test_resuming_reruns_only_what_changed(project, calls, one_judge):
    def cases_solved(*options):
        assert project.run("--sscover-resume", *options).ret == 0
        assert len(project.records()) == 4
        return calls()

    assert cases_solved() == 4
    one_judge.close()  # another judge must come to the same fingerprints
    assert cases_solved() == 0
    assert cases_solved("-n1") == 0
    assert cases_solved("-k", "vertices6") == 0
    assert cases_solved("-k", "vertices6", "--sscover-c=5") == 1
    assert cases_solved() == 1

    project.write("mine.py", f"{LOGGING_SOLVER}# edited")
    one_judge.close()
    assert cases_solved() == 4


@pytest.mark.usefixtures("one_judge")
def test_resuming_notices_a_changed_formula_and_keeps_a_failure_red(project):
    project.suite("right", "wrong")
    project.run()
    project.write("right.cnf", "p cnf 1 1\n1 0\n")
    result = project.run("--sscover-resume")
    result.assert_outcomes(passed=1, failed=1)
    result.stdout.fnmatch_lines(["  model      1 -2 3", "Results: * (1 record reused)"])


def test_resuming_from_another_folder(project, calls, monkeypatch):
    project.run()
    (project.path / "below").mkdir()
    monkeypatch.chdir("below")
    result = project.run("..", "--sscover-resume", "--sscover-results=../results.jsonl")
    result.stdout.fnmatch_lines(["Results: * (4 records reused)"])
    assert [record["manifest"] for record in project.records()] == ["../my.suite.yaml"] * 4


def test_resuming_elsewhere_keeps_the_record_of_another_formula_of_that_name(tmp_path):
    path = tmp_path / "results.jsonl"
    shared = {"suite": "s", "instance": "a.cnf", "solver": "x", "faults": ()}
    theirs = Record(**shared, manifest="one/s.suite.yaml", digest="1")
    ours = Record(**shared, manifest="s.suite.yaml", digest="2")
    path.write_text(theirs.to_json() + "\n")
    results = ResultsFile(path, tmp_path / "two", resume=True)
    results.add(ours)
    results.finish()
    assert read_results(path).records == [theirs, ours]


@pytest.mark.parametrize("options", [[], ["-n2"]], ids=["serial", "xdist"])
@pytest.mark.usefixtures("one_judge")
def test_one_line_says_which_solvers_cannot_be_resumed(project, options):
    project.write("mine.py", "def solve(clauses, meter): return [1, -2]")
    project.write("other.cnf", "1 0")
    project.suite("right", settings="solver: [ssc, {name: mine, python: 'mine:solve'}]")
    resumed = project.run("--sscover-resume", *options)
    [line] = (line for line in resumed.outlines if "cannot be resumed" in line)
    assert re.match(r"sscover: mine cannot .* add `depends:`", line)
    assert "cannot be resumed" not in project.run().stdout.str()
