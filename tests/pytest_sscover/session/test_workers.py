"""Under xdist's workers, a run gives what it gives without them."""

import re
import shlex

import pytest
from samples import SWEEP, comparable

from pytest_sscover.session import reporter_plugin


def summary(result):
    """The lines of a run's summary, without the ranking's scores, which are times."""
    _, section = result.stdout.str().split("= sscover =")
    above, ranking = section.partition("Results:")[0].split("Ranking on")
    ranking, below = ranking.split("PAR-2: mean")
    return (above + re.sub(r"\d+\.\d+", "-", ranking) + below).splitlines()


@pytest.mark.parametrize(
    "workers", [["-n", "2"], ["--dist=load", "--tx", "2*popen//chdir=."]], ids=["n", "tx"]
)
def test_xdist_gives_what_a_serial_run_gives(project, monkeypatch, workers):
    monkeypatch.setattr(reporter_plugin, "usable_cores", lambda: 2)
    # By the wall clock, a busy machine would add a warning to the summary.
    project.write("my.suite.yaml", f"{SWEEP}clock: cpu")
    known_file = project.path / "my.known.yaml"
    serial = project.run("--sscover-record", "--sscover-claims")
    serial_records = project.records()
    serial_known = known_file.read_text()
    assert "growth-of-restarts" in serial_known
    known_file.unlink()

    parallel = project.run("--sscover-record", "--sscover-claims", *workers)
    assert parallel.parseoutcomes() == serial.parseoutcomes()
    assert comparable(project.records()) == comparable(serial_records)
    assert summary(parallel) == summary(serial)
    assert known_file.read_text() == serial_known


@pytest.mark.parametrize("wrong", ["gw0", "gw1"])
def test_dist_each_keeps_the_failure_whoever_is_last(project, wrong):
    project.write(
        "mine.py",
        f"""
        import os, time
        def solve(clauses, meter):
            me = os.environ["PYTEST_XDIST_WORKER"]
            while me == "gw1" and not os.path.exists("results.jsonl"):
                time.sleep(0.01)
            return None if me == "{wrong}" else [1, -2]
        """,
    )
    project.suite("right", settings="solver: {name: mine, python: 'mine:solve'}")
    result = project.run("-n2", "--dist=each")
    assert result.ret == 1
    assert "held on" not in result.stdout.str()
    assert [record["faults"] for record in project.records()] == [["false-unsat"]]


def test_the_manuals_command_for_other_machines(project, root):
    """With workers in another folder, which holds the only copy that works."""
    manual = (root / "docs/ci.md").read_text()
    [command] = re.findall(r"(?s)```sh\npytest ([^`]*ssh=[^`]*)```", manual)
    for folder, status in ((".", 3), ("project", 20)):
        project.write(f"{folder}/suites/f/a.cnf", "p cnf 1 2\n1 0\n-1 0\n")
        project.program(f"{folder}/bin/solve", f"exit {status}")
        project.write(f"{folder}/lib/mine.py", f"def solve(c, m): assert {status} == 20")
        project.write(
            f"{folder}/suites/my.suite.yaml",
            "files: f/*.cnf\nsolver:\n  - {name: a, command: [../bin/solve]}\n"
            "  - {name: b, python: 'mine:solve', folder: ../lib}",
        )
    local = re.sub(r"ssh=\w+(//chdir=\w+)//python=[^']*", r"popen\1", command.replace("\\\n", ""))
    project.pytester.runpytest_subprocess(*shlex.split(local)).assert_outcomes(passed=2)
    manifests = [record["manifest"] for record in project.records("all.jsonl")]
    assert manifests == ["suites/my.suite.yaml"] * 2


def test_more_workers_than_cores_are_warned_of(project, monkeypatch):
    monkeypatch.setattr(reporter_plugin, "usable_cores", lambda: 1)
    project.suite("right")
    project.run("-n2").stdout.fnmatch_lines(["Warning: there are more workers (2) than cores (1)*"])
