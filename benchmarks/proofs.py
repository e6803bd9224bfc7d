"""Time the built-in proof checker beside CaDiCaL, and print the table of docs/performance.md."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import dratify
from processes import Command

from pytest_sscover.core.bundled import solver
from pytest_sscover.proofs.drat import flaw_in_proof
from pytest_sscover.suite.families.base import Generated
from pytest_sscover.suite.families.randomised import random_ksat
from pytest_sscover.suite.families.structured import pigeonhole

_MOST_BYTES_FOR_PYTHON = 3_000_000


def formulas() -> Iterator[tuple[str, Generated]]:
    for holes in (7, 8, 9):
        yield f"pigeonhole, {holes} holes", pigeonhole(holes)
    for variables in (200, 250, 275):
        yield f"random 3-SAT, {variables} variables", random_ksat(variables, ratio=4.6)


def seconds_to_check(formula: solver.Formula, proof: Path, back_end: object) -> float:
    dratify.register_native(back_end)
    started = time.perf_counter()
    if flaw := flaw_in_proof(formula, proof):
        raise SystemExit(flaw)
    return time.perf_counter() - started


def main() -> None:
    if not (native := dratify.native_implementation()):  # type: ignore[no-untyped-call]
        raise SystemExit("this needs the native checker: install the extra 'proofs'")
    print("| formula | CaDiCaL | its proof | native check | ratio | check in Python |")
    print("|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        cnf, proof = Path(folder, "formula.cnf"), Path(folder, "proof.drat")
        for name, generated in formulas():
            solver.write_dimacs(formula := solver.formula.as_formula(generated), cnf)
            solving = Command(["cadical", "-q", cnf.name, proof.name], cnf.parent, 20).seconds()
            size, checking = proof.stat().st_size, seconds_to_check(formula, proof, native)
            small = size <= _MOST_BYTES_FOR_PYTHON
            in_python = f"{seconds_to_check(formula, proof, None):.1f} s" if small else ""
            figures = f"{solving:.2f} s | {size / 1e6:.1f} MB | {checking:.2f} s"
            print(f"| {name} | {figures} | {checking / solving:.1f}× | {in_python} |", flush=True)


if __name__ == "__main__":
    main()
