"""Checking a model against a formula's clauses as they were given, before any simplification."""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from ..utils.bundled import solver
from ..utils.text import clause_text

Model = NDArray[np.int64]
"""An assignment, as an array of its true literals. It need not set every variable."""


def occurring_variables(formula: solver.Formula) -> NDArray[np.int64]:
    """Return the variables that occur in the formula's clauses, in ascending order."""
    if is_sparse(formula):
        return np.unique(abs(formula.literals)).astype(np.int64)
    occurs = np.zeros(formula.variables + 1, np.bool_)
    occurs[abs(formula.literals)] = True
    return occurs.nonzero()[0]


def complete_model(formula: solver.Formula, true_variables: Collection[int]) -> Model:
    """Return the model in which `true_variables` are true and all others that occur are false."""
    variables = occurring_variables(formula)
    true = np.fromiter(true_variables, np.int64)
    return np.where(_in_model(formula, variables, true), variables, -variables)


def satisfied_clauses(formula: solver.Formula, model: Model) -> int:
    """Return the number of the formula's clauses that the model satisfies."""
    return int(np.count_nonzero(_satisfied(formula, model)))


def flaw_in(
    formula: solver.Formula,
    model: Model,
    assumptions: Sequence[int] = (),
    *,
    excuse_tautologies: bool = False,
) -> str | None:
    """Return a sentence that says what is wrong with a model, or None if the model is valid.

    A partial model is valid if the literals that it does set satisfy every clause and include every
    assumption. With `excuse_tautologies`, a clause with both x and -x needs no true literal.
    """
    strays = model[(model == 0) | (model > formula.variables) | (model < -formula.variables)]
    if strays.size:
        stray = min(strays.tolist(), key=abs)
        return f"the model holds {stray}, but the variables are 1 to {formula.variables}"
    contradicted = abs(model[_in_model(formula, -model, model)])
    if contradicted.size:
        variable = contradicted.min()
        return f"the model holds both {variable} and -{variable}"
    for index in np.flatnonzero(~_satisfied(formula, model)):
        clause = formula.clause(int(index))
        if not (excuse_tautologies and _is_tautology(clause)):
            return _explain_unsatisfied(f"clause {index + 1}, {clause_text(clause)}", clause, model)
    if assumptions:
        assumed = np.array(assumptions)
        unmet = assumed[~_in_model(formula, assumed, model)]
        if unmet.size:
            return _explain_unsatisfied(f"the assumption {unmet[0]}", [unmet[0]], model)
    return None


def _is_tautology(clause: Sequence[int]) -> bool:
    return not set(clause).isdisjoint(-literal for literal in clause)


def _explain_unsatisfied(name: str, literals: Sequence[int], model: Model) -> str:
    """Return the sentence that says that a model does not satisfy a clause or an assumption.

    `name` is what the sentence calls the clause or the assumption.
    """
    unset = np.array(literals)[~np.isin(literals, -model)]
    hint = f": it gives variable {abs(unset[0])} no value" if unset.size else ""
    return f"the model does not satisfy {name}{hint}"


def _satisfied(formula: solver.Formula, model: Model) -> NDArray[np.bool_]:
    """Return, for each clause, whether the model holds one of the clause's literals."""
    starts, ends = formula.offsets[:-1], formula.offsets[1:]
    # The extra element gives a start to an empty clause at the very end.
    true = np.append(_in_model(formula, formula.literals, model), False)
    satisfied: NDArray[np.bool_] = np.logical_or.reduceat(true, starts) & (starts < ends)
    return satisfied


def _in_model(
    formula: solver.Formula, literals: NDArray[np.signedinteger], model: Model
) -> NDArray[np.bool_]:
    """Return, for each of the literals, whether the model holds that literal."""
    if is_sparse(formula):
        return np.isin(literals, model)
    table = np.zeros(2 * formula.variables + 1, np.bool_)  # negative literals count from its end
    table[model] = True
    is_in_model: NDArray[np.bool_] = table[literals]
    return is_in_model


def is_sparse(formula: solver.Formula) -> bool:
    """Return whether a table with a cell for each variable would be far larger than the formula."""
    return formula.variables > 2**16 + 4 * formula.literals.size
