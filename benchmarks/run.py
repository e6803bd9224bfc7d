"""Measure each speed figure beside its peer, and print the table of docs/performance.md."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from pytest_sscover.suite.families.randomised import random_ksat
from solver import write_dimacs

Row = tuple[str, float, str, float, str, str]
"""The work and our seconds; the peer and its seconds; how they compare; the target."""

_BARE_TEST = """\
from pathlib import Path

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver


@pytest.mark.parametrize("path", sorted(map(str, Path(__file__).parent.glob("../files/*.cnf"))))
def test_cadical(path):
    with Solver(name="cadical195", bootstrap_with=CNF(from_file=path).clauses) as cadical:
        assert cadical.solve() in (True, False)
"""


class Bench:
    def __init__(self, folder: Path, repeats: int) -> None:
        self.folder = folder
        self.repeats = repeats
        self.peak_bytes = 0
        # As on a user's machine: bytecode is cached, and nothing else changes how pytest runs.
        self._environment = {
            k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "PYTEST"))
        }

    def medians(self, *works: Callable[[], float], scale: int = 1) -> list[float]:
        """The works take turns, so that a slow minute falls on all of them."""
        rounds = [[work() for work in works] for _ in range(self.repeats * scale)]
        return [statistics.median(times) for times in zip(*rounds, strict=True)]

    def python(self, arguments: Sequence[str], folder: Path) -> str:
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=folder, env=self._environment, text=True)

    def timed(self, work: str, path: Path) -> Callable[[], float]:
        def measure() -> float:
            script = Path(__file__).resolve().with_name("timed.py")
            seconds, peak = self.python([str(script), work, str(path)], self.folder).split()
            self.peak_bytes = max(self.peak_bytes, int(peak))
            return float(seconds)

        return measure

    def pytest(self, folder: Path, *options: str) -> Callable[[], float]:
        def measure() -> float:
            started = time.perf_counter()
            self.python(["-m", "pytest", "-q", *options], folder)
            return time.perf_counter() - started

        return measure

    def formula(self, variables: int, k: int, clauses: int) -> Path:
        path = self.folder / f"{variables}-{k}-{clauses}.cnf"
        write_dimacs(random_ksat(variables, k, clauses=clauses), path)
        return path

    def suite(self, count: int) -> Path:
        """Files like SATLIB's uf20-91, with SSC's many failures on them recorded as known."""
        root = self.folder / f"suite-{count}"
        for name in ("files", "bare"):
            (root / name).mkdir(parents=True)
        for seed in range(count):
            write_dimacs(random_ksat(20, clauses=91, seed=seed), root / "files" / f"{seed}.cnf")
        (root / "files" / "small.suite.yaml").write_text('c: 1\nfiles: "*.cnf"\n')
        (root / "bare" / "test_bare.py").write_text(_BARE_TEST)
        self.pytest(root / "files", "--sscover-record")()
        return root


def solving(bench: Bench) -> Iterator[Row]:
    small, large = (bench.formula(size, 5, size) for size in (50_000, 500_000))
    works = (
        bench.timed("our_verdict", small),
        bench.timed("peer_verdict", small),
        bench.timed("our_verdict", large),
    )
    ours, peer, larger = bench.medians(*works)
    work = "file to verdict: 5-SAT, 50,000 variables and clauses"
    yield work, ours, "python-sat's reader and CaDiCaL", peer, f"{ours / peer:.1f}×", "5×"
    outcome = f"{larger / ours:.1f}×, {bench.peak_bytes / 1e6:.0f} MB"
    yield "the same at 500,000", larger, "ours at 50,000", ours, outcome, "15×, 1 GB"


def reading(bench: Bench) -> Iterator[Row]:
    path = bench.formula(250_000, 3, 1_000_000)
    ours, peer = bench.medians(bench.timed("our_reader", path), bench.timed("peer_reader", path))
    yield (
        "reading a million 3-literal clauses",
        ours,
        "python-sat's reader",
        peer,
        f"{ours / peer:.2f}×",
        "1×",
    )


def collecting(bench: Bench) -> Iterator[Row]:
    small, large = bench.suite(1_000), bench.suite(10_000)
    bare = bench.pytest(small / "bare", "-p", "no:sscover")
    ours, peer, larger = bench.medians(
        bench.pytest(small / "files"), bare, bench.pytest(large / "files")
    )
    work = "`pytest` on 1,000 files of 20 variables"
    yield work, ours, "a bare test that calls CaDiCaL", peer, f"{ours / peer:.1f}×", "3×"
    yield "the same on 10,000 files", larger, "ours on 1,000", ours, f"{larger / ours:.1f}×", "11×"


def idling(bench: Bench) -> Iterator[Row]:
    (project := bench.folder / "idle").mkdir()
    (project / "test_one.py").write_text("def test_one():\n    assert 1 + 1 == 2\n")
    on, off = bench.medians(
        bench.pytest(project), bench.pytest(project, "-p", "no:sscover"), scale=6
    )
    yield (
        "`pytest` with no manifest",
        on,
        "the plugin switched off",
        off,
        f"{1000 * (on - off):+.0f} ms",
        "+20 ms",
    )


def main() -> None:
    groups = {group.__name__: group for group in (solving, reading, collecting, idling)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=groups, action="append", help="run just this group")
    parser.add_argument(
        "--repeats", type=int, default=5, help="runs behind each median (default: 5)"
    )
    arguments = parser.parse_args()
    print("| work | time | peer | its time | result | target |\n|---|--:|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.repeats)
        for name in arguments.only or groups:
            for work, ours, peer, theirs, outcome, target in groups[name](bench):
                print(
                    f"| {work} | {ours:.2f} s | {peer} | {theirs:.2f} s | {outcome} | {target} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
