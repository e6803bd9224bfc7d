"""Fixtures that fuzz and shrink in the bench's folder, alike on a machine of any speed."""

import re
import shutil
import subprocess
import time
from itertools import islice
from types import SimpleNamespace

import pytest
from simulation import SimulatedTrial, is_satisfiable

import solver
from pytest_sscover.cli import fuzz as fuzz_command
from pytest_sscover.lab import probe
from pytest_sscover.lab.fuzz_input import FuzzInput
from pytest_sscover.lab.fuzzing import schedule
from pytest_sscover.lab.fuzzing.draws import Draw, RandomDraws

SOLVER_HELPERS = """
import pathlib, time
RUNS = pathlib.Path(__file__).with_name("runs")
def count_run():
    with RUNS.open("a") as runs:
        runs.write(".")
        return runs.tell()
def sound(clauses):
    from pysat.solvers import Minisat22
    with Minisat22(bootstrap_with=clauses) as inner:
        return inner.get_model() if inner.solve() else None
def wide(clauses, width):
    return any(len(set(map(abs, clause))) >= width for clause in clauses)
"""


@pytest.fixture
def counted_draws(monkeypatch):
    """Makes the fuzzer draw the same inputs on any machine, and stop after a count of them.

    The schedule's clock stands still, and what a draw costs follows from its size alone.
    """
    charge, endless_draws = schedule.Schedule.charge, RandomDraws.__iter__
    limit = SimpleNamespace(most=2000)

    def charge_by_size(self, level, _seconds):
        charge(self, level, 0.002 + level.size / 2000)

    monkeypatch.setattr(schedule, "time", SimpleNamespace(monotonic=lambda: 0.0))
    monkeypatch.setattr(schedule.Schedule, "charge", charge_by_size)
    monkeypatch.setattr(
        RandomDraws, "__iter__", lambda self: islice(endless_draws(self), limit.most)
    )
    return limit


@pytest.fixture
def fuzz(quick_sscover, counted_draws):
    """Runs `sscover fuzz` into the folder `out`, with time enough for all the counted draws."""
    return lambda *options: quick_sscover("fuzz", "--out=out", "--seconds=100000", *options)


@pytest.fixture
def fuzz_these(fuzz, monkeypatch):
    """Runs `sscover fuzz` on the given formulas alone."""

    def run(formulas, *options, soft_timeout=None):
        draws = [Draw(FuzzInput(tuple(clauses)), "a test", soft_timeout) for clauses in formulas]
        monkeypatch.setattr(fuzz_command, "exhaustive", lambda *_: draws)
        return fuzz("--exhaustive=0", *options)

    return run


@pytest.fixture
def fuzz_one_wide_clause(fuzz_these):
    """Runs `sscover fuzz` on one formula alone, which is a clause of the given width."""

    def run(width, *options, soft_timeout=None):
        clause = tuple(range(1, width + 1))
        return fuzz_these([[clause]], *options, soft_timeout=soft_timeout)

    return run


@pytest.fixture
def simulate(fuzz, monkeypatch):
    """Makes `fuzz` try an imagined solver, by the clock of a `SimulatedTrial`."""

    def install(seconds=lambda _: 0.001, says_sat=is_satisfiable):
        simulated = SimulatedTrial(seconds, says_sat)
        monkeypatch.setattr(probe, "Trial", lambda **_: simulated)
        monkeypatch.setattr(time, "monotonic", lambda: simulated.now)

    return install


@pytest.fixture
def finds(bench):
    """Gives the clauses of each formula in a folder of the bench, those with the fewest first."""

    def read(folder="out"):
        paths = sorted((bench.path / folder).glob("*.cnf"))
        return sorted((solver.read_dimacs(path).clauses for path in paths), key=len)

    return read


@pytest.fixture
def function_solver(bench):
    """Writes a solver in Python with the given lines as its body, and gives the option for it.

    The body may call the functions of `SOLVER_HELPERS`, of which `sound` is a right solver.
    """

    def write(*lines):
        body = "".join(f"    {line}\n" for line in lines)
        bench.write("mine.py", f"{SOLVER_HELPERS}def solve(clauses, meter):\n{body}")
        return "--solver=mine:solve"

    return write


@pytest.fixture
def shell_solver(bench):
    """Writes a solver that is a shell script, and a manifest, and gives the option for that."""

    def write(script, more_keys=""):
        bench.write("s.sh", script)
        entry = f'{{name: mine, command: [sh, s.sh, "{{cnf}}"], {more_keys}}}'
        manifest = bench.write("m.yaml", f"solver: {entry}")
        return f"--manifest={manifest}"

    return write


@pytest.fixture
def faults_of_finds(bench):
    """Runs each manifest that the fuzzer wrote, and gives the faults that are red in each case."""

    def run():
        manifests = sorted(bench.path.glob("out/**/*fuzz.suite.yaml"))
        records = [record for manifest in manifests for record in bench.records(manifest)]
        return [list(record.failures) for record in records]

    return run


@pytest.fixture
def fuzz_library(bench, fuzz, tiny_library):
    """Fuzzes the tiny library on sequences, with the faults that the first argument names."""

    def run(faults, *options):
        shutil.copy(tiny_library(*faults.split()), bench.path)
        return fuzz("--incremental", "--solver=./libtiny.so", "--variables=8", *options)

    return run


@pytest.fixture
def replay():
    """Runs the command at the top of a replay program in C, and gives the program's exit status."""

    def run(program):
        build, _, command = re.search(r"cc .*", program.read_text())[0].partition(" && ")
        subprocess.run(build, shell=True, cwd=program.parent, check=True)
        return subprocess.run(command, cwd=program.parent, capture_output=True).returncode

    return run
