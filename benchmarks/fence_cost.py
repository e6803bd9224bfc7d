"""Measure what the fence adds to the time that the gate sees, on a program that does nothing."""

import statistics
import tempfile
from pathlib import Path

from pytest_sscover.process.environment import Environment
from pytest_sscover.process.fence import OPEN, Access, Fence
from pytest_sscover.process.limits import Limits
from pytest_sscover.process.output import ignore
from pytest_sscover.process.program import run_program

RUNS = 2000


def main() -> None:
    """Run `true` inside and outside a fence by turns, and print the median times."""
    with tempfile.TemporaryDirectory() as closed:
        fence = Fence(((Path(closed).resolve(), Access.NONE),))
        sides = {"outside": Environment(fence=OPEN), "inside": Environment(fence=fence)}
        usages: dict[str, list[tuple[float, float]]] = {side: [] for side in sides}
        for turn in range(RUNS):
            for side in sorted(sides, reverse=bool(turn % 2)):
                run = run_program(["/bin/true"], None, ignore, Limits(9), environment=sides[side])
                usages[side].append((run.usage.seconds, run.usage.cpu_seconds))
    for side, times in usages.items():
        wall, cpu = (1e6 * statistics.median(column) for column in zip(*times, strict=True))
        print(f"{side:8} wall {wall:.0f} µs, CPU {cpu:.0f} µs")


if __name__ == "__main__":
    main()
