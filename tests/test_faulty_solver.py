"""The solver that the fuzzer is measured by: right when sound, and wrong with each fault."""

import signal
import sys
from pathlib import Path

import pytest
from pysat.solvers import Minisat22

import solver
from pytest_sscover.lab.stream import RandomDraws
from pytest_sscover.lab.variation import Variation

BENCHMARKS = Path(__file__).parent.parent / "benchmarks"
sys.path.insert(0, str(BENCHMARKS))
from faulty import FAULTS, decide  # noqa: E402

sys.path.remove(str(BENCHMARKS))


def is_right(clauses, fault=""):
    if (model := decide(clauses, fault)) is None:
        with Minisat22(bootstrap_with=clauses) as reference:
            return not reference.solve()
    true = set(model)
    return not any(-x in true for x in true) and not any(map(true.isdisjoint, clauses))


def give_up(*_):
    raise TimeoutError


@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_can_be_triggered(fault):
    clauses = solver.read_dimacs(BENCHMARKS / "faulty" / "triggers" / f"{fault}.cnf").clauses
    assert is_right(clauses)
    handler = signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, 1 if fault == "reduce-hang" else 0)
    try:
        right = is_right(clauses, fault)
    except (AssertionError, LookupError, TimeoutError):
        right = False
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler)
    assert not right


def test_the_sound_solver_is_right_on_what_the_fuzzer_draws():
    draws = RandomDraws(0, 60, Variation(), timeout=10)
    for _, draw in zip(range(120), draws, strict=False):
        assert is_right(draw.fuzz_input.clauses), draw.origin
        if draw.level:
            draws.schedule.charge(draw.level, 0.001)
