import os
import shutil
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


@pytest.mark.parametrize(
    ("code", "settings", "fault", "said"),
    [
        ("while True: pass", "timeout: 1", "timeout", "no answer within 1 s"),
        ("while True: print('my last words' * 999)", "timeout: 1", "timeout", "no answer"),
        ("ctypes.string_at(0)", "", "crash", "killed by SIGSEGV"),
        ("os._exit(0)", "", "crash", "exited with status 0"),
        ("sys.exit(3)", "", "crash", "SystemExit: 3"),
        ("1 / 0", "", "crash", "ZeroDivisionError"),
        ("input()", "", "crash", "EOFError"),
        ("return False", "", "crash", "it returned False"),
        ("meter.add(-5)", "", "crash", "takes a count from 0"),
        (
            "x = [bytearray(10**6) for _ in range(999)]; time.sleep(9)",
            "memory: 50MB",
            "memory",
            "memory limit of 50 MB",
        ),
        ("clauses.clear(); return [1, 2]", "", "bad-model", "does not satisfy clause 2"),
        ("return [1]", "", "bad-model", "gives variable 2 no value"),
        ("return [1, -2, 3]", "", "bad-model", "holds 3, but the variables are 1 to 2"),
        ("return [1, -1]", "", "bad-model", "both 1 and -1"),
        ("return [True, False]", "", "bad-model", "not a literal"),
        ("return None", "", "false-unsat", "called unsatisfiable"),
        ("meter.compare(10**9); return [1, -2]", "", "over-budget", "the count is above"),
    ],
)
def test_a_function_costs_only_its_own_case(project, code, settings, fault, said):
    result, faults = misbehave(project, code, settings)
    assert faults == [fault]
    result.stdout.fnmatch_lines(
        [f"{fault}: *{said}*", "The end of its output:", "  | *my last words*"]
    )


def test_a_function_may_leave_children_and_threads(project):
    code = (
        "child = subprocess.Popen(['sleep', '600'], start_new_session=True); "
        "open('pid', 'w').write(str(child.pid)); "
        "threading.Thread(target=time.sleep, args=[600]).start(); os.fork(); return [1, -2]"
    )
    assert misbehave(project, code, "memory: 500MB")[1] == []
    assert_dies(project.path / "pid")


@pytest.mark.parametrize(
    "code", ["signal.alarm(600)", "sys.stdout.close()", "sys.stdout = None", "os.chdir('/')"]
)
def test_what_a_function_leaves_behind_does_not_reach_the_next_case(project, code):
    project.write(
        "mine.py",
        f"""
        import os, signal, sys
        def solve(clauses, meter):
            assert os.path.exists("mine.py") and not signal.alarm(0) and sys.stdout.write("x")
            {code}
        """,
    )
    project.write("other.cnf", "2 0 -2 0")
    project.suite("unsat", settings=f"solver: {MINE}")
    project.run().assert_outcomes(passed=2)


ANSWER = "print('s SATISFIABLE'); print('v 1'); print('v -2 0')"


@pytest.mark.parametrize(
    ("code", "faults", "said"),
    [
        (f"{ANSWER}; sys.exit(10)", [], "mine was right in 1 of 1 case"),
        (f"print('c operations 7'); {ANSWER}", [], "Bound: held on 1 of 1"),
        ("sys.stdout.write('s SATISFIABLE\\r\\nv 1 -2 0')", [], "Correctness: held"),
        (
            f"[sys.stdout.write('c ' * 2**20) for _ in range(1024)]; print(); {ANSWER}",
            [],
            "Correctness: held",
        ),
        (f"{ANSWER}; signal.signal(15, signal.SIG_IGN); os.kill(0, 15)", [], "Correctness: held"),
        ("pass", ["crash"], "status 0 and no 's' line"),
        ("print('s UNKNOWN')", ["unknown"], "it gave up, with 's UNKNOWN'"),
        (f"{ANSWER}; print('s UNSATISFIABLE')", ["crash"], "which is no verdict"),
        (f"{ANSWER}; sys.exit(20)", ["crash"], "but exited with status 20"),
        (
            f"{ANSWER}; sys.stdout.flush(); os.kill(os.getpid(), 11)",
            ["crash"],
            "killed by SIGSEGV after",
        ),
        ("sys.exit('out of cheese')", ["crash"], "| out of cheese"),
        ("x = [bytearray(10**6) for _ in range(999)]; time.sleep(9)", ["memory"], "memory limit"),
        ("print('s SATISFIABLE')", ["no-model"], "'v' lines are missing"),
        ("print('s SATISFIABLE\\nv 1 two 0')", ["bad-model"], "not a literal"),
        ("print('s SATISFIABLE\\nv 1 -1 0')", ["bad-model"], "both 1 and -1"),
        ("print('s SATISFIABLE\\nv 1 -2 9 0')", ["bad-model"], "holds 9"),
        (
            "open(sys.argv[1], 'w').write('p cnf 2 0'); print('s SATISFIABLE\\nv 1 2 0')",
            ["bad-model"],
            "clause 2",
        ),
        ("sys.exit(20)", ["false-unsat"], "called unsatisfiable"),
        (f"print('c operations 1e+15'); {ANSWER}", ["over-budget"], "1,000,000,000,000,000"),
        (f"print('c operations: 1,234,567'); {ANSWER}", ["over-budget"], "1,234,567"),
        (f"print('c operations 99999999'); {ANSWER}", ["over-budget"], "99,999,999"),
    ],
)
def test_a_commands_answer(project, code, faults, said):
    command = project.script(f"import os, signal, sys, time\n{code}")
    project.suite("right", settings=f"memory: 100\nsolver: {{name: mine, command: {command}}}")
    result = project.run()
    assert project.faults() == {"right.cnf": faults}
    assert said in result.stdout.str()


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


def test_a_command_gets_clean_dimacs_and_no_shell(project):
    project.write("$(touch hit).cnf", "c note\n1\n-1 0 2 0\n%\n0\n")
    project.suite(
        settings="solver: [{name: a, command: [cp, '{cnf}', '>$x']}, "
        "{name: b, command: [tee, piped]}]"
    )
    project.run()
    assert {(project.path / name).read_text() for name in (">$x", "piped")} == {
        "p cnf 2 2\n1 -1 0\n2 0\n"
    }
    assert not (project.path / "hit").exists()


@pytest.mark.parametrize("mess", ["pass", "shutil.rmtree(os.path.dirname(sys.argv[1]))"])
def test_a_command_never_meets_the_files_of_an_earlier_run(project, mess):
    command = project.script(
        f"import os, shutil, sys\nopen(sys.argv[1] + '.out', 'x')\n{mess}\nsys.exit(20)"
    )
    project.write("other.cnf", "2 0 -2 0")
    project.suite("unsat", settings=f"solver: {{name: mine, command: {command}}}")
    project.run().assert_outcomes(passed=2)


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


def test_one_worker_serves_every_case_and_counts_by_kind(project):
    project.write(
        "mine.py",
        """
        import os
        def solve(clauses, meter):
            meter.assign(); meter.add(2); meter.compare(os.getpid())
        """,
    )
    project.suite("right", "wrong", "unsat", settings=f"solver: {MINE}")
    project.run()
    first, *rest = (record["by_kind"] for record in project.records())
    assert (first["assign"], first["add"], rest) == (1, 2, [first, first])


@pytest.mark.skipif(not shutil.which("cadical"), reason="cadical is not installed")
def test_the_example(project, root):
    shutil.copytree(root / "examples" / "dpll", project.path / "dpll")
    result = project.run("--sscover-html=report.html")
    result.assert_outcomes(passed=35, xfailed=10)
    result.stdout.re_match_lines(
        [r"dpll +cadical +15 +15 ", r"dpll +dpll +15 +15 ", r"dpll +ssc +15 +5 "]
    )
    assert "Cactus plot" in (project.path / "report.html").read_text()


def test_an_alarm_is_cancelled_and_costs_no_new_process(project):
    body = "assert not signal.alarm(600); meter.add(os.getpid())"
    project.write("mine.py", f"import os, signal\ndef solve(clauses, meter): {body}")
    project.write("other.cnf", "2 0 -2 0")
    project.suite("unsat", settings=f"solver: {MINE}\nc: 1e9")
    project.run().assert_outcomes(passed=2)
    assert len({record["operations"] for record in project.records()}) == 1
