"""Under xdist's workers, a run gives what it gives without them."""

import re
import shlex

import pytest


def test_more_workers_than_cores_are_warned_of(project, monkeypatch):
    monkeypatch.setattr("pytest_sscover.session.reporter_plugin.usable_cores", lambda: 1)
    project.suite("right")
    project.run("-n2").stdout.fnmatch_lines(["Warning: there are more workers (2) than cores (1)*"])


SWEEP = """
solver: [ssc, {name: ssc, options: {rescan: true}}]
max_exponent: 3
generate:
  - {family: restarts, copies: [8, 16, 32, 64]}
  - {family: planted-ksat, variables: 20, seeds: 4}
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


MINE = "solver: {name: mine, python: 'mine:solve'}"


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
    project.suite("right", settings=MINE)
    result = project.run("-n2", "--dist=each")
    assert (result.ret, "held on" in result.stdout.str()) == (1, False)
    assert [record["faults"] for record in project.records()] == [["false-unsat"]]


def test_the_manuals_command_for_other_machines(project, root):
    """With workers in another folder, which holds the only copy that works."""
    [command] = re.findall(
        r"(?s)```sh\npytest ([^`]*ssh=[^`]*)```", (root / "docs/ci.md").read_text()
    )
    for folder, status in ((".", 3), ("project", 20)):
        project.write(f"{folder}/suites/f/a.cnf", "p cnf 1 2\n1 0\n-1 0\n")
        project.write(f"{folder}/bin/solve", f"#!/bin/sh\nexit {status}\n").chmod(0o755)
        project.write(f"{folder}/lib/mine.py", f"def solve(c, m): assert {status} == 20")
        project.write(
            f"{folder}/suites/my.suite.yaml",
            "files: f/*.cnf\nsolver:\n  - {name: a, command: [../bin/solve]}\n"
            "  - {name: b, python: 'mine:solve', folder: ../lib}",
        )
    local = re.sub(r"ssh=\w+(//chdir=\w+)//python=[^']*", r"popen\1", command.replace("\\\n", ""))
    project.pytester.runpytest_subprocess(*shlex.split(local)).assert_outcomes(passed=2)
    assert [record["manifest"] for record in project.records("all.jsonl")] == [
        "suites/my.suite.yaml"
    ] * 2
