"""Each solver has a host of its own, and a failure is blamed on its own stage."""

import os

import pytest

MINE = "solver: {name: mine, python: 'mine:solve'}"
PAIR = "solver: [{name: vandal, python: 'vandal:solve'}, {name: honest, python: 'honest:solve'}]"


def test_a_module_on_the_path_does_not_stand_in_for_one_in_a_folder(bench, monkeypatch):
    bench.write("site/mysat.py", "def solve(c, m): return [1, -2]")
    bench.write("work/mysat.py", "def solve(c, m): return None")
    monkeypatch.syspath_prepend(bench.path / "site")
    bench.suite(
        "right",
        settings="""
        solver:
          - {name: old, python: 'mysat:solve'}
          - {name: new, python: 'mysat:solve', folder: work}
        """,
    )
    faults = {record.solver: record.faults for record in bench.records()}
    assert faults == {"old": (), "new": ("false-unsat",)}


def test_a_module_may_be_named_like_one_that_the_host_uses(bench):
    bench.write("lib/traceback.py", "def solve(c, m): return [1, -2]")
    bench.suite("right", settings="solver: {name: a, python: 'traceback:solve', folder: lib}")
    assert bench.record().faults == ()


@pytest.mark.parametrize(
    "damage",
    [
        "for name in ('all', 'any', 'len', 'sum', 'abs'): setattr(builtins, name, lambda *a: 0)",
        "type(meter).add = lambda *_: None",
        "sys.path.clear(); sys.modules['honest'] = sys.modules[__name__]",
        "time.perf_counter = time.monotonic = lambda: 0",
    ],
    ids=["builtins", "meter", "imports", "clocks"],
)
def test_a_solver_affects_neither_another_nor_the_checks(bench, damage):
    bench.write(
        "vandal.py",
        f"""
        import builtins, sys, time
        def solve(clauses, meter):
            {damage}
            return [1, 2]
        """,
    )
    bench.write(
        "honest.py",
        """
        def solve(clauses, meter):
            import colorsys
            meter.add(sum(map(len, clauses)))
            return [1, -2]
        """,
    )
    bench.write("again.cnf", "p cnf 2 2\n2 1 0\n-2 -1 0\n")
    bench.suite("right", settings=PAIR)

    records = bench.records()
    assert [record.solver for record in records] == ["honest", "vandal"] * 2
    assert [record.faults for record in records] == [(), ("bad-model",)] * 2
    assert [record.operations for record in records] == [4, None] * 2
    assert [record.reference for record in records] == ["sat"] * 4


def test_a_family_cannot_reach_a_solver_in_its_own_module(bench):
    bench.write(
        "mine.py",
        """
        seen = []
        def family():
            seen.append(1)
            return [[1]]
        def solve(clauses, meter):
            return None if seen else [1]
        """,
    )
    bench.write("my.suite.yaml", f"{MINE}\ngenerate: {{family: 'mine:family'}}")
    assert bench.record().faults == ()


@pytest.mark.parametrize(
    "body",
    ["os._exit(3)", "os.kill(os.getppid(), 9); time.sleep(60)", "return [[0]]"],
    ids=["exits", "loses the judge", "bad literal"],
)
def test_a_family_that_fails_is_bad_input(bench, body):
    bench.write(
        "mine.py",
        f"""
        import os, time
        def family(n):
            if n == 1:
                {body}
            return [[n]]
        """,
    )
    bench.write("my.suite.yaml", "generate: {family: 'mine:family', n: [1, 2]}")
    assert bench.faults() == {"mine:family-n1": ["bad-input"], "mine:family-n2": []}


def test_the_loss_of_the_judge_costs_one_case(bench):
    bench.write(
        "mine.py",
        """
        import os, time
        def solve(clauses, meter):
            if len(clauses[0]) == 2:
                os.kill(os.getppid(), 9)
                time.sleep(60)
        """,
    )
    bench.suite("right", "unsat", settings=MINE)
    assert bench.faults() == {"right.cnf": ["crash"], "unsat.cnf": []}


def test_a_file_that_never_ends_is_bad_input(project, monkeypatch):
    os.mkfifo(project.path / "pipe.cnf")
    project.formulas("right")
    project.write("first.suite.yaml", "files: pipe.cnf\ntimeout: 0.2")
    project.write("next.suite.yaml", "files: right.cnf")
    # The judge would wait ten seconds for the file.
    project.write(
        "site/sitecustomize.py",
        """
        import sys
        if "reaper" in " ".join(sys.orig_argv):
            from pytest_sscover.host import pool
            pool.LEAST_SECONDS_TO_PREPARE = 0.2
        """,
    )
    monkeypatch.setenv("PYTHONPATH", str(project.path / "site"))
    project.run()
    assert project.faults() == {"pipe.cnf": ["bad-input"], "right.cnf": []}


def test_a_file_that_is_gone_before_it_is_copied_is_not_the_solvers_fault(bench):
    bench.suite(
        "unsat",
        settings="""
        solver:
          - {name: thief, command: [rm, unsat.cnf]}
          - {name: victim, command: [cat], input: original}
        """,
    )
    _, victim = bench.records()
    assert victim.faults == ("bad-input",)


@pytest.mark.parametrize(
    ("start", "answer"),
    [
        ("pool = multiprocessing.get_context('fork').Pool(1)", "pool.apply(dict().get, [0])"),
        ("threading.Thread(target=time.sleep, args=[600]).start()", "None"),
    ],
    ids=["pool", "thread"],
)
def test_what_an_import_starts_serves_one_case(bench, start, answer):
    bench.write(
        "mine.py",
        f"""
        import multiprocessing, os, threading, time
        {start}
        def solve(clauses, meter):
            meter.add(os.getpid())
            return {answer}
        """,
    )
    bench.write("other.cnf", "2 0 -2 0")
    bench.suite("unsat", settings=f"{MINE}\nc: 1e9")
    first, second = bench.records()
    assert first.faults == ()
    assert second.faults == ()
    assert first.operations != second.operations  # each count is its process's id


def test_a_slow_import_is_not_on_the_solvers_clock(bench):
    bench.write("mine.py", "import time\ntime.sleep(1)\ndef solve(c, m): return [1, -2]")
    bench.suite("right", settings=f"{MINE}\ntimeout: 0.8\nreference_timeout: 60")
    assert bench.record().faults == ()


def test_another_harness_on_pythons_path_is_not_the_one_that_runs(bench, monkeypatch):
    bench.write("old/pytest_sscover/__init__.py", "raise SystemExit('the wrong harness')")
    monkeypatch.setenv("PYTHONPATH", str(bench.path / "old"))
    bench.suite("right")
    assert bench.record().right
