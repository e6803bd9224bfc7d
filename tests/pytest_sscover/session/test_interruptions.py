"""A run that is cut short says so, and keeps the record of each case that began."""

import os
import signal
import subprocess
import sys
import time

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


def test_a_case_cut_by_pytest_timeout_is_on_record_and_never_known(project):
    project.write("mine.py", SLEEPS_ON_THE_SECOND)
    project.suite("right", "unsat", settings=f"{MINE}\nallow: timeout")
    result = project.run("--timeout=2", "--sscover-record")
    assert (result.ret, "held on" in result.stdout.str()) == (1, False)
    assert project.faults() == {"right.cnf": [], "unsat.cnf": ["interrupted"]}
    assert not (project.path / "my.known.yaml").exists()


@pytest.mark.parametrize("options", [[], ["-n1"]], ids=["serial", "xdist"])
def test_a_case_cut_by_ctrl_c_is_on_record(project, options):
    project.write("mine.py", SLEEPS_ON_THE_SECOND)
    project.suite("right", "unsat", "wrong", settings=MINE)
    status, printed = ctrl_c_once_started(project, *options)
    assert (status, "held on" in printed) == (pytest.ExitCode.INTERRUPTED, False)
    assert "2 of 3 tests did not finish" in printed
    assert project.faults() == {"right.cnf": [], "unsat.cnf": ["interrupted"]}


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
