"""Checking a model against the formula's own clauses, before any clean-up."""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from .bundled import solver
from .text import clause_text

Model = NDArray[np.int64]
"""Signed literals. It need not set every variable."""


def occurring_variables(formula: solver.Formula) -> NDArray[np.int64]:
    """In ascending order."""
    if is_sparse(formula):
        return np.unique(abs(formula.literals)).astype(np.int64)
    occurs = np.zeros(formula.variables + 1, np.bool_)
    occurs[abs(formula.literals)] = True
    return occurs.nonzero()[0]


def completed(formula: solver.Formula, true_variables: Collection[int]) -> Model:
    """The model in which every other variable that occurs is false."""
    variables, true = occurring_variables(formula), np.fromiter(true_variables, np.int64)
    return np.where(_among(formula, variables, true), variables, -variables)


def satisfied_clauses(formula: solver.Formula, model: Model) -> int:
    return int(np.count_nonzero(_satisfied(formula, model)))


def flaw_in(
    formula: solver.Formula,
    model: Model,
    assumptions: Sequence[int] = (),
    *,
    excuse_tautologies: bool = False,
) -> str | None:
    """A partial model is sound if the literals that it does set satisfy every clause.

    It must also set each of the assumptions.
    """
    strays = model[(model == 0) | (model > formula.variables) | (model < -formula.variables)]
    if strays.size:
        stray = min(strays.tolist(), key=abs)
        return f"the model holds {stray}, but the variables are 1 to {formula.variables}"
    if (both := abs(model[_among(formula, -model, model)])).size:
        return f"the model holds both {both.min()} and -{both.min()}"
    for index in (~_satisfied(formula, model)).nonzero()[0]:
        clause = formula.clause(int(index))
        if not (excuse_tautologies and _is_tautology(clause)):
            return _unsatisfied(f"clause {index + 1}, {clause_text(clause)}", clause, model)
    if assumptions:
        assumed = np.array(assumptions)
        for literal in assumed[~_among(formula, assumed, model)]:
            return _unsatisfied(f"the assumption {literal}", [literal], model)
    return None


def _is_tautology(clause: Sequence[int]) -> bool:
    return not set(clause).isdisjoint(-literal for literal in clause)


def _unsatisfied(name: str, literals: Sequence[int], model: Model) -> str:
    unset = np.array(literals)[~np.isin(literals, -model)]
    partial = f": it gives variable {abs(unset[0])} no value" if unset.size else ""
    return f"the model does not satisfy {name}{partial}"


def _satisfied(formula: solver.Formula, model: Model) -> NDArray[np.bool_]:
    starts, ends = formula.offsets[:-1], formula.offsets[1:]
    # The extra element gives a start to an empty clause at the very end.
    true = np.append(_among(formula, formula.literals, model), False)
    satisfied: NDArray[np.bool_] = np.logical_or.reduceat(true, starts) & (starts < ends)
    return satisfied


def _among(
    formula: solver.Formula, literals: NDArray[np.signedinteger], model: Model
) -> NDArray[np.bool_]:
    if is_sparse(formula):
        return np.isin(literals, model)
    table = np.zeros(2 * formula.variables + 1, np.bool_)  # negative literals count from its end
    table[model] = True
    found: NDArray[np.bool_] = table[literals]
    return found


def is_sparse(formula: solver.Formula) -> bool:
    """Whether a table with a cell for each variable would outweigh the formula."""
    return formula.variables > 2**16 + 4 * formula.literals.size
