"""No process outlives its case, or the run."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

MINE = '{name: mine, python: "mine:solve"}'


def assert_dies(pid_file):
    deadline = time.monotonic() + 20
    for pid in map(int, pid_file.read_text().split()):
        while running(pid):
            assert time.monotonic() < deadline, f"process {pid} was left behind"
            time.sleep(0.02)


def running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def misbehave(project, code, settings=""):
    """A function that runs `code` on the first formula, and is right on the second."""
    project.write(
        "mine.py",
        f"""
        import ctypes, os, subprocess, sys, threading, time
        def solve(clauses, meter):
            if len(clauses) == 2 and len(clauses[0]) == 2:
                print("my last words")
                {code}
        """,
    )
    project.suite("right", "unsat", settings=f"solver: {MINE}\n{settings}")
    result = project.run()
    assert project.faults()["unsat.cnf"] == []
    return result, project.faults()["right.cnf"]


def test_a_function_may_leave_children_and_threads(project):
    code = (
        "child = subprocess.Popen(['sleep', '600'], start_new_session=True); "
        "open('pid', 'w').write(str(child.pid)); "
        "threading.Thread(target=time.sleep, args=[600]).start(); os.fork(); return [1, -2]"
    )
    assert misbehave(project, code, "memory: 500MB")[1] == []
    assert_dies(project.path / "pid")


ANSWER = "print('s SATISFIABLE'); print('v 1'); print('v -2 0')"


@pytest.mark.parametrize(
    ("ending", "faults"),
    [(ANSWER, []), ("print('c thinking', flush=True); time.sleep(600)", ["timeout"])],
)
def test_a_commands_children_do_not_outlive_its_case(project, ending, faults):
    command = project.script(
        f"""
        import subprocess, time
        children = [subprocess.Popen(["sleep", "600"], start_new_session=new) for new in (0, 1)]
        open("pids", "w").write(" ".join(str(child.pid) for child in children))
        {ending}
        """
    )
    project.suite("right", settings=f"timeout: 2\nsolver: {{name: mine, command: {command}}}")
    result = project.run()
    assert project.faults() == {"right.cnf": faults}
    assert ("| c thinking" in result.stdout.str()) == bool(faults)
    assert_dies(project.path / "pids")


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL], ids=["ctrl-c", "kill-9"])
def test_stopping_pytest_leaves_no_process_behind(project, stop):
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
        os.kill(run.pid, stop)
        assert run.wait(30) == (pytest.ExitCode.INTERRUPTED if stop == signal.SIGINT else -stop)
    assert len(pids) == 4  # the reaper, the judge, the reference and the solver
    assert_dies(project.write("pids", " ".join(map(str, pids))))
