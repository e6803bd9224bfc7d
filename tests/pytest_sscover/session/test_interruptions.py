"""A run that is cut short says so, and keeps the record of each case that began."""

import os
import signal
import subprocess
import sys
import time

import pytest

from pytest_sscover.core.record import Record

MINE = "solver: {name: mine, python: 'mine:solve'}"
SLEEPS_ON_UNSAT = """
import time
def solve(clauses, meter):
    if len(clauses[0]) == 1:
        open("started", "w").close()
        time.sleep(600)
    return [1, -2]
"""
LIMITS_UNSAT = """
import pytest
def pytest_collection_modifyitems(items):
    for item in items:
        if item.name == "unsat.cnf[mine]":
            item.add_marker(pytest.mark.timeout(0.5, func_only=True))
"""
# Under xdist, the solver can start before the main process has heard that its case began.
TELLS_WHEN_HEARD = """
import pytest
class Listener:
    @pytest.hookimpl(trylast=True)
    def pytest_runtest_logreport(self, report):
        if report.nodeid.endswith("unsat.cnf[mine]"):
            open("heard", "w").close()
def pytest_configure(config):
    if not hasattr(config, "workerinput"):
        config.pluginmanager.register(Listener())
"""
BOTH_WAYS = pytest.mark.parametrize("options", [[], ["-n1"]], ids=["serial", "xdist"])


def ctrl_c_during_unsat(project, *options):
    """Run pytest, press Ctrl-C while it solves unsat.cnf, and return the finished process."""
    project.write("mine.py", SLEEPS_ON_UNSAT)
    project.write("conftest.py", TELLS_WHEN_HEARD)
    with subprocess.Popen(
        [sys.executable, "-m", "pytest", "--sscover-results=results.jsonl", *options],
        stdout=subprocess.PIPE,
        text=True,
        process_group=0,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        for event in ("started", "heard"):
            while not (project.path / event).exists():
                assert run.poll() is None
                time.sleep(0.02)
        os.killpg(run.pid, signal.SIGINT)
        printed, _ = run.communicate()
    return subprocess.CompletedProcess(run.args, run.returncode, printed)


def test_a_case_cut_by_pytest_timeout_is_on_record_and_never_known(project):
    project.write("mine.py", SLEEPS_ON_UNSAT)
    project.write("conftest.py", LIMITS_UNSAT)
    project.suite("right", "unsat", settings=f"{MINE}\nallow: timeout")
    result = project.run("--sscover-record")
    assert result.ret == 1
    assert "held on" not in result.stdout.str()
    assert project.faults() == {"right.cnf": [], "unsat.cnf": ["interrupted"]}
    assert not (project.path / "my.known.yaml").exists()


@BOTH_WAYS
def test_a_case_cut_by_ctrl_c_is_on_record(project, sscover, options):
    project.suite("right", "unsat", "wrong", settings=MINE)
    run = ctrl_c_during_unsat(project, *options)
    assert run.returncode == pytest.ExitCode.INTERRUPTED
    assert "held on" not in run.stdout
    assert "2 of 3 tests did not finish" in run.stdout
    assert project.faults() == {"right.cnf": [], "unsat.cnf": ["interrupted"]}
    assert "1 case is missing" in sscover("report", "results.jsonl", "--check").output


@BOTH_WAYS
def test_ctrl_c_before_the_first_case_ends_keeps_the_old_results(project, sscover, options):
    project.suite("unsat", settings=MINE)
    earlier = Record(suite="my", instance="unsat.cnf", solver="ssc", verdict="unsat", faults=())
    project.write("results.jsonl", f"{earlier.to_json()}\n")
    before = project.records()
    run = ctrl_c_during_unsat(project, *options)
    assert run.returncode == pytest.ExitCode.INTERRUPTED
    assert "the earlier results are left as they were" in run.stdout
    assert project.records() == before
    assert "FAIL results.jsonl is stale" in sscover("report", "results.jsonl", "--check").output


def test_a_first_case_that_is_cut_is_on_record_where_that_costs_nothing(project):
    project.suite("unsat", settings=MINE)
    ctrl_c_during_unsat(project)
    assert project.faults() == {"unsat.cnf": ["interrupted"]}
