"""The time and memory on a record are the solver's own."""

import os
import subprocess

import pytest

from pytest_sscover.process import memory, tree
from pytest_sscover.trial.runner import Trial

ANSWER = "print('s SATISFIABLE\\nv 1 -2 0')"
MB = 10**6


@pytest.fixture(scope="module")
def trial():
    """A trial for this file alone, whose judge has held no large formula.

    A program inherits the judge's peak of memory, so its own is known exactly only above that.
    """
    with Trial() as fresh:
        yield fresh


@pytest.fixture(params=["command", "function"])
def measure(request, bench):
    """A function that returns the record of a right solver which first runs the given code.

    The solver is a command in one test, and a function in another.
    """

    def run(code, settings=""):
        if request.param == "command":
            entry = "command: " + bench.script(f"import os, time\n{code}\n{ANSWER}")
        else:
            entry = "python: 'mine:solve'"
            bench.write(
                "mine.py",
                f"import os, time\ndef solve(c, m):\n    exec({code!r})\n    return [1, -2]",
            )
        bench.suite("right", settings=f"solver: {{name: mine, {entry}}}\n{settings}")
        return bench.record()

    return run


SLEEPS_AND_HAS_A_CHILD_WORK = """
time.sleep(0.3)
if not os.fork():
    while time.process_time() < 0.1:
        pass
    os._exit(0)
os.wait()
"""


def test_waiting_is_not_cpu_time_and_a_childs_work_is(measure):
    record = measure(SLEEPS_AND_HAS_A_CHILD_WORK, "timeout: 30")
    assert record.faults == ()
    assert record.timeout == 30
    assert record.cpu_seconds >= 0.1
    assert record.cpu_seconds <= record.seconds - 0.2


def test_a_solver_that_is_stopped_has_its_figures_too(measure):
    record = measure("held = b'x' * 30_000_000\nwhile True: pass", "timeout: 1")
    assert record.faults == ("timeout",)
    assert 0 < record.cpu_seconds < record.seconds + 0.1
    assert 29 * MB < record.peak_memory < 50 * MB


def test_a_peak_counts_though_it_is_freed(measure):
    record = measure("len(b'x' * 120_000_000)")
    assert 115 * MB < record.peak_memory < 140 * MB


THREE_CHILDREN = """
held = b'x' * 60_000_000 if {shared} else b''
for _ in range(3):
    if not os.fork():
        held = held or b'x' * 60_000_000
        time.sleep({seconds})
        os._exit(0)
for _ in range(3):
    os.wait()
"""


def test_shared_pages_count_once(measure):
    record = measure(THREE_CHILDREN.format(shared=True, seconds=0.4), "memory: 100")
    assert record.faults == ()


def test_the_pages_of_several_children_add_up(measure):
    record = measure(THREE_CHILDREN.format(shared=False, seconds=600), "memory: 100")
    assert record.faults == ("memory",)


DETACHES_A_CHILD = """
if not os.fork():
    os.setsid()
    if not os.fork():
        held = b'x' * 10**8
        time.sleep(600)
    os._exit(0)
time.sleep(600)
"""


def test_a_child_that_detaches_itself_counts(measure):
    assert measure(DETACHES_A_CHILD, "memory: 50").faults == ("memory",)


@pytest.mark.parametrize(
    ("last_step", "times_over"), [("pass", 2), ("kept.clear()", 0)], ids=["kept", "freed"]
)
def test_memory_that_is_kept_adds_up(bench, last_step, times_over):
    bench.write(
        "mine.py",
        f"""
        kept = []
        def solve(clauses, meter):
            kept.append(b'x' * 20_000_000)
            {last_step}
        """,
    )
    bench.write(
        "my.suite.yaml",
        """
        solver: {name: mine, python: 'mine:solve'}
        memory: 50
        generate: {family: tseitin, vertices: 4, seeds: 6}
        """,
    )
    faults = [record.faults for record in bench.records()]
    assert faults.count(("memory",)) == times_over


@pytest.mark.parametrize(
    ("start", "faults"),
    [("import numpy, pysat.solvers", ()), ("table = b'x' * 10**8", ("memory",))],
    ids=["libraries", "a table"],
)
def test_an_import_may_bring_libraries_but_no_great_table(bench, start, faults):
    bench.write("mine.py", f"{start}\ndef solve(clauses, meter): pass")
    bench.suite("unsat", settings="solver: {name: mine, python: 'mine:solve'}\nmemory: 10")
    assert bench.record().faults == faults


def test_a_large_input_is_not_the_solvers_memory(project):
    size = 150_000  # as Python's lists, some 17 MB
    model = range(1, size + 1)
    project.write("big.cnf", f"p cnf {size} {size}\n" + "".join(f"{v} -1 0\n" for v in model))
    project.write("model", f"s SATISFIABLE\nv {' '.join(map(str, model))} 0\n")
    project.write("mine.py", "def solve(clauses, meter): pass")
    project.suite(
        "unsat",
        settings="""
        memory: 10
        consult: needed
        solver:
          - {name: cat, command: [cat, model]}
          - {name: mine, python: 'mine:solve'}
        """,
    )
    project.run()
    command, function, next_case, _ = project.records()
    assert command["faults"] == []
    assert command["peak_memory"] < 5 * MB
    assert function["faults"] == ["false-unsat"]
    assert function["peak_memory"] < 5 * MB
    assert next_case["faults"] == []
    assert next_case["peak_memory"] < 5 * MB


def test_an_engines_memory_is_that_of_its_own_case(bench):
    bench.write(
        "my.suite.yaml", "generate: {family: random-ksat, k: 5, ratio: 1, variables: [15000, 10]}"
    )
    small, large = sorted(bench.records(), key=lambda record: record.size)
    assert large.peak_memory > 2 * MB
    assert 0 < small.peak_memory < 2 * MB


@pytest.mark.parametrize("settings", ["", "memory: 1GB"], ids=["any memory", "limited memory"])
def test_an_engine_is_stopped_and_serves_the_next_case(bench, settings):
    bench.write(
        "my.suite.yaml",
        f"""
        solver: ssc-backtrack
        timeout: 0.5
        reference_timeout: 60
        generate: {{family: pigeonhole, holes: [7, 2]}}
        {settings}
        """,
    )
    easy, hard = sorted(bench.records(), key=lambda record: record.size)
    assert hard.faults == ("timeout",)
    assert hard.reference == "unsat"
    assert easy.faults == ()
    assert easy.reference == "unsat"


def test_children_are_found_without_the_kernels_list(monkeypatch):
    with subprocess.Popen(["sleep", "60"]) as child:
        monkeypatch.setattr(tree, "_kernel_lists_children", lambda: False)
        children = tree.children(os.getpid())
        child.kill()
    assert child.pid in children


def test_sleep_does_not_count_against_a_limit_on_cpu_time(measure):
    record = measure("time.sleep(0.6)", "clock: cpu\ntimeout: 0.4")
    assert record.clock == "cpu"
    assert record.faults == ()


@pytest.mark.parametrize(
    "code",
    ["while True: pass", "if os.fork(): time.sleep(60)\nwhile True: pass"],
    ids=["it spins", "its child spins"],
)
def test_a_limit_on_cpu_time(measure, code):
    record = measure(code, "clock: cpu\ntimeout: 0.2")
    assert record.clock == "cpu"
    assert record.faults == ("timeout",)
    assert "within 0.2 s of CPU time" in record.details["timeout"]


def test_a_sleeper_ends_under_a_limit_on_cpu_time(bench):
    bench.suite("right", settings="clock: cpu\ntimeout: 0.1\nsolver: {name: a, command: sleep 99}")
    assert bench.record().details["timeout"] == "no answer within 5.5 s"


def test_the_cheap_reading_of_memory_agrees_with_the_full_one():
    full = memory.resident(os.getpid()).now
    assert memory.own_resident_bytes() == pytest.approx(full, rel=0.05)
