import random
import subprocess
import sys
from pathlib import Path

import pytest

import solver
from pytest_sscover.lab.draws import drawn, every_formula
from pytest_sscover.lab.formula_shrinker import FormulaShrinker
from pytest_sscover.lab.formulas import disguises, literal_count

FORGETS_WIDE_CLAUSES = """
from pysat.solvers import Solver
def solve(clauses, meter):
    with Solver(name="g4", bootstrap_with=[c for c in clauses if len(set(c)) < 3]) as inner:
        if inner.solve():
            model = inner.get_model()
            return model + [-v for v in {abs(x) for c in clauses for x in c} if v > len(model)]
"""


def finds(project, folder="out"):
    return [
        solver.read_dimacs(path).clauses for path in sorted((project.path / folder).glob("*.cnf"))
    ]


@pytest.mark.parametrize("options", [[], ["--no-reference"]], ids=["reference", "no-reference"])
def test_fuzz_finds_a_small_wrong_no_and_writes_a_suite(project, sscover, options):
    status, printed, _ = sscover(
        "fuzz", "--seed=1", "--out=out", "--finds=3", "--seconds=300", *options
    )
    assert (status, min(map(literal_count, finds(project)))) == (1, 7)
    assert "changed the verdict" in printed
    project.run("out").assert_outcomes(failed=3)
    assert list(project.faults().values()) == [["false-unsat"]] * 3


def test_fuzz_is_seeded(project, sscover):
    for folder, seed in (("a", 5), ("b", 5), ("c", 6)):
        sscover("fuzz", f"--seed={seed}", f"--out={folder}", "--finds=2", "--seconds=300")
    assert finds(project, "a") == finds(project, "b") != finds(project, "c")


def test_fuzz_works_on_anyones_solver(project, sscover):
    project.write("mine.py", FORGETS_WIDE_CLAUSES)
    sscover("fuzz", "--solver=mine:solve", "--out=out", "--finds=1", "--seconds=300")
    assert list(map(literal_count, finds(project))) == [3]
    project.run("out")
    assert list(project.faults().values()) == [["bad-model"]]
    assert sscover("fuzz", "--command=false {cnf}", "--out=other", "--finds=1")[0] == 1
    assert finds(project, "other") == [()]
    assert "choose a new --out" in sscover("fuzz", "--out=out")[2]


def test_fuzz_stops_in_time_and_finds_nothing_in_a_right_solver(project, sscover):
    assert sscover("fuzz", "--solver=ssc-backtrack", "--seconds=1", "--out=out")[0] == 0
    assert not list((project.path / "out").iterdir())


def test_fuzz_says_what_it_could_not_do(project, sscover):
    project.write("mine.py", "def refuse(clauses, meter): pass\ndef fall(clauses, meter): 1 / 0")
    status, _, errors = sscover("fuzz", "--solver=mine:refuze")
    assert (status, "could not be imported: AttributeError" in errors) == (2, True)
    assert "ZeroDivisionError" in sscover("fuzz", "--solver=mine:fall", "--finds=1", "--out=a")[1]
    printed = sscover("fuzz", "--solver=mine:refuse", "--no-reference", "--exhaustive=1")[1]
    assert "On 3 of them, no reference confirmed" in printed


def test_exhaustive_fuzzing(project, sscover):
    status, printed, _ = sscover("fuzz", "--exhaustive=3", "--variables=2")
    assert (status, "That was every formula" in printed) == (0, True)
    sscover("fuzz", "--exhaustive=2", "--early-exit", "--out=out")
    assert finds(project) == [((1,), (-1,))]


def test_every_formula_is_met_once():
    formulas = list(every_formula(max_size=3, max_variables=3))
    # By N: 1; 2; 4 on one variable and 4 + 8 on two; 8, then 32 + 48, then 8 + 48 + 48.
    assert len(formulas) == len(set(formulas)) == 1 + 2 + 16 + 192


def test_a_disguise_differs_but_keeps_the_truth():
    rng, differing = random.Random(0), set()
    for _ in range(100):
        _, clauses = drawn(rng, max_variables=6)
        for how, other in disguises(clauses, rng).items():
            assert (
                solver.solve(other, "ssc-backtrack").satisfiable
                == solver.solve(clauses, "ssc-backtrack").satisfiable
            )
            differing |= {how} if other != clauses else set()
    assert differing == {"renamed", "flipped", "reordered"}


def test_the_shrinker_reaches_the_minimum_and_reports_each_step():
    def has_a_negative_pair(clauses):
        return any(len({x for x in clause if x < 0}) >= 2 for clause in clauses)

    steps = []
    best = FormulaShrinker(
        ((5, 6), (-7, 8, -9), (1,)), has_a_negative_pair, improved=steps.append
    ).run()
    assert best == steps[-1] == ((-1, -2),)
    assert all(map(has_a_negative_pair, steps))


def test_shrink(project, sscover):
    sscover("generate", "queens", "size=5", "--out=big.cnf")
    assert sscover("shrink", "big.cnf", "--out=out/small.cnf")[0] == 0
    [small] = finds(project)
    assert literal_count(small) == 7
    assert solver.solve(small, "ssc-backtrack").satisfiable != solver.solve(small).satisfiable
    assert (
        "Time ran out" in sscover("shrink", "big.cnf", "--out=out/small.cnf", "--seconds=1e-9")[1]
    )
    assert finds(project) == [solver.read_dimacs(project.path / "big.cnf").clauses]


def test_shrink_refuses_a_passing_formula_and_keeps_its_input(project, sscover):
    project.formulas("right", "wrong")
    assert sscover("shrink", "right.cnf", "--out=small.cnf")[0] == 1
    assert sscover("shrink", "wrong.cnf", "--out=./wrong.cnf")[0] == 2
    assert not (project.path / "small.cnf").exists()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_is_an_error_with_no_traceback():
    command = [sys.executable, "-m", "pytest_sscover", "generate", "queens", "size=4"]
    with Path("/dev/full").open("w") as full:
        run = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (run.returncode, run.stderr) == (2, "sscover: error: No space left on device\n")
