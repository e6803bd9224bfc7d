"""The listing "Beginning": from the matrix (f)CNF to sMα and sMᾱ (section 7)."""

from ..costs import Transition
from ..decomposition import Decomposition
from ..meter import Phase
from .arrays import Arrays, count


def form_matrices(arrays: Arrays, problem: Decomposition) -> None:
    """Fill the matrices sMα and sMᾱ from the formula's clauses."""
    meter = arrays.meter
    for j, clause in enumerate(arrays.cnf):  # (f)CNF is the input, so filling it is free
        clause[list(problem.negatives[j])] = -1
        clause[list(problem.positives[j])] = 1

    meter.enter(Phase.TRANSITION)
    meter.charge(Transition.START)
    for j, clause in enumerate(arrays.cnf):  # 1
        arrays.negative[:, j] = clause == -1  # 2-5
        arrays.positive[:, j] = clause == 1  # 6-11
        meter.charge(Transition.COLUMN)
        meter.charge(Transition.CELL, clause.size)
        meter.charge(Transition.SECOND_TEST, count(clause != -1))
