"""How many tiny formulas the fuzzer tries in a second, beside a bare loop that checks nothing."""

import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from processes import ENVIRONMENT
from pysat.solvers import Solver

from pytest_sscover.lab.fuzz_input import FuzzInput
from pytest_sscover.lab.fuzzing.small_formulas import random_small_formula

SECONDS, ROUNDS, VARIABLES = 5, 3, 8


def run_program(name: str, folder: Path, formula: FuzzInput) -> None:
    (path := folder / "formula.cnf").write_text(formula.text())
    subprocess.run([name, path], capture_output=True, check=False)


def run_library(name: str, _: Path, formula: FuzzInput) -> None:
    with Solver(name=name, bootstrap_with=formula.clauses) as library:
        library.solve()


def bare_rate(run: Callable[[FuzzInput], None]) -> float:
    rng, started, runs = random.Random(0), time.perf_counter(), 0
    while time.perf_counter() < started + SECONDS:
        run(FuzzInput(random_small_formula(rng, VARIABLES)))
        runs += 1
    return runs / SECONDS


def our_rate(name: str, folder: Path) -> float:
    options = f"--solver={name}", f"--variables={VARIABLES}", f"--seconds={SECONDS}"
    command = [sys.executable, "-m", "pytest_sscover", "fuzz", *options]
    printed = subprocess.check_output(
        command, cwd=folder, env=ENVIRONMENT, text=True, stderr=subprocess.DEVNULL
    )
    [tried] = re.findall(r"Tried ([\d,]+) formulas", printed)
    return int(tried.replace(",", "")) / SECONDS


def main() -> None:
    print("| solver | `sscover fuzz` | a bare loop | share |\n|---|--:|--:|--:|")
    for name, run in (
        ("picosat", run_program),
        ("maplechrono", run_library),
        ("mergesat3", run_library),
    ):
        with tempfile.TemporaryDirectory() as temporary:
            folder = Path(temporary)
            rounds = [
                (our_rate(name, folder), bare_rate(partial(run, name, folder)))
                for _ in range(ROUNDS)
            ]
        ours, bare = map(statistics.median, zip(*rounds, strict=True))
        print(f"| `{name}` | {ours:,.0f} | {bare:,.0f} | {ours / bare:.0%} |", flush=True)


if __name__ == "__main__":
    main()
