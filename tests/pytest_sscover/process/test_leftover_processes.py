"""No process that a solver starts outlives its case, and none outlives pytest."""

import signal
import subprocess
import sys
import time

import psutil
import pytest

ANSWER = "print('s SATISFIABLE'); print('v 1'); print('v -2 0')"
SECONDS_TO_DIE = 60


def is_running(pid):
    """Return whether the process exists, and is no zombie."""
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def assert_all_die(pids):
    """Wait until each of the processes has ended, and fail if one does not."""
    deadline = time.monotonic() + SECONDS_TO_DIE
    for pid in pids:
        while is_running(pid):
            assert time.monotonic() < deadline, f"process {pid} was left behind"
            time.sleep(0.02)


def pids_in(path):
    """Return the process ids that a solver wrote to the file."""
    return [int(word) for word in path.read_text().split()]


def test_a_function_may_leave_children_and_threads(bench):
    bench.write(
        "mine.py",
        """
        import os, pathlib, subprocess, threading, time
        def solve(clauses, meter):
            if len(clauses[0]) == 2:
                child = subprocess.Popen(["sleep", "600"], start_new_session=True)
                pathlib.Path(__file__).with_name("pids").write_text(str(child.pid))
                threading.Thread(target=time.sleep, args=[600]).start()
                os.fork()
                return [1, -2]
        """,
    )
    settings = "solver: {name: mine, python: 'mine:solve'}\nmemory: 500MB"
    bench.suite("right", "unsat", settings=settings)
    assert bench.faults() == {"right.cnf": [], "unsat.cnf": []}
    assert_all_die(pids_in(bench.path / "pids"))


@pytest.mark.parametrize(
    ("ending", "timeout", "faults"),
    [(ANSWER, 60, ()), ("print('c thinking', flush=True); time.sleep(600)", 2, ("timeout",))],
    ids=["answer", "timeout"],
)
def test_a_commands_children_do_not_outlive_its_case(bench, ending, timeout, faults):
    command = bench.script(
        f"""
        import subprocess, time
        children = [subprocess.Popen(["sleep", "600"], start_new_session=new) for new in (0, 1)]
        open("pids", "w").write(" ".join(str(child.pid) for child in children))
        {ending}
        """
    )
    bench.suite("right", settings=f"solver: {{name: mine, command: {command}}}")
    record = bench.record(timeout=timeout)
    assert record.faults == faults
    assert ("| c thinking" in bench.report(record)) == bool(faults)
    assert_all_die(pids_in(bench.path / "pids"))


@pytest.mark.parametrize(
    ("stop", "status"),
    [(signal.SIGINT, pytest.ExitCode.INTERRUPTED), (signal.SIGKILL, -signal.SIGKILL)],
    ids=["ctrl-c", "kill-9"],
)
def test_stopping_pytest_leaves_no_process_behind(project, stop, status):
    command = project.script("import time\nopen('started', 'w').close()\ntime.sleep(600)")
    project.suite("right", settings=f"timeout: 600\nsolver: {{name: mine, command: {command}}}")
    with subprocess.Popen(
        [sys.executable, "-m", "pytest"],
        stdout=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        while not (project.path / "started").exists():
            assert run.poll() is None
            time.sleep(0.02)
        pids = [child.pid for child in psutil.Process(run.pid).children(recursive=True)]
        run.send_signal(stop)
        assert run.wait(SECONDS_TO_DIE) == status
    assert len(pids) == 4  # the reaper, the judge, the reference and the solver
    assert_all_die(pids)
