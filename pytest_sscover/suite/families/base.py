"""What the families share: their result type, checks of parameters and seeded random draws."""

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ...utils.bundled import solver

MAX_LITERALS = 10**9

Clauses = Iterable[Sequence[int]]
T = TypeVar("T")


class ParameterError(ValueError):
    """An error for parameters that a family cannot take."""

    def __init__(self, parameter: str | None, cause: str) -> None:
        super().__init__(cause)
        self.parameter = parameter
        """The name of the parameter at fault, or None if no single given parameter is."""


@dataclass(frozen=True)
class Generated:
    """A formula whose clauses are built only as they are read.

    Creating one raises `ParameterError` if the formula would be too large.
    """

    variables: int
    literals: int
    """An upper bound on the number of literals, by which a huge formula is refused unbuilt."""
    clauses: Clauses

    def __post_init__(self) -> None:
        if self.literals > MAX_LITERALS:
            raise ParameterError(
                None, f"the formula would pass the limit of {MAX_LITERALS:,} literals"
            )
        limit = solver.formula.MAX_VARIABLE
        if self.variables > limit:
            raise ParameterError(None, f"the formula would pass the limit of {limit:,} variables")


def require_at_least(minimum: int, **parameters: float) -> None:
    """Raise `ParameterError` for the first of the named parameters that is below `minimum`."""
    for name, value in parameters.items():
        if value < minimum:
            raise ParameterError(name, f"{name} must be at least {minimum}, not {value}")


def scaled_count(ratio: float, count: int) -> int:
    """Return `ratio` times `count`, rounded. Raise `ParameterError` for a negative ratio.

    The result is capped just above `MAX_LITERALS`, where the formula is refused anyway.
    """
    require_at_least(0, ratio=ratio)
    count = min(count, 2**62)  # a huge integer would overflow a float
    return round(min(ratio * count, MAX_LITERALS + 1))


class Dice:
    """A source of random draws that are the same for a seed in every version of Python.

    Every draw goes through `Random.random`, the only method for which Python promises this.
    """

    def __init__(self, seed: int) -> None:
        require_at_least(0, seed=seed)
        self._random = random.Random(seed).random

    def below(self, limit: int) -> int:
        """Draw an integer from 0 to `limit - 1`."""
        return int(self._random() * limit)

    def one_in(self, chances: int) -> bool:
        """Return True with a probability of 1 in `chances`."""
        return self.below(chances) == 0

    def choice(self, options: Sequence[T]) -> T:
        """Draw one of the options, each with the same probability."""
        return options[self.below(len(options))]

    def signed(self, variable: int) -> int:
        """Return the variable or its negation, each with the same probability."""
        return variable if self._random() < 0.5 else -variable

    def distinct(self, count: int, highest: int) -> list[int]:
        """Draw `count` different integers from 1 to `highest`, and list them in the order drawn."""
        drawn: dict[int, None] = {}
        while len(drawn) < count:
            drawn[1 + self.below(highest)] = None
        return list(drawn)
