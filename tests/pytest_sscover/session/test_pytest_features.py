"""Nothing that was asked for is dropped in silence, and the records agree with the exit status."""

import os
import re
import shlex
import signal
import subprocess
import sys
import time
from xml.etree import ElementTree

import pytest

MINE = "solver: {name: mine, python: 'mine:solve'}"
SLEEPS_ON_THE_SECOND = """
import time
def solve(clauses, meter):
    if len(clauses[0]) == 1:
        open("started", "w").close()
        time.sleep(600)
    return [1, -2]
"""


def test_last_failed_in_a_shard(project, monkeypatch):
    project.write("mine.py", "import os\ndef solve(c, m): return [1] * (os.environ['BAD'] == '')")
    project.write("a.suite.yaml", "generate: {family: queens, size: [1, 2, 3]}")
    project.write("units.py", "def units(n): return [[1]] * n")
    project.write("b.suite.yaml", f"{MINE}\ngenerate: {{family: 'units:units', n: [1, 2, 3, 4]}}")
    for shard in ("1/2", "2/2"):
        monkeypatch.setenv("BAD", "yes")
        project.run(f"--sscover-shard={shard}", "--cache-clear")
        failed = [name for name, faults in project.faults().items() if faults]
        project.run(f"--sscover-shard={shard}", "--lf")
        assert list(project.faults()) == failed != []
        monkeypatch.setenv("BAD", "")
        assert project.run(f"--sscover-shard={shard}", "--lf").ret == 0


def test_small_suites_and_single_files_are_spread_over_the_shares(project):
    for name in "ab":
        project.write(f"{name}.suite.yaml", "generate: {family: queens, size: 1}")
    for arguments in ([], project.formulas("right", "unsat")):
        for shard in ("1/2", "2/2"):
            result = project.run(f"--sscover-shard={shard}", *arguments)
            result.assert_outcomes(passed=1, deselected=1)


@pytest.mark.parametrize("arguments", [[".", "wrong.cnf"], ["./wrong.cnf", "."]])
def test_a_file_named_beside_its_folder(project, arguments):
    project.formulas("right", "wrong")
    project.write("my.suite.yaml", "files: right.cnf")
    project.run(*arguments).assert_outcomes(passed=1, failed=1)


def test_a_named_file_that_pytest_would_ignore(project):
    project.suite("right")
    project.write("build/f.cnf", "p cnf 1 2\n1 0\n")
    result = project.run(".", "build/f.cnf")
    assert (result.ret != 0, "build/f.cnf" in result.stdout.str()) == (True, True)


def test_a_manifest_in_any_letter_case(project):
    project.suite("wrong").rename("My.SUITE.YAML")
    project.run("--sscover-record").assert_outcomes(xfailed=1)
    assert (project.records()[0]["suite"], (project.path / "My.known.yaml").exists()) == (
        "My",
        True,
    )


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


def test_a_case_cut_by_pytest_timeout_is_on_record_and_never_known(project):
    project.write("mine.py", SLEEPS_ON_THE_SECOND)
    project.suite("right", "unsat", settings=f"{MINE}\nallow: timeout")
    result = project.run("--timeout=2", "--sscover-record")
    assert (result.ret, "held on" in result.stdout.str()) == (1, False)
    assert project.faults() == {"right.cnf": [], "unsat.cnf": ["interrupted"]}
    assert not (project.path / "my.known.yaml").exists()


def ctrl_c_once_started(project, *options):
    """The exit status of a run that is stopped so, and what it printed."""
    with subprocess.Popen(
        [sys.executable, "-m", "pytest", "--sscover-results=results.jsonl", *options],
        stdout=subprocess.PIPE,
        text=True,
        process_group=0,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        while not (project.path / "started").exists():
            assert run.poll() is None
            time.sleep(0.05)
        time.sleep(0.2)
        os.killpg(run.pid, signal.SIGINT)
        printed = run.communicate()[0]
    return run.returncode, printed


@pytest.mark.parametrize("options", [[], ["-n1"]], ids=["serial", "xdist"])
def test_ctrl_c_before_the_first_case_ends_keeps_the_old_results(project, options):
    project.write("mine.py", SLEEPS_ON_THE_SECOND)
    project.suite("unsat", settings=MINE)
    project.run("--sscover-solver=ssc")
    before = project.records()
    status, printed = ctrl_c_once_started(project, *options)
    assert status == pytest.ExitCode.INTERRUPTED
    assert "the earlier results are left as they were" in printed
    assert project.records() == before


def test_a_first_case_that_is_cut_is_on_record_where_that_costs_nothing(project):
    project.write("mine.py", SLEEPS_ON_THE_SECOND)
    project.suite("unsat", settings=MINE)
    ctrl_c_once_started(project)
    assert project.faults() == {"unsat.cnf": ["interrupted"]}


@pytest.mark.parametrize("options", [[], ["-n1"]], ids=["serial", "xdist"])
def test_a_case_cut_by_ctrl_c_is_on_record(project, options):
    project.write("mine.py", SLEEPS_ON_THE_SECOND)
    project.suite("right", "unsat", "wrong", settings=MINE)
    status, printed = ctrl_c_once_started(project, *options)
    assert (status, "held on" in printed) == (pytest.ExitCode.INTERRUPTED, False)
    assert "2 of 3 tests did not finish" in printed
    assert project.faults() == {"right.cnf": [], "unsat.cnf": ["interrupted"]}


def test_junit_carries_the_figures(project):
    project.suite("wrong")
    project.run("--junitxml=junit.xml")
    found = ElementTree.parse(project.path / "junit.xml").iterfind(".//testcase//property")
    properties = {each.get("name"): float(each.get("value")) for each in found}
    assert (properties.pop("operations"), properties.pop("N")) == (975, 7)
    assert properties.keys() == {"seconds", "cpu_seconds", "peak_memory"}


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


def test_the_id_that_is_shown_can_be_pasted_back(project):
    project.formulas("right")[0].rename("one.v2.cnf")
    project.suite("unsat")
    for arguments in ([], ["one.v2.cnf"]):
        shown = re.search(r"(\S+) PASSED", project.run("-v", *arguments).stdout.str())[1]
        assert shown.endswith("::one.v2.cnf[ssc]")
        project.run(shown).assert_outcomes(passed=1)
