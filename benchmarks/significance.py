"""How often the paired test tells equal solvers apart, and sees a real slowdown."""

import random
from dataclasses import replace
from itertools import product

from pytest_sscover.analysis.gates import measured_gates
from pytest_sscover.analysis.significance import paired_ratio
from pytest_sscover.core.record import Gate, Record

FIELDS = 1000
NOISE = 0.1
TAILS = (1, 2.5)
"""The standard deviation of the logarithm of the formulas' hardness."""
LUCK = 0.3
"""The standard deviation of the logarithm of a changed search's count on one formula."""
SOLVED = Record(suite="", instance="", solver="", verdict="sat", faults=())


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


def share_of_red_gates(formulas: int, factor: float) -> float:
    """For a changed search, whose count on each formula is a draw, under a limit of 0."""
    rng, reds = random.Random(f"{formulas} {factor}"), []
    gate = Gate(baseline="old", max_slowdown=0)
    for tail, _ in product(TAILS, range(FIELDS // 2)):
        records = []
        for index in range(formulas):
            hardness = 10**6 * rng.lognormvariate(0, tail)
            for name, scale, gates in (("old", 1, ()), ("new", factor, (gate,))):
                count = round(hardness * scale * rng.lognormvariate(0, LUCK))
                case = replace(SOLVED, instance=str(index), solver=name, gates=gates)
                records.append(replace(case, operations=count, statistics={"conflicts": count}))
        [measured] = measured_gates(records)
        reds.append(measured.red)
    return sum(reds) / len(reds)


def main() -> None:
    sizes = (3, 6, 10, 40, 400)
    print("| solvers |", *(f"{size} formulas |" for size in sizes))
    print("|---|" + "--:|" * len(sizes))
    fields = {f"{count} equal": [1.0] * count for count in (2, 3, 6)}
    for name, factors in (fields | {"2, one of them 25% slower": [1, 1.25]}).items():
        shares = (f"{share_with_a_winner(size, factors):.1%} |" for size in sizes)
        print(f"| {name} |", *shares, flush=True)

    sizes_of_gates = (6, 10, 40, 400)
    print("\n| the changed search |", *(f"{size} formulas |" for size in sizes_of_gates))
    print("|---|" + "--:|" * len(sizes_of_gates))
    for name, factor in (("is as good", 1), ("costs 25% more", 1.25), ("costs twice as much", 2)):
        shares = (f"{share_of_red_gates(size, factor):.1%} |" for size in sizes_of_gates)
        print(f"| {name} |", *shares, flush=True)


if __name__ == "__main__":
    main()
