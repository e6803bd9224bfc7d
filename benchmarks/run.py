"""Measure each speed figure beside its peer, and print the table of docs/performance.md."""

import argparse
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from processes import ENVIRONMENT, Command

from pytest_sscover.suite.families.randomised import random_ksat
from solver import write_dimacs

_CADICAL = """\
solver: {name: cadical, command: [cadical, -q, "{cnf}"]}
consult: needed
"""
_SAME_SOLVER = """\
solver: cadical195
files: "../files/*.cnf"
"""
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


class Row(NamedTuple):
    work: str
    ours: str
    peer: str
    theirs: str
    result: str
    target: str


class Bench:
    def __init__(self, folder: Path, repeats: int) -> None:
        self.folder = folder
        self.repeats = repeats
        self.peak_bytes: dict[Path, int] = {}

    def medians(self, *works: Callable[[], float], scale: int = 1) -> list[float]:
        """The works take turns, so that a slow minute falls on all of them."""
        rounds = [[work() for work in works] for _ in range(self.repeats * scale)]
        return [statistics.median(times) for times in zip(*rounds, strict=True)]

    def timed(self, work: str, path: Path) -> Callable[[], float]:
        def measure() -> float:
            script = Path(__file__).resolve().with_name("timed.py")
            command = [sys.executable, str(script), work, str(path)]
            seconds, peak = subprocess.check_output(command, env=ENVIRONMENT).split()
            self.peak_bytes[path] = max(self.peak_bytes.get(path, 0), int(peak))
            return float(seconds)

        return measure

    def formula(self, variables: int, k: int, clauses: int) -> Path:
        path = self.folder / f"{variables}-{k}-{clauses}.cnf"
        write_dimacs(random_ksat(variables, k, clauses=clauses), path)
        return path

    def suite(self, count: int) -> Path:
        """Files like SATLIB's uf20-91, with SSC's many failures on them recorded as known."""
        root = self.folder / f"suite-{count}"
        for name in ("files", "bare", "cadical"):
            (root / name).mkdir(parents=True)
        for seed in range(count):
            write_dimacs(random_ksat(20, clauses=91, seed=seed), root / "files" / f"{seed}.cnf")
        (root / "files" / "small.suite.yaml").write_text('c: 1\nfiles: "*.cnf"\n')
        (root / "cadical" / "small.suite.yaml").write_text(_SAME_SOLVER)
        (root / "bare" / "test_bare.py").write_text(_BARE_TEST)
        pytest(root / "files", "--sscover-record").seconds()
        return root


def pytest(folder: Path, *options: str) -> Command:
    return Command([sys.executable, "-m", "pytest", "-q", *options], folder)


def seconds(value: float) -> str:
    return f"{value:.2f} s"


def megabytes(value: float) -> str:
    return f"{value / 1e6:,.0f} MB"


def ratio(
    work: str,
    ours: float,
    peer: str,
    theirs: float,
    target: str,
    unit: Callable[[float], str] = seconds,
) -> Row:
    return Row(work, unit(ours), peer, unit(theirs), f"{ours / theirs:.2f}×", target)


def judging(bench: Bench) -> Iterator[Row]:
    """On random 3-SAT of this size CaDiCaL searches for long enough to hide our own time."""
    if not shutil.which("cadical"):
        raise SystemExit("the group 'judging' needs `cadical` on the PATH; --only picks others")
    path = bench.formula(200_000, 10, 1_200_000)
    manifest = path.with_suffix(".suite.yaml")
    manifest.write_text(f"{_CADICAL}files: {path.name}\n")
    ours = pytest(bench.folder, manifest.name)
    alone = Command(["cadical", "-q", path.name], bench.folder, status=10)
    time, its_time = bench.medians(ours.seconds, alone.seconds)
    work = "`pytest` with `cadical` on an easy file of 12 million literals"
    yield ratio(work, time, "`cadical` alone", its_time, "1.8×")
    peak, its_peak = bench.medians(ours.peak_bytes, alone.peak_bytes)
    work = "the same: peak memory of all processes"
    yield ratio(work, peak, "`cadical` alone", its_peak, "2×", megabytes)


def solving(bench: Bench) -> Iterator[Row]:
    small, large = (bench.formula(size, 5, size) for size in (50_000, 500_000))
    works = (
        bench.timed("our_verdict", small),
        bench.timed("peer_verdict", small),
        bench.timed("our_verdict", large),
    )
    ours, peer, larger = bench.medians(*works)
    work = "file to verdict: 5-SAT, 50,000 variables and clauses"
    yield ratio(work, ours, "python-sat's reader and CaDiCaL", peer, "1×")
    row = ratio("the same at 500,000", larger, "ours at 50,000", ours, "15×, 1 GB")
    yield row._replace(result=f"{row.result}, {megabytes(bench.peak_bytes[large])}")


def reading(bench: Bench) -> Iterator[Row]:
    path = bench.formula(250_000, 3, 1_000_000)
    ours, peer = bench.medians(bench.timed("our_reader", path), bench.timed("peer_reader", path))
    yield ratio("reading a million 3-literal clauses", ours, "python-sat's reader", peer, "0.4×")


def collecting(bench: Bench) -> Iterator[Row]:
    small, large = bench.suite(1_000), bench.suite(10_000)
    bare = pytest(small / "bare", "-p", "no:sscover")
    commands = pytest(small / "files"), pytest(small / "cadical"), bare, pytest(large / "files")
    ours, alike, peer, larger = bench.medians(*(command.seconds for command in commands))
    work = "`pytest` with SSC on 1,000 files of 20 variables"
    yield ratio(work, ours, "a bare test that calls CaDiCaL", peer, "4×")
    yield ratio("the same on 10,000 files", larger, "ours on 1,000", ours, "11×")
    yield ratio("`pytest` with that CaDiCaL on the 1,000 files", alike, "the bare test", peer, "4×")


def idling(bench: Bench) -> Iterator[Row]:
    (project := bench.folder / "idle").mkdir()
    (project / "test_one.py").write_text("def test_one():\n    assert 1 + 1 == 2\n")
    on, off = bench.medians(
        pytest(project).seconds, pytest(project, "-p", "no:sscover").seconds, scale=6
    )
    row = ratio("`pytest` with no manifest", on, "the plugin switched off", off, "+20 ms")
    yield row._replace(result=f"{1000 * (on - off):+.0f} ms")


def main() -> None:
    groups = {group.__name__: group for group in (judging, solving, reading, collecting, idling)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=groups, action="append", help="run just this group")
    parser.add_argument(
        "--repeats", type=int, default=5, help="runs behind each median (default: 5)"
    )
    arguments = parser.parse_args()
    print("| work | ours | peer | theirs | result | target |\n|---|--:|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.repeats)
        for name in arguments.only or groups:
            for row in groups[name](bench):
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
