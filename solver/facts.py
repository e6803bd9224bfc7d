"""The facts about a run, other than counts of operations, that the paper's claims speak of.

The work of finding them out is not counted.
"""

from collections.abc import Set
from enum import StrEnum
from functools import cache

from .bounds import ARRAY_LINES
from .costs import Alg1
from .decomposition import Decomposition
from .meter import Meter
from .result import EngineResult


class Fact(StrEnum):
    """The keys of `Result.facts`."""

    ONES = "ones"
    """The 1s that Alg 1 counted in sMα and sMᾱ (Proposition 7.2)."""
    ARRAY_OPERATIONS = "array_operations"
    """What Alg 1 and Alg 2 spent on writing to the arrays of the graph (Corollary 4.9.2)."""
    SINGLE_ON_BOTH_SIDES = "single_on_both_sides"
    """1 if some row is single in sMα and in sMᾱ too (Remark 4.3), else 0."""
    FREE_SWAP = "free_swap"
    """On a "no" from Alg 4: 1 if one swap covers its column and loses none (section 7), else 0."""


def facts_of(problem: Decomposition, outcome: EngineResult, meter: Meter) -> dict[str, int]:
    """Return the value of each `Fact` that applies to a finished run."""
    facts = {
        Fact.ONES: meter.times(Alg1.LITERAL),
        Fact.ARRAY_OPERATIONS: sum(line.total * meter.times(line) for line in ARRAY_LINES),
        Fact.SINGLE_ON_BOTH_SIDES: _single_on_both_sides(problem),
    }
    if outcome.obstacle and outcome.obstacle.step == "compatibility":
        facts[Fact.FREE_SWAP] = _free_swap(problem, set(outcome.live_rows), outcome.obstacle.column)
    return {fact.value: int(value) for fact, value in facts.items()}


def _single_on_both_sides(problem: Decomposition) -> bool:
    singles = {
        problem.negatives[column][0]
        for column, count in enumerate(problem.negative_counts)
        if count == 1
    }
    return any(
        len(problem.positives[column]) == 1
        for row in singles
        for column in problem.positive_in[row]
    )


def _free_swap(problem: Decomposition, live: Set[int], falsified: int) -> bool:
    @cache
    def true_literals(column: int) -> int:
        positive = sum(row in live for row in problem.positives[column])
        return positive + sum(row not in live for row in problem.negatives[column])

    def loses_none(row: int) -> bool:
        covered = problem.positive_in[row] if row in live else problem.negative_in[row]
        return all(true_literals(column) > 1 for column in covered)

    return any(map(loses_none, (*problem.negatives[falsified], *problem.positives[falsified])))
