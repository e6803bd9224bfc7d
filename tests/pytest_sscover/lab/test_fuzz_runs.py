import pytest

import solver
from pytest_sscover.lab.formulas import literal_count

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
