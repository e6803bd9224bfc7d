"""How often the growth exponent's 95% interval holds the true exponent, on simulated sweeps."""

import random
import statistics
from collections.abc import Iterator

from pytest_sscover.analysis.growth import fit
from pytest_sscover.core.record import Record

SWEEPS = 1000
EXPONENT = 2
FIXED_COST = 10**6
SCATTERS = (0.1, 0.2, 0.35)
"""The standard deviations of the logarithm of a count, without its fixed cost."""


def simulated_sweep(rng: random.Random, sizes: int, seeds: int, scatter: float) -> Iterator[Record]:
    """Yield the records of one sweep, whose sizes double from 10."""
    for size in (10 * 2**step for step in range(sizes)):
        for seed in range(seeds):
            count = 100 * size**EXPONENT * rng.lognormvariate(0, scatter)
            yield Record(
                suite="simulated",
                instance=f"{size}-{seed}",
                solver="simulated",
                size=size,
                operations=FIXED_COST + round(count),
                faults=(),
            )


def cell(sizes: int, seeds: int, scatter: float) -> str:
    """Return the share of intervals that hold the exponent, and their median width."""
    rng = random.Random(f"{sizes} {seeds} {scatter}")
    fits = (fit(list(simulated_sweep(rng, sizes, seeds, scatter))) for _ in range(SWEEPS))
    intervals = [fitted.bounds for fitted in fits if fitted.bounds]
    covered = sum(low <= EXPONENT <= high for low, high in intervals)
    width = statistics.median(high - low for low, high in intervals)
    return f"{covered / SWEEPS:.0%} ({width:.2f})"


def main() -> None:
    print("| sizes | seeds |", *(f"{scatter:.0%} of scatter |" for scatter in SCATTERS))
    print("|--:|--:|" + "--:|" * len(SCATTERS))
    for seeds in (1, 3, 10):
        for sizes in (4, 6, 8):
            cells = (f"{cell(sizes, seeds, scatter)} |" for scatter in SCATTERS)
            print(f"| {sizes} | {seeds} |", *cells, flush=True)


if __name__ == "__main__":
    main()
