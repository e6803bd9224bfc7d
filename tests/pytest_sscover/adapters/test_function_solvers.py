"""A Python function on trial."""

import pytest

MINE = '{name: mine, python: "mine:solve"}'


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


def test_an_alarm_is_cancelled_and_costs_no_new_process(project):
    body = "assert not signal.alarm(600); meter.add(os.getpid())"
    project.write("mine.py", f"import os, signal\ndef solve(clauses, meter): {body}")
    project.write("other.cnf", "2 0 -2 0")
    project.suite("unsat", settings=f"solver: {MINE}\nc: 1e9")
    project.run().assert_outcomes(passed=2)
    assert len({record["operations"] for record in project.records()}) == 1
