"""The optimum that SSC's last assignment is held against (section 7)."""

from ..core.bundled import solver
from ..core.library import Problem
from ..core.record import Record

# MaxSAT is much harder than SAT, so only small formulas are tried.
MAX_VARIABLES, MAX_CLAUSES = 30, 150


def is_small(record: Record) -> bool:
    """Whether this is an engine's run on a formula whose optimum is within reach."""
    within = (record.rows or 0) <= MAX_VARIABLES and (record.clauses or 0) <= MAX_CLAUSES
    return within and bool(record.peaks)


def optimum(formula: solver.Formula) -> int:
    """The most clauses that one assignment satisfies."""
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    soft = WCNF()
    for clause in filter(None, Problem(formula).clauses()):
        soft.append(clause, weight=1)
    with RC2(soft) as maxsat:
        maxsat.compute()
        return len(soft.soft) - int(maxsat.cost)
