"""The special decomposition that a formula generates (sections 2 and 7)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from .formula import Clause, Formula


@dataclass(frozen=True, slots=True)
class Decomposition:
    """The matrices sMα and sMᾱ in sparse form. Rows and columns are numbered from 0."""

    variables: Sequence[int]
    """The formula's own number for each row."""
    clauses: Sequence[int]
    """The formula's own number for each column."""
    negatives: Sequence[Sequence[int]]
    """For each column, the ascending rows where sMα holds a 1."""
    positives: Sequence[Sequence[int]]
    """For each column, the ascending rows where sMᾱ holds a 1."""
    size: int
    """N, the number of 1s in both matrices (Definition 4.4)."""

    @property
    def rows(self) -> int:
        return len(self.variables)

    @property
    def columns(self) -> int:
        return len(self.clauses)


def decompose(formula: Formula, alpha: int) -> Decomposition:
    """Drop what Definition 2.1 rules out, and give each remaining variable a row."""
    numbers, clauses = _without_repeats_and_tautologies(formula.clauses)
    variables = sorted(set(map(abs, chain.from_iterable(clauses))))
    row_of = dict(zip(variables, range(len(variables)), strict=True))
    negatives, positives = [], []
    for clause in clauses:
        negative, positive = [], []
        for literal in sorted(clause, key=abs):
            if literal < 0:
                negative.append(row_of[-literal])
            else:
                positive.append(row_of[literal])
        negatives.append(negative)
        positives.append(positive)
    if alpha:
        negatives, positives = positives, negatives
    return Decomposition(variables, numbers, negatives, positives, sum(map(len, clauses)))


def _without_repeats_and_tautologies(clauses: Sequence[Clause]) -> tuple[list[int], list[Clause]]:
    numbers, kept = [], []
    for number, clause in enumerate(clauses, 1):
        distinct = len(set(map(abs, clause)))
        simplified = clause if distinct == len(clause) else tuple(set(clause))
        if len(simplified) == distinct:
            numbers.append(number)
            kept.append(simplified)
    return numbers, kept
