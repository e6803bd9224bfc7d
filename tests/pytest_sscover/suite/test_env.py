"""A solver's `env` holds for its build and its runs, whatever the kind of solver."""

import shutil
import subprocess
import sys

import pytest
import yaml

from pytest_sscover.utils.errors import UserError

COUNTS = "import os\ndef solve(clauses, meter): meter.add(int(os.environ['COST']))"
CLASS = """
import os
class Solver:
    def add_clause(self, clause): pass
    def solve(self, assumptions): return False if os.environ.get("MODE") != 'a "b"' else None
    def get_core(self): return []
"""
LIBRARY = r"""
#include <stdlib.h>
#include <string.h>
const char *ipasir_signature(void) { return "mine"; }
void *ipasir_init(void) { return 0; }
void ipasir_release(void *solver) {}
void ipasir_add(void *solver, int literal) {}
void ipasir_assume(void *solver, int literal) {}
int ipasir_val(void *solver, int literal) { return 0; }
int ipasir_failed(void *solver, int literal) { return 0; }
int ipasir_solve(void *solver) {
  return getenv("MODE") && !strcmp(getenv("MODE"), "a \"b\"") ? 0 : 20;
}
"""
GIVES_UP = """env: {MODE: 'a "b"'}"""
needs_cc = pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")


@pytest.fixture
def incremental(bench):
    """The keys of a class and of a library. Both give up under `GIVES_UP`, and else say "unsat"."""
    bench.write("mine.py", CLASS)
    source = bench.write("mine.c", LIBRARY)
    subprocess.run(["cc", "-shared", "-fPIC", source, "-o", bench.path / "libmine.so"], check=True)
    return {"class": "incremental: 'mine:Solver'", "library": "ipasir: ./libmine.so"}


@pytest.mark.parametrize(
    "keys", ["command: [sh, -c, 'echo c operations $COST; exit 20']", "python: 'mine:solve'"]
)
def test_each_solver_has_its_own_variables(bench, keys):
    bench.write("mine.py", COUNTS)
    solvers = f"[{{name: a, {keys}, env: {{COST: 1}}}}, {{name: b, {keys}, env: {{COST: 2}}}}]"
    bench.suite("unsat", settings=f"solver: {solvers}")
    assert [record.operations for record in bench.records()] == [1, 2]


@needs_cc
@pytest.mark.parametrize("kind", ["class", "library"])
def test_an_incremental_solver_has_its_own_variables(bench, incremental, kind):
    keys = incremental[kind]
    bench.suite("unsat", settings=f"solver: [{{name: a, {keys}, {GIVES_UP}}}, {{name: b, {keys}}}]")
    assert [record.faults for record in bench.records()] == [("unknown",), ()]


def test_a_build_gets_the_variables_with_each_relative_path_made_absolute(bench, builder):
    env = "{SEEN: './lib/:plain:$HOME'}"
    solver = f"{{name: a, build: 'printenv SEEN > seen', command: cat, folder: sub, env: {env}}}"
    seen = bench.write("sub/seen", "")
    bench.suite("unsat", settings=f"solver: {solver}")
    bench.records(builder=builder)
    assert seen.read_text() == f"{bench.path}/sub/lib/:plain:$HOME\n"


@pytest.mark.parametrize(
    "keys", ["command: mine, env: {PATH: ./src}", "python: 'mine:solve', env: {PYTHONPATH: ./src}"]
)
def test_a_solver_is_found_on_a_search_path_of_its_own(bench, keys):
    bench.program("src/mine", "exit 20")
    bench.write("src/mine.py", "def solve(clauses, meter): pass")
    bench.suite("unsat", settings=f"solver: {{name: a, {keys}}}")
    assert bench.record().right


def test_a_record_is_not_reused_with_other_variables(project):
    project.write("mine.py", COUNTS)
    solver = "solver: {name: a, python: 'mine:solve', depends: [], env: {COST: %d}}"
    project.suite("unsat", settings=solver % 1)
    project.run()
    project.suite("unsat", settings=solver % 2)
    project.run("--sscover-resume")
    assert [record["operations"] for record in project.records()] == [2]


@needs_cc
@pytest.mark.parametrize("kind", ["class", "library"])
def test_a_find_keeps_the_variables(bench, quick_sscover, incremental, kind):
    bench.suite("unsat", settings=f"solver: {{name: a, {incremental[kind]}, {GIVES_UP}}}")
    quick_sscover("fuzz", "--incremental", "--manifest=my.suite.yaml", "--seconds=1", "--out=finds")
    finds = bench.path / "finds"
    manifest = yaml.safe_load((finds / "fuzz.suite.yaml").read_text())
    assert manifest["solver"]["env"] == {"MODE": 'a "b"'}

    if kind == "class":
        command = [sys.executable, next(finds.glob("*.py"))]
    else:
        command = [finds / "replay"]
        sources = next(finds.glob("*.c")), bench.path / "libmine.so"
        subprocess.run(["cc", *sources, "-o", *command], check=True)
    assert "there is no verdict" in subprocess.run(command, capture_output=True, text=True).stderr


@pytest.mark.parametrize(
    ("env", "message"),
    [
        ("[A=1]", "solver.env: expected names with their values"),
        ("{A=1}", "solver.env.A=1: expected a name and a value"),
        ("{A: }", 'solver.env.A: expected text or a number; for no text, write ""'),
        ("{A: [1]}", "solver.env.A: expected text or a number"),
    ],
)
def test_a_bad_variable_is_an_error_with_its_line(bench, env, message):
    bench.suite("unsat", settings=f"solver: {{name: ssc, env: {env}}}")
    with pytest.raises(UserError, match=f"line 2: {message}"):
        bench.records()
