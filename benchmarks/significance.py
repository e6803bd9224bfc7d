"""How often the ranking's test names a winner among equal solvers, and sees a real slowdown."""

import random
from itertools import product

from pytest_sscover.analysis.significance import paired_ratio

FIELDS = 1000
NOISE = 0.1
TAILS = (1, 2.5)
"""The standard deviation of the logarithm of the formulas' hardness."""


def penalised_times(
    rng: random.Random, formulas: int, factors: list[float], tail: float, timeouts: bool
) -> list[list[float]]:
    """For each solver. With `timeouts`, about a fifth of the formulas pass the limit."""
    hardness = [rng.lognormvariate(0, tail) for _ in range(formulas)]
    limit = 2.3**tail if timeouts else float("inf")
    times = ([h * factor * rng.lognormvariate(0, NOISE) for h in hardness] for factor in factors)
    return [[time if time <= limit else 2 * limit for time in own] for own in times]


def share_with_a_winner(formulas: int, factors: list[float]) -> float:
    """Over all kinds of tail, with and without timeouts."""
    rng, winners = random.Random(f"{formulas} {factors}"), []
    for tail, timeouts, _ in product(TAILS, (False, True), range(FIELDS // 4)):
        first, *others = sorted(penalised_times(rng, formulas, factors, tail, timeouts), key=sum)
        winners.append(all(paired_ratio(first, other).verdict == "slower" for other in others))
    return sum(winners) / len(winners)


def main() -> None:
    sizes = (3, 6, 10, 40, 400)
    print("| solvers |", *(f"{size} formulas |" for size in sizes))
    print("|---|" + "--:|" * len(sizes))
    fields = {f"{count} equal": [1.0] * count for count in (2, 3, 6)}
    for name, factors in (fields | {"2, one of them 25% slower": [1, 1.25]}).items():
        shares = (f"{share_with_a_winner(size, factors):.1%} |" for size in sizes)
        print(f"| {name} |", *shares, flush=True)


if __name__ == "__main__":
    main()
