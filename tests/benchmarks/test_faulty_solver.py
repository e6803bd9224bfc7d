"""The solvers that the fuzzer is measured by: right when sound, and wrong with each fault."""

import signal
import sys
import time
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from random import Random

import pytest
from pysat.solvers import Minisat22

import solver
from pytest_sscover.lab.formulas import frozen, is_call
from pytest_sscover.lab.fuzzing.draws import RandomDraws
from pytest_sscover.lab.fuzzing.generators import SEQUENCE_GENERATORS
from pytest_sscover.lab.fuzzing.variation import Variation

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"
sys.path.insert(0, str(BENCHMARKS))
from faulty import FAULTS, decide  # noqa: E402
from faulty.faults import INCREMENTAL_FAULTS  # noqa: E402
from faulty.incremental import Solver  # noqa: E402

sys.path.remove(str(BENCHMARKS))


def is_right(clauses, fault=""):
    """Whether the solver with that fault gives a true model, or rightly says that there is none."""
    model = decide(clauses, fault)
    if model is None:
        with Minisat22(bootstrap_with=clauses) as reference:
            return not reference.solve()
    true = set(model)
    return not any(-x in true for x in true) and not any(map(true.isdisjoint, clauses))


def trigger_of(fault):
    return solver.read_dimacs(BENCHMARKS / "faulty" / "triggers" / f"{fault}.cnf").clauses


def give_up(*_):
    raise TimeoutError


@contextmanager
def cpu_limit(seconds):
    """Raise `TimeoutError` in the block once it has had so many seconds of the processor."""
    handler = signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler)


@pytest.mark.parametrize("fault", [fault for fault in FAULTS if fault != "reduce-hang"])
def test_each_fault_can_be_triggered(fault):
    clauses = trigger_of(fault)
    assert is_right(clauses)
    try:
        right = is_right(clauses, fault)
    except (AssertionError, LookupError):  # a crash shows the fault too
        right = False
    assert not right


def test_the_hang_can_be_triggered():
    """The limit is a multiple of the sound solver's time, and so follows the machine's speed."""
    clauses = trigger_of("reduce-hang")
    started = time.process_time()
    assert is_right(clauses)
    sound_seconds = time.process_time() - started
    with pytest.raises(TimeoutError), cpu_limit(5 * sound_seconds):
        decide(clauses, "reduce-hang")


def test_the_sound_solver_is_right_on_what_the_fuzzer_draws():
    draws = RandomDraws(0, 60, Variation(), timeout=10)
    for draw in islice(draws, 120):
        assert is_right(draw.fuzz_input.clauses), draw.origin
        if draw.level:
            draws.schedule.charge(draw.level, 0.001)


def is_right_in_each_call(lines, fault=""):
    """Whether the incremental solver with that fault gives a true model or core in each call."""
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
    """The named generator's sequences of that size, for the first `count` seeds."""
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
