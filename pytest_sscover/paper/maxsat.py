"""The MaxSAT optimum, with which SSC's last assignment is compared.

This tests a claim in section 7 of the paper.
"""

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from ..formulas.renumbering import RenumberedFormula
from ..process.forked import in_a_fork
from ..process.stops import StoppedError
from ..utils.bundled import solver

# MaxSAT is much harder than SAT, so only small formulas are tried.
_MOST_VARIABLES = 30
_MOST_CLAUSES = 150


def optimum(formula: solver.Formula, variables: int, seconds: float) -> int | None:
    """Return the most clauses that one assignment satisfies, or None if that is out of reach.

    `variables` is the number of variables that occur in the formula, and `seconds` the timeout.
    """
    if variables > _MOST_VARIABLES or formula.clause_count > _MOST_CLAUSES:
        return None
    try:
        return in_a_fork(lambda: _optimum_by_rc2(formula), seconds)
    except StoppedError:
        return None


def _optimum_by_rc2(formula: solver.Formula) -> int:
    weighted = WCNF()
    for clause in RenumberedFormula(formula).clauses():
        if clause:
            weighted.append(clause, weight=1)
    with RC2(weighted) as maxsat:
        maxsat.compute()
        return len(weighted.soft) - int(maxsat.cost)
