"""The optimum that SSC's last assignment is held against (section 7)."""

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from ..core.bundled import solver
from ..core.renumbering import Problem
from ..process.forked import in_a_fork
from ..process.stops import StoppedError

# MaxSAT is much harder than SAT, so only small formulas are tried.
MAX_VARIABLES, MAX_CLAUSES = 30, 150


def optimum(formula: solver.Formula, variables: int, seconds: float) -> int | None:
    """The most clauses that one assignment satisfies, or None if that is out of reach."""
    if variables > MAX_VARIABLES or formula.clause_count > MAX_CLAUSES:
        return None
    try:
        return in_a_fork(lambda: _by_rc2(formula), seconds)
    except StoppedError:
        return None


def _by_rc2(formula: solver.Formula) -> int:
    soft = WCNF()
    for clause in filter(None, Problem(formula).clauses()):
        soft.append(clause, weight=1)
    with RC2(soft) as maxsat:
        maxsat.compute()
        return len(soft.soft) - int(maxsat.cost)
