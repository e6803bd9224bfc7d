"""Checking a model against the formula's own clauses, before any clean-up."""

from collections.abc import Set
from itertools import chain

from ...core.bundled import solver
from ...core.text import clause_text


def occurring_variables(formula: solver.Formula) -> set[int]:
    return set(map(abs, chain.from_iterable(formula.clauses)))


def completed(formula: solver.Formula, true_variables: Set[int]) -> set[int]:
    """The model in which every other variable that occurs is false."""
    return {v if v in true_variables else -v for v in occurring_variables(formula)}


def satisfied_clauses(formula: solver.Formula, model: Set[int]) -> int:
    return len(formula.clauses) - sum(map(model.isdisjoint, formula.clauses))


def flaw_in(formula: solver.Formula, model: Set[int]) -> str | None:
    """A partial model is sound if the literals that it does set satisfy every clause."""
    if strays := [literal for literal in model if not 0 < abs(literal) <= formula.variables]:
        stray = min(strays, key=abs)
        shown = stray if abs(stray) < 10**30 else "a huge number"
        return f"the model holds {shown}, but the variables are 1 to {formula.variables}"
    if both := [literal for literal in model if literal > 0 and -literal in model]:
        return f"the model holds both {min(both)} and -{min(both)}"
    for number, clause in enumerate(formula.clauses, 1):
        if model.isdisjoint(clause):
            unset = [abs(literal) for literal in clause if -literal not in model]
            partial = f": it gives variable {unset[0]} no value" if unset else ""
            return f"the model does not satisfy clause {number}, {clause_text(clause)}{partial}"
    return None
