"""What `sscover worst-case` finds for solvers whose worst case is known, as a Markdown table."""

import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from processes import ENVIRONMENT

ROOT = Path(__file__).resolve().parents[1]
SEEDS = range(5)
SEARCHES_AT_ONCE = 2


class Subject(NamedTuple):
    folder: str
    solver: str
    max_exponent: float
    seconds: int


SUBJECTS = (
    Subject(".", "ssc --rescan", 3, 100),
    Subject("examples/linear", "propagate:solve", 1, 20),
    Subject("examples/dpll", "my_dpll:solve", 3, 20),
    Subject(".", "ssc", 3, 60),
    Subject("benchmarks", "linear:solve", 1, 20),
)


class Result(NamedTuple):
    is_red: bool
    exponent: float
    seconds: float


def search(subject: Subject, seed: int) -> Result:
    started = time.perf_counter()
    with TemporaryDirectory() as out:
        command = [sys.executable, "-m", "pytest_sscover", "worst-case", f"--out={out}"]
        command += ["--solver", *subject.solver.split(), f"--seed={seed}"]
        command += [f"--seconds={subject.seconds}", f"--max-exponent={subject.max_exponent}"]
        run = subprocess.run(
            command, cwd=ROOT / subject.folder, env=ENVIRONMENT, capture_output=True, text=True
        )
    exponents = re.findall(r"The count grows as N\^(\d+\.\d+)", run.stdout)
    is_red = "That is past the limit" in run.stdout
    if not exponents or run.returncode != is_red:
        sys.exit(f"the search failed on {subject.solver}:\n{run.stdout}{run.stderr}")
    return Result(is_red, max(map(float, exponents)), time.perf_counter() - started)


def main() -> None:
    print("| solver | limit | `--seconds` | past the limit | exponents | longest run |")
    print("|---|--:|--:|--:|---|--:|")
    for subject in SUBJECTS:
        with ThreadPoolExecutor(SEARCHES_AT_ONCE) as pool:
            results = list(pool.map(partial(search, subject), SEEDS))
        cells = (
            f"`{subject.solver}`",
            f"N^{subject.max_exponent}",
            str(subject.seconds),
            f"{sum(result.is_red for result in results)} of {len(results)}",
            ", ".join(f"{result.exponent:.2f}" for result in results),
            f"{max(result.seconds for result in results):.0f} s",
        )
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
