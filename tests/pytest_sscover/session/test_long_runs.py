"""Many workers, many shards, and runs that are cut short."""

import subprocess
import sys

import pytest

from pytest_sscover.core.record import Record
from pytest_sscover.storage.results import read_results
from pytest_sscover.storage.results_file import ResultsFile

SWEEP = """
solver: [ssc, {name: ssc, options: {rescan: true}}]
max_exponent: 3
generate:
  - {family: restarts, copies: [8, 16, 32, 64]}
  - {family: planted-ksat, variables: 20, seeds: 4}
"""
LOGGING_SOLVER = """
import os, signal
def solve(clauses, meter):
    with open("calls", "a") as calls:  # first: after the kill, this would race with the test
        calls.write("x")
    if len(clauses) == 36 * 4 and os.path.exists("kill-me"):
        os.kill(int(open("kill-me").read()), signal.SIGKILL)
"""


def comparable(records):
    return sorted(
        ({**r, "seconds": 0, "cpu_seconds": 0, "peak_memory": 0, "started": 0} for r in records),
        key=lambda r: (r["instance"], str(r["options"])),
    )


def summary(result):
    lines = result.stdout.str().split("= sscover =")[1].split("Results:")[0].splitlines()
    return [line.rpartition(" ")[0] if line.endswith("s") else line for line in lines]


@pytest.mark.parametrize(
    "workers", [["-n", "2"], ["--dist=load", "--tx", "2*popen//chdir=."]], ids=["n", "tx"]
)
def test_xdist_gives_what_a_serial_run_gives(project, workers):
    project.write("my.suite.yaml", SWEEP)
    known, seen = project.path / "my.known.yaml", []
    for options in ([], workers):
        result = project.run("--sscover-record", "--sscover-claims", *options)
        seen.append(
            (
                result.parseoutcomes(),
                comparable(project.records()),
                summary(result),
                known.read_text(),
            )
        )
        known.unlink()
    assert seen[0] == seen[1]
    assert "growth-of-restarts" in seen[0][3]


@pytest.mark.parametrize("options", [[], ["-n", "2"]], ids=["serial", "xdist"])
def test_max_exponent_is_an_item_that_can_fail(project, options):
    project.write("my.suite.yaml", SWEEP)
    result = project.run("-k", "growth", "-rs", *options)
    wrong = sum(bool(record["faults"]) for record in project.records())
    result.assert_outcomes(passed=1, failed=3 + wrong)
    result.stdout.fnmatch_lines(["over-budget: operations grow as N^3.*, and max_exponent is 3"])
    result.stdout.fnmatch_lines(["unchecked: growth not fitted: too few sizes*"])


def test_shards_cover_the_run_once_and_merge(project, sscover):
    project.write("my.suite.yaml", SWEEP)
    project.run()
    for shard in "123":
        project.run(f"--sscover-shard={shard}/3", f"--sscover-results={shard}.jsonl")
    shards = [project.records(f"{shard}.jsonl") for shard in "123"]
    assert all(shards)
    assert comparable(record for shard in shards for record in shard) == comparable(
        project.records()
    )
    assert sscover("report", "1.jsonl", "2.jsonl", "3.jsonl", "--merged", "all.jsonl")[0] == 0
    assert comparable(project.records("all.jsonl")) == comparable(project.records())


@pytest.fixture
def calls(project):
    """How many cases were really solved since the last look."""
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
    assert (run.returncode, len(project.records())) == (-9, 2)
    with (project.path / "results.jsonl").open("a") as results:
        results.write('{"version": 1, "sui')
    calls()
    project.run("--sscover-resume").assert_outcomes(passed=4)
    assert (calls(), len(project.records())) == (2, 4)


def test_resuming_reruns_only_what_changed(project, calls):
    def solved(*options):
        assert project.run("--sscover-resume", *options).ret == 0
        assert len(project.records()) == 4
        return calls()

    assert [solved(), solved(), solved("-n", "2"), solved("-k", "vertices6")] == [4, 0, 0, 0]
    assert [solved("-k", "vertices6", "--sscover-c=5"), solved()] == [1, 1]
    project.write("mine.py", f"{LOGGING_SOLVER}# edited")
    assert solved() == 4


def test_resuming_notices_a_changed_formula_and_keeps_a_failure_red(project):
    project.suite("right", "wrong")
    project.run()
    project.write("right.cnf", "p cnf 1 1\n1 0\n")
    result = project.run("--sscover-resume")
    result.assert_outcomes(passed=1, failed=1)
    result.stdout.fnmatch_lines(["  model      1 -2 3", "Results: * (1 record reused)"])


@pytest.mark.parametrize(
    "option", ["--sscover-results=right.cnf/r.jsonl", "--sscover-results=.", "--sscover-html=."]
)
def test_a_path_that_cannot_be_written_fails_before_the_run(project, option):
    project.suite("right")
    result = project.run(option)
    assert (result.ret, "collected" in result.stdout.str()) == (pytest.ExitCode.USAGE_ERROR, False)
    result.stderr.fnmatch_lines(["ERROR: cannot write *"])


def test_a_run_that_never_starts_leaves_the_old_results(project):
    manifest = project.suite("right")
    project.run()
    project.run("--collect-only")
    project.run("no-such-folder")
    project.run("--setup-plan")
    project.run("--sscover-shard=1/2", "-k", "typo")
    project.run("-k", "typo").stdout.fnmatch_lines(["No case ran, so no results *"])
    manifest.write_text("fils: x")
    project.run()
    assert len(project.records()) == 1


@pytest.mark.parametrize("options", [[], ["-n1"]], ids=["serial", "xdist"])
def test_an_empty_shard_passes_and_leaves_an_empty_file(project, options):
    project.suite("right")
    project.run()
    typo = project.run("--sscover-shard=2/2", "-k", "typo", *options)
    assert typo.ret == pytest.ExitCode.NO_TESTS_COLLECTED
    assert project.run("--sscover-shard=2/2", *options).ret == 0
    assert project.records() == []


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--sscover-results", "my.suite.yaml"], "is not a results file, and would be lost"),
        (["--sscover-html", "my.suite.yaml"], "is not a web page of sscover's, and would be lost"),
        (["--sscover-resume", "--sscover-results=my.suite.yaml"], "is not a results file"),
        (["--sscover-html=results.jsonl"], "cannot both go to"),
    ],
)
def test_output_never_replaces_a_file_of_another_kind(project, options, said):
    before = project.suite("right").read_text()
    assert said in project.run(*options).stderr.str()
    assert (project.path / "my.suite.yaml").read_text() == before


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
    assert read_results(path)[0] == [theirs, ours]
