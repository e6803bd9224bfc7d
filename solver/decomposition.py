"""The special decomposition that a formula generates (sections 2 and 7)."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol


class Lists(Protocol):
    """A sparse matrix, which gives for each row or column the ascending positions of its 1s."""

    def __getitem__(self, index: int, /) -> Sequence[int]: ...


@dataclass(frozen=True, slots=True)
class Decomposition:
    """The matrices sMα and sMᾱ in sparse form. Rows and columns are numbered from 0."""

    variables: Sequence[int]
    """The number that the formula gives to each row's variable."""
    clauses: Sequence[int]
    """The number of each column's clause in the formula, counted from 1."""
    size: int
    """N, the number of 1s in both matrices (Definition 4.4)."""
    negatives: Lists
    """The matrix sMα by column: the rows whose literal in that clause is true at the start."""
    positives: Lists
    """The matrix sMᾱ by column: the rows whose literal in that clause is false at the start."""
    negative_in: Lists
    """The matrix sMα by row: the columns in which that row has a 1."""
    positive_in: Lists
    """The matrix sMᾱ by row: the columns in which that row has a 1."""
    single_in: Lists
    """The columns, for each row, in which that row holds the only 1 of sMα."""
    negative_counts: Sequence[int]
    """The paper's array Mα: the number of 1s in each column of sMα."""
    true_literals: Callable[[Sequence[bool]], list[int]]
    """A function that counts each column's true literals, given which rows are swapped."""

    @property
    def rows(self) -> int:
        return len(self.variables)

    @property
    def columns(self) -> int:
        return len(self.clauses)

    def true_variables(self, live_rows: Iterable[int], alpha: int) -> frozenset[int]:
        """Return the true variables. A live row's variable is 1 - alpha, and any other is alpha."""
        live = frozenset(self.variables[row] for row in live_rows)
        return frozenset(self.variables) - live if alpha else live
