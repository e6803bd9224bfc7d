"""What sequences cost: ten times the calls in a suite, and the fuzzer beside a bare loop.

python benchmarks/sequences.py
"""

import random
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from processes import Command
from pysat.solvers import Solver

from pytest_sscover.lab.formulas import CALL, frozen, is_call
from pytest_sscover.lab.fuzz_input import FuzzInput
from pytest_sscover.lab.fuzzing.draws import Draw, RandomDraws
from pytest_sscover.lab.fuzzing.fuzzer import Fuzzer
from pytest_sscover.lab.fuzzing.variation import Variation
from pytest_sscover.lab.probe import Probe
from pytest_sscover.suite.case import Settings
from pytest_sscover.suite.families.randomised import random_ksat
from pytest_sscover.suite.overrides import Overrides

SOLVER, ROUNDS = "glucose4", 3
VARIABLES, RATIO, CUBE = 2000, 2.5, 60
SECONDS, TIMEOUT = 15, 10


def cubes(count: int) -> FuzzInput:
    """Random 3-SAT, and then so many random cubes on it."""
    rng = random.Random(0)
    clauses = frozen(random_ksat(VARIABLES, 3, RATIO).clauses)
    chosen = (rng.sample(range(1, VARIABLES + 1), CUBE) for _ in range(count))
    calls = frozen([CALL, *(rng.choice((v, -v)) for v in variables)] for variables in chosen)
    return FuzzInput(()).with_lines(clauses + calls)


def scaling(folder: Path) -> None:
    print("| calls | `pytest` | peak memory |\n|--:|--:|--:|")
    for count in (1000, 10_000):
        (folder / "cubes.icnf").write_text(cubes(count).text())
        options = f"--sscover-solver={SOLVER}", "--sscover-require-verified"
        command = Command([sys.executable, "-m", "pytest", "cubes.icnf", *options], folder)
        seconds = statistics.median(command.seconds() for _ in range(ROUNDS))
        memory = command.peak_bytes()
        print(f"| {count:,} | {seconds:.1f} s | {memory / 1e6:.0f} MB |", flush=True)


def fuzzed(variables: int | None) -> list[FuzzInput]:
    """The sequences that the fuzzer tries in its time."""
    draws, tried = RandomDraws(0, variables, Variation(), TIMEOUT, sequences=True), []

    def noted() -> Iterator[Draw]:
        for draw in draws:
            yield draw
            tried.append(draw.fuzz_input)

    with Probe(Overrides(Path.cwd()).solver_named(SOLVER), Settings(timeout=TIMEOUT)) as probe:
        fuzzer = Fuzzer(probe, Variation(), SECONDS, draws.schedule, lambda _: None)
        if any(fuzzer.run(noted())):
            sys.exit(f"the fuzzer found a fault in {SOLVER}")
    return tried


def bare_seconds(sequences: list[FuzzInput]) -> float:
    """The time of the same calls in this process, with no check and no drawing."""
    started = time.perf_counter()
    for sequence in sequences:
        with Solver(name=SOLVER) as solver:
            for line in sequence.lines:
                if not is_call(line):
                    solver.add_clause(line)
                elif solver.solve(line[1:]):
                    solver.get_model()
                else:
                    solver.get_core()
    return time.perf_counter() - started


def fuzzing() -> None:
    print("| variables | sequences a second | in a bare loop |\n|---|--:|--:|")
    for variables in (60, None):
        rounds = [fuzzed(variables) for _ in range(ROUNDS)]
        ours = statistics.median(len(tried) / SECONDS for tried in rounds)
        bare = statistics.median(len(tried) / bare_seconds(tried) for tried in rounds)
        print(f"| {variables or 'any'} | {ours:,.0f} | {bare:,.0f} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        scaling(Path(temporary))
    print()
    fuzzing()
