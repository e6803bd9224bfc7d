"""The time and memory on a record are the solver's own."""

import os
import subprocess

import pytest

from pytest_sscover.process import tree

ANSWER = "print('s SATISFIABLE\\nv 1 -2 0')"
MB = 10**6


def measure(project, kind, code, settings=""):
    """The record of a right solver that first runs `code`."""
    if kind == "command":
        entry = f"command: {project.script(f'import os, time{chr(10)}{code}{chr(10)}{ANSWER}')}"
    else:
        project.write(
            "mine.py", f"import os, time\ndef solve(c, m):\n    exec({code!r})\n    return [1, -2]"
        )
        entry = "python: 'mine:solve'"
    project.suite("right", settings=f"solver: {{name: mine, {entry}}}\n{settings}")
    project.run()
    return project.records()[0]


@pytest.fixture(params=["command", "function"])
def kind(request):
    return request.param


def test_waiting_is_not_cpu_time_and_a_childs_work_is(project, kind):
    code = (
        "time.sleep(0.8)\nif not os.fork():\n"
        "  while time.process_time() < 0.3: pass\n  os._exit(0)\nos.wait()"
    )
    record = measure(project, kind, code, "timeout: 30")
    assert (record["faults"], record["timeout"]) == ([], 30)
    assert 0.3 <= record["cpu_seconds"] <= record["seconds"] - 0.7


def test_a_solver_that_is_stopped_has_its_figures_too(project, kind):
    record = measure(project, kind, "held = b'x' * 30_000_000\nwhile True: pass", "timeout: 1")
    assert record["faults"] == ["timeout"]
    assert 0 < record["cpu_seconds"] < record["seconds"] + 0.1
    assert 29 * MB < record["peak_memory"] < 50 * MB


def test_a_peak_counts_though_it_is_freed(project, kind):
    record = measure(project, kind, "len(b'x' * 120_000_000)")
    assert 115 * MB < record["peak_memory"] < 140 * MB


SHARES = """
held = b'x' * 60_000_000 if {shared} else b''
for _ in range(3):
    if not os.fork():
        held = held or b'x' * 60_000_000; time.sleep(1); os._exit(0)
for _ in range(3): os.wait()
"""


@pytest.mark.parametrize(("shared", "faults"), [(True, []), (False, ["memory"])])
def test_shared_pages_count_once(project, kind, shared, faults):
    assert measure(project, kind, SHARES.format(shared=shared), "memory: 100")["faults"] == faults


def test_a_child_that_detaches_itself_counts(project, kind):
    code = (
        "if not os.fork():\n  os.setsid()\n"
        "  if not os.fork(): held = b'x' * 10**8; time.sleep(60)\n"
        "  os._exit(0)\ntime.sleep(30)"
    )
    assert measure(project, kind, code, "memory: 50")["faults"] == ["memory"]


@pytest.mark.parametrize(("keeps", "over"), [(True, 2), (False, 0)])
def test_memory_that_is_kept_adds_up(project, keeps, over):
    project.write(
        "mine.py",
        f"kept = []\ndef solve(c, m):\n    kept.append(b'x' * 20_000_000)\n"
        f"    {keeps} or kept.clear()",
    )
    project.write(
        "my.suite.yaml",
        "solver: {name: mine, python: 'mine:solve'}\nmemory: 50\n"
        "generate: {family: tseitin, vertices: 4, seeds: 6}",
    )
    project.run()
    assert list(project.faults().values()).count(["memory"]) == over


@pytest.mark.parametrize(
    ("start", "faults"), [("import numpy, pysat.solvers", []), ("table = b'x' * 10**8", ["memory"])]
)
def test_an_import_may_bring_libraries_but_no_great_table(project, start, faults):
    project.write("mine.py", f"{start}\ndef solve(clauses, meter): pass")
    project.suite("unsat", settings="solver: {name: mine, python: 'mine:solve'}\nmemory: 10")
    project.run()
    assert project.faults() == {"unsat.cnf": faults}


def test_a_large_input_is_not_the_solvers_memory(project):
    size = 300_000
    model = range(1, size + 1)
    project.write("big.cnf", f"p cnf {size} {size}\n" + "".join(f"{v} -1 0\n" for v in model))
    project.write("model", f"s SATISFIABLE\nv {' '.join(map(str, model))} 0\n")
    project.write("mine.py", "def solve(clauses, meter): pass")
    project.suite(
        "unsat",
        settings="memory: 10\nconsult: needed\nsolver:\n"
        "  - {name: cat, command: [cat, model]}\n  - {name: mine, python: 'mine:solve'}",
    )
    project.run()
    cat, mine, later, _ = project.records()
    assert (cat["faults"], mine["faults"], later["faults"]) == ([], ["false-unsat"], [])
    assert max(record["peak_memory"] for record in (cat, mine, later)) < 5 * MB


def test_an_engines_memory_is_that_of_its_own_case(project):
    project.write(
        "my.suite.yaml", "generate: {family: random-ksat, k: 5, ratio: 1, variables: [40000, 10]}"
    )
    project.run()
    large, small = (record["peak_memory"] for record in project.records())
    assert 0 < small < 2 * MB < large


@pytest.mark.parametrize("settings", ["", "memory: 1GB"], ids=["in-the-judge", "in-a-host"])
def test_an_engine_is_stopped_wherever_it_runs(project, settings):
    project.write(
        "my.suite.yaml",
        "solver: ssc-backtrack\ntimeout: 0.5\nreference_timeout: 60\n"
        f"generate: {{family: pigeonhole, holes: [8, 2]}}\n{settings}",
    )
    project.run()
    found = [(record["faults"], record["reference"]) for record in project.records()]
    assert found == [(["timeout"], "unsat"), ([], "unsat")]


def test_children_are_found_without_the_kernels_list(monkeypatch):
    with subprocess.Popen(["sleep", "60"]) as child:
        monkeypatch.setattr(tree, "_kernel_lists_children", lambda: False)
        found = tree.children(os.getpid())
        child.kill()
    assert child.pid in found


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("time.sleep(1.2)", None),
        ("while True: pass", "within 0.8 s of CPU time"),
        ("if os.fork(): time.sleep(60)\nwhile True: pass", "within 0.8 s of CPU time"),
    ],
    ids=["sleeps", "spins", "its child spins"],
)
def test_a_limit_on_cpu_time(project, kind, code, said):
    record = measure(project, kind, code, "clock: cpu\ntimeout: 0.8")
    assert (record["clock"], record["faults"]) == ("cpu", ["timeout"] if said else [])
    assert not said or said in record["details"]["timeout"]


def test_a_sleeper_ends_under_a_limit_on_cpu_time(project):
    project.suite(
        "right", settings="clock: cpu\ntimeout: 0.1\nsolver: {name: a, command: sleep 99}"
    )
    project.run()
    assert project.records()[0]["details"]["timeout"] == "no answer within 5.5 s"
