"""Each solver has a process of its own, and a failure is blamed on its own stage."""

import os

import pytest

PAIR = "solver: [{name: vandal, python: 'vandal:solve'}, {name: honest, python: 'honest:solve'}]"


def test_a_module_on_the_path_does_not_stand_in_for_one_in_a_folder(project):
    project.write("site/mysat.py", "def solve(c, m): return [1, -2]")
    project.write("work/mysat.py", "def solve(c, m): return None")
    old, new = (f"{{name: {name}, python: 'mysat:solve'" for name in ("old", "new"))
    project.suite("right", settings=f"solver: [{old}}}, {new}, folder: work}}]")
    project.run("-o", "pythonpath=site")
    assert [record["faults"] for record in project.records()] == [[], ["false-unsat"]]


def test_a_module_may_be_named_like_one_that_the_host_uses(project):
    project.write("lib/traceback.py", "def solve(c, m): return [1, -2]")
    project.suite("right", settings="solver: {name: a, python: 'traceback:solve', folder: lib}")
    project.run().assert_outcomes(passed=1)


@pytest.mark.parametrize(
    "damage",
    [
        "for name in ('all', 'any', 'len', 'sum', 'abs'): setattr(builtins, name, lambda *a: 0)",
        "type(meter).add = lambda *_: None",
        "sys.path.clear(); sys.modules['honest'] = sys.modules[__name__]",
        "time.perf_counter = time.monotonic = lambda: 0",
    ],
)
def test_a_solver_affects_neither_another_nor_the_checks(project, damage):
    project.write(
        "vandal.py",
        f"import builtins, sys, time\ndef solve(clauses, meter):\n    {damage}\n    return [1, 2]",
    )
    project.write(
        "honest.py",
        "def solve(clauses, meter):\n    import colorsys\n"
        "    meter.add(sum(map(len, clauses)))\n    return [1, -2]",
    )
    project.write("again.cnf", "p cnf 2 2\n2 1 0\n-2 -1 0\n")
    project.suite("right", settings=PAIR)
    project.run()
    found = [(r["faults"], r["operations"], r["reference"]) for r in project.records()]
    vandal, honest = (["bad-model"], None, "sat"), ([], 4, "sat")
    assert found == [vandal, honest, honest, vandal]


def test_a_family_cannot_reach_a_solver_in_its_own_module(project):
    project.write(
        "mine.py",
        "seen = []\ndef one(): seen.append(1); return [[1]]\n"
        "def solve(c, m): return None if seen else [1]",
    )
    project.write(
        "my.suite.yaml", "solver: {name: a, python: 'mine:solve'}\ngenerate: {family: 'mine:one'}"
    )
    project.run().assert_outcomes(passed=1)


@pytest.mark.parametrize(
    "body", ["os._exit(3)", "os.kill(os.getppid(), 9); time.sleep(60)", "return [[0]]"]
)
def test_a_family_that_fails_is_bad_input(project, body):
    project.write(
        "mine.py", f"import os, time\ndef family(n):\n    if n == 1: {body}\n    return [[n]]"
    )
    project.write("my.suite.yaml", "generate: {family: 'mine:family', n: [1, 2]}")
    project.run()
    assert list(project.faults().values()) == [["bad-input"], []]


def test_the_loss_of_the_judge_costs_one_case(project):
    project.write(
        "mine.py",
        "import os, time\ndef solve(clauses, meter):\n"
        "    if len(clauses[0]) == 2: os.kill(os.getppid(), 9); time.sleep(60)",
    )
    project.suite("right", "unsat", settings="solver: {name: mine, python: 'mine:solve'}")
    project.run()
    assert project.faults() == {"right.cnf": ["crash"], "unsat.cnf": []}


def test_a_file_that_never_ends_is_bad_input(project, monkeypatch):
    os.mkfifo(project.path / "pipe.cnf")
    project.write(
        "site/sitecustomize.py",
        "import sys\nif 'reaper' in ' '.join(sys.orig_argv):\n"
        "    from pytest_sscover.host import pool\n"
        "    pool.LEAST_SECONDS_TO_PREPARE = 1",
    )
    monkeypatch.setenv("PYTHONPATH", str(project.path / "site"))
    project.suite("right", settings="timeout: 1")
    project.run()
    assert project.faults() == {"pipe.cnf": ["bad-input"], "right.cnf": []}


def test_a_file_that_is_gone_before_it_is_copied_is_not_the_solvers_fault(project):
    thief = "{name: a, command: [rm, unsat.cnf]}"
    project.suite(
        "unsat", settings=f"solver: [{thief}, {{name: b, command: [cat], input: original}}]"
    )
    project.run()
    assert project.records()[1]["faults"] == ["bad-input"]


@pytest.mark.parametrize(
    ("start", "answer"),
    [
        ("pool = multiprocessing.get_context('fork').Pool(1)", "pool.apply(dict().get, [0])"),
        ("threading.Thread(target=time.sleep, args=[600]).start()", "None"),
    ],
    ids=["pool", "thread"],
)
def test_what_an_import_starts_serves_one_case(project, start, answer):
    project.write(
        "mine.py",
        f"import multiprocessing, os, threading, time\n{start}\n"
        f"def solve(clauses, meter):\n    meter.add(os.getpid())\n    return {answer}",
    )
    project.write("other.cnf", "2 0 -2 0")
    project.suite("unsat", settings="solver: {name: mine, python: 'mine:solve'}\nc: 1e9")
    project.run().assert_outcomes(passed=2)
    assert len({record["operations"] for record in project.records()}) == 2


def test_a_slow_import_is_not_on_the_solvers_clock(project):
    project.write("mine.py", "import time\ntime.sleep(1)\ndef solve(c, m): return [1, -2]")
    project.suite("right", settings="solver: {name: mine, python: 'mine:solve'}\ntimeout: 0.8")
    project.run().assert_outcomes(passed=1)
