"""The special decomposition that a formula generates (sections 2 and 7)."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol


class Lists(Protocol):
    """For each row or column, the ascending positions of its 1s."""

    def __getitem__(self, index: int, /) -> Sequence[int]: ...


@dataclass(frozen=True, slots=True)
class Decomposition:
    """The matrices sMα and sMᾱ in sparse form. Rows and columns are numbered from 0."""

    variables: Sequence[int]
    """The formula's own number for each row."""
    clauses: Sequence[int]
    """The formula's own number for each column."""
    size: int
    """N, the number of 1s in both matrices (Definition 4.4)."""
    negatives: Lists
    """sMα, by column."""
    positives: Lists
    """sMᾱ, by column."""
    negative_in: Lists
    """sMα, by row."""
    positive_in: Lists
    """sMᾱ, by row."""
    single_in: Lists
    """By row, the columns in which it holds the only 1 of sMα."""
    negative_counts: Sequence[int]
    """The array Mα."""
    true_literals: Callable[[Sequence[bool]], list[int]]
    """Mα as it would be after swapping the rows that are marked."""

    @property
    def rows(self) -> int:
        return len(self.variables)

    @property
    def columns(self) -> int:
        return len(self.clauses)

    def true_variables(self, live_rows: Iterable[int], alpha: int) -> frozenset[int]:
        """A live row has its variable at 1 - alpha, and every other row at alpha."""
        live = frozenset(self.variables[row] for row in live_rows)
        return frozenset(self.variables) - live if alpha else live
