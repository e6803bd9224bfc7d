"""Time the built-in proof checkers beside CaDiCaL, and print the table of docs/performance.md.

It needs CaDiCaL 1.9 or later on the PATH, and the extra `proofs`.
"""

import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from processes import ENVIRONMENT, Command

from pytest_sscover.suite.families.base import Generated
from pytest_sscover.suite.families.randomised import random_ksat
from pytest_sscover.suite.families.structured import pigeonhole
from solver import write_dimacs

FORMATS = {"LRAT": ["--lrat"], "text LRAT": ["--lrat", "--no-binary"], "DRAT": []}
REPEATS = {"LRAT": 3, "text LRAT": 3, "DRAT": 1}

# In a process of its own, so that the growth of its peak memory is the check's alone.
_CHECK = """
import os, sys, time
from pathlib import Path
from pytest_sscover.utils.bundled import solver
from pytest_sscover.process.memory import resident
from pytest_sscover.proofs import checking, drat, lrat
formula = solver.read_dimacs(sys.argv[1])
before, started = resident(os.getpid()).now, time.perf_counter()
assert not checking.flaw_in_proof(formula, Path(sys.argv[2]))
print(time.perf_counter() - started, resident(os.getpid()).peak - before)
"""


def formulas() -> Iterator[tuple[str, Generated]]:
    for holes in (8, 9):
        yield f"pigeonhole, {holes} holes", pigeonhole(holes)
    for variables in (235, 275, 285):
        yield f"random 3-SAT, {variables} variables", random_ksat(variables, ratio=4.6)


def measure(cnf: Path, options: list[str]) -> tuple[float, float, float, float]:
    """CaDiCaL's seconds, the proof's bytes, and the check's seconds and bytes."""
    proof = cnf.with_name("proof")
    solving = Command(["cadical", "-q", *options, cnf.name, proof.name], cnf.parent, 20).seconds()
    printed = subprocess.check_output([sys.executable, "-c", _CHECK, cnf, proof], env=ENVIRONMENT)
    checking, memory = map(float, printed.split())
    return solving, proof.stat().st_size, checking, memory


def main() -> None:
    print("| formula | format | CaDiCaL | proof | check | over CaDiCaL | memory over the proof |")
    print("|---|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name, generated in formulas():
            write_dimacs(generated, cnf := Path(folder, "formula.cnf"))
            for kind in sys.argv[1:] or FORMATS:
                runs = [measure(cnf, FORMATS[kind]) for _ in range(REPEATS[kind])]
                solving, size, checking, memory = map(statistics.median, zip(*runs, strict=True))
                figures = f"{solving:.2f} s | {size / 1e6:.0f} MB | {checking:.2f} s"
                ratios = f"{checking / solving:.2f}× | {memory / size:.1f}×"
                print(f"| {name} | {kind} | {figures} | {ratios} |", flush=True)


if __name__ == "__main__":
    main()
