"""The solvers that the fuzzer is measured by: right when sound, and wrong with each fault."""

import signal
import sys
from pathlib import Path
from random import Random

import pytest
from pysat.solvers import Minisat22

import solver
from pytest_sscover.lab.formulas import frozen, is_call
from pytest_sscover.lab.generators import SEQUENCE_GENERATORS
from pytest_sscover.lab.stream import RandomDraws
from pytest_sscover.lab.variation import Variation

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"
sys.path.insert(0, str(BENCHMARKS))
from faulty import FAULTS, decide  # noqa: E402
from faulty.faults import INCREMENTAL_FAULTS  # noqa: E402
from faulty.incremental import Solver  # noqa: E402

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


def is_right_in_each_call(lines, fault=""):
    tried, clauses = Solver(fault), []
    with Minisat22() as reference:
        for line in lines:
            if not is_call(line):
                clauses.append(line)
                tried.add_clause(line)
                reference.add_clause(line)
            elif not tried.solve(list(line[1:])):
                core = tried.get_core()
                if reference.solve(core) or not set(core) <= set(line):
                    return False
            elif any(map(set(tried.get_model()).isdisjoint, [*clauses, *zip(line[1:])])):
                return False
    return True


def drawn_sequences(name, size, count):
    [generator] = (generator for generator in SEQUENCE_GENERATORS if generator.name == name)
    return (frozen(generator.build(Random(seed), size)) for seed in range(count))


# For each fault, a kind of sequence that is made to show it, if random calls are not.
SHOWN_BY = {
    "assumptions-many": ("cores", 130),
    "assumption-learnt": ("cores", 130),
    "core-long": ("cores", 130),
    "calls-wrap": ("many calls", 314),
    **dict.fromkeys(["restore-assumed", "restore-added", "restore-chain"], ("returning", 64)),
}


@pytest.mark.parametrize("fault", INCREMENTAL_FAULTS)
def test_the_fuzzers_sequences_show_each_incremental_fault(fault):
    def shows_it(lines):
        try:
            return not is_right_in_each_call(lines, fault)
        except LookupError:
            return True

    sequences = drawn_sequences(*SHOWN_BY.get(fault, ("random calls", 20)), count=100)
    trigger = next(filter(shows_it, sequences))
    assert is_right_in_each_call(trigger)
