"""A Python function on trial: whatever it does costs no case but its own."""

from functools import wraps

import pytest

from pytest_sscover.adapters.function import takes_a_meter

MINE = '{name: mine, python: "mine:solve"}'


def misbehave(bench, code, settings):
    """Write a function that runs `code` in the suite `first`, and is right in the suite `next`."""
    bench.write(
        "mine.py",
        f"""
        import ctypes, os, sys, time
        def solve(clauses, meter):
            if len(clauses[0]) == 2:
                print("my last words")
                {code}
        """,
    )
    bench.formulas("right", "unsat")
    common = f"solver: {MINE}\nreference_timeout: 60\n{settings}"
    bench.write("first.suite.yaml", f"files: right.cnf\n{common}")
    bench.write("next.suite.yaml", f"files: unsat.cnf\n{common}")


@pytest.mark.parametrize(
    ("code", "settings", "fault", "said"),
    [
        pytest.param(
            "while True: pass", "timeout: 1", "timeout", "no answer within 1 s", id="loop"
        ),
        pytest.param(
            "while True: print('my last words' * 999)",
            "timeout: 1",
            "timeout",
            "no answer",
            id="flood",
        ),
        pytest.param("ctypes.string_at(0)", "", "crash", "killed by SIGSEGV", id="segfault"),
        pytest.param("os._exit(0)", "", "crash", "exited with status 0", id="os._exit"),
        pytest.param("sys.exit(3)", "", "crash", "SystemExit: 3", id="sys.exit"),
        pytest.param("1 / 0", "", "crash", "ZeroDivisionError", id="exception"),
        pytest.param("input()", "", "crash", "EOFError", id="input"),
        pytest.param("return False", "", "crash", "it returned False", id="False"),
        pytest.param("meter.add(-5)", "", "crash", "takes a count from 0", id="negative count"),
        pytest.param(
            "x = [bytearray(10**6) for _ in range(999)]; time.sleep(600)",
            "memory: 50MB",
            "memory",
            "memory limit of 50 MB",
            id="memory",
        ),
        pytest.param(
            "clauses.clear(); return [1, 2]",
            "",
            "bad-model",
            "does not satisfy clause 2",
            id="clears the clauses",
        ),
        pytest.param(
            "return [1]", "", "bad-model", "gives variable 2 no value", id="partial model"
        ),
        pytest.param(
            "return [1, -2, 3]",
            "",
            "bad-model",
            "holds 3, but the variables are 1 to 2",
            id="extra variable",
        ),
        pytest.param("return [1, -1]", "", "bad-model", "both 1 and -1", id="both signs"),
        pytest.param("return [True, False]", "", "bad-model", "not a literal", id="booleans"),
        pytest.param("return None", "", "false-unsat", "called unsatisfiable", id="None"),
        pytest.param(
            "meter.compare(10**9); return [1, -2]",
            "",
            "over-budget",
            "the count is above",
            id="high count",
        ),
    ],
)
def test_a_function_costs_only_its_own_case(bench, code, settings, fault, said):
    misbehave(bench, code, settings)
    [record] = bench.records("first.suite.yaml")
    assert record.faults == (fault,)
    printed = pytest.LineMatcher(bench.report(record).splitlines())
    printed.fnmatch_lines([f"{fault}: *{said}*", "The end of its output:", "  | *my last words*"])

    [next_record] = bench.records("next.suite.yaml", timeout=60)
    assert next_record.faults == ()


@pytest.mark.parametrize(
    "code", ["signal.alarm(600)", "sys.stdout.close()", "sys.stdout = None", "os.chdir('/')"]
)
def test_what_a_function_leaves_behind_does_not_reach_the_next_case(bench, code):
    bench.write(
        "mine.py",
        f"""
        import os, signal, sys
        HOME = os.getcwd()
        def solve(clauses, meter):
            assert os.getcwd() == HOME
            assert not signal.alarm(0)
            assert sys.stdout.write("x")
            {code}
        """,
    )
    bench.write("other.cnf", "2 0 -2 0")
    bench.suite("unsat", settings=f"solver: {MINE}")
    assert bench.faults() == {"other.cnf": [], "unsat.cnf": []}


def test_one_host_serves_every_case_and_counts_by_kind(bench):
    bench.write(
        "mine.py",
        """
        import os
        def solve(clauses, meter):
            meter.assign()
            meter.add(2)
            meter.compare(os.getpid())
        """,
    )
    bench.suite("right", "wrong", "unsat", settings=f"solver: {MINE}")
    first, *rest = (record.by_kind for record in bench.records())
    assert first["assign"] == 1
    assert first["add"] == 2
    assert rest == [first, first]


def test_an_alarm_is_cancelled_and_costs_no_new_host(bench):
    body = "assert not signal.alarm(600); meter.add(os.getpid())"
    bench.write("mine.py", f"import os, signal\ndef solve(clauses, meter): {body}")
    bench.write("other.cnf", "2 0 -2 0")
    bench.suite("unsat", settings=f"solver: {MINE}\nc: 1e9")
    first, second = bench.records()
    assert first.faults == ()
    assert second.faults == ()
    assert first.operations == second.operations  # each count is its process's id


def test_a_function_needs_no_meter(bench):
    bench.write("mine.py", "def solve(clauses): return [1, -2]")
    bench.suite("right", settings=f"solver: {MINE}")
    record = bench.record()
    assert record.right
    assert record.operations is None


def unmetered(clauses):
    return clauses


@pytest.mark.parametrize(
    ("function", "gets_one"),
    [
        (lambda clauses, meter=None: None, True),
        (lambda *arguments: None, True),
        (max, True),
        (wraps(unmetered)(lambda clauses, meter: None), True),
        (wraps(unmetered)(lambda *arguments: None), False),
        (lambda clauses, *, seed=0: None, False),
    ],
    ids=["optional", "any", "no signature", "wrapper's own", "passed on", "keyword"],
)
def test_a_function_gets_a_meter_if_it_has_room_for_one(function, gets_one):
    assert takes_a_meter(function) is gets_one
