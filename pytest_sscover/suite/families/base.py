"""What the generators share: their result, their checks and their randomness."""

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ...core.bundled import solver

MAX_LITERALS = 10**9

Clauses = Iterable[Sequence[int]]


class ParameterError(ValueError):
    """A value that a family cannot take."""

    def __init__(self, parameter: str | None, cause: str) -> None:
        super().__init__(cause)
        self.parameter = parameter


@dataclass(frozen=True)
class Generated:
    """A formula whose clauses have yet to be built."""

    variables: int
    literals: int
    """An upper bound, to refuse a formula before building it."""
    clauses: Clauses

    def __post_init__(self) -> None:
        if self.literals > MAX_LITERALS:
            raise ParameterError(
                None, f"the formula would pass the limit of {MAX_LITERALS:,} literals"
            )
        if self.variables > (limit := solver.formula.MAX_VARIABLE):
            raise ParameterError(None, f"the formula would pass the limit of {limit:,} variables")


def at_least(minimum: int, **parameters: float) -> None:
    for name, value in parameters.items():
        if value < minimum:
            raise ParameterError(name, f"{name} must be at least {minimum}, not {value}")


def scaled(ratio: float, count: int) -> int:
    """`ratio` times `count`, rounded, and capped where it is past the limit anyway."""
    at_least(0, ratio=ratio)
    return round(min(ratio * min(count, 2**62), MAX_LITERALS + 1))


class Dice:
    """Draws through `Random.random`, the one method that Python keeps the same for a seed."""

    def __init__(self, seed: int) -> None:
        at_least(0, seed=seed)
        self._random = random.Random(seed).random

    def below(self, limit: int) -> int:
        return int(self._random() * limit)

    def signed(self, variable: int) -> int:
        return variable if self._random() < 0.5 else -variable

    def distinct(self, count: int, highest: int) -> list[int]:
        """So many different numbers from 1 to `highest`, in the order drawn."""
        drawn: dict[int, None] = {}
        while len(drawn) < count:
            drawn[1 + self.below(highest)] = None
        return list(drawn)
