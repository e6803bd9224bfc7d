"""The reference solver, which is itself checked: a "yes" by its model, a "no" by its proof."""

from collections.abc import Sequence

from pysat.solvers import Solver

from ...core.bundled import solver
from ...core.record import WITNESS_LITERALS
from ..answers import Opinion
from .models import completed, flaw_in, occurring_variables


class Reference:
    """One formula, renumbered from 1: python-sat's memory follows the highest variable."""

    def __init__(self, formula: solver.Formula) -> None:
        self._formula = formula
        self._variables = sorted(occurring_variables(formula))
        self._clauses: Sequence[Sequence[int]] = formula.clauses
        if self._variables and self._variables[-1] > 2 * len(self._variables):
            dense = {variable: number for number, variable in enumerate(self._variables, 1)}
            dense |= {-variable: -number for variable, number in dense.items()}
            self._clauses = [[dense[literal] for literal in clause] for clause in formula.clauses]
        else:
            self._variables = list(range(1, max(self._variables, default=0) + 1))
        self._proof: list[str] = []
        self.model: set[int] = set()

    def decide(self, name: str, with_proof: bool) -> Opinion:
        if not all(self._clauses):
            return Opinion("unsat")  # some of python-sat's solvers crash on these two
        if not self._clauses:
            return Opinion("sat", witness=())
        options = {"with_proof": True} if with_proof else {}
        with Solver(name=name, bootstrap_with=self._clauses, **options) as reference:
            if not reference.solve():
                self._proof = reference.get_proof() if with_proof else []
                return Opinion("unsat")
            found = reference.get_model()
        true = {
            self._variables[literal - 1] for literal in found if 0 < literal <= len(self._variables)
        }
        self.model = completed(self._formula, true)
        if flaw := flaw_in(self._formula, self.model):
            return Opinion(None, doubt=f"its 'sat' is wrong: {flaw}")
        return Opinion("sat", witness=tuple(sorted(self.model, key=abs)[:WITNESS_LITERALS]))

    def check_proof(self) -> Opinion:
        """Hold the last "unsat" against its DRAT proof."""
        import dratify

        formula = dratify.CNF(len(self._variables))
        for clause in self._clauses:
            formula.add_dimacs(clause)
        # A formula that propagation alone refutes may get a proof with no last step.
        checked = dratify.check_proof(formula, "\n".join([*self._proof, "0\n"]))
        if checked.ok:
            return Opinion("unsat", proof="checked")
        doubt = f"the proof of its 'unsat' was rejected: {checked.reason}"
        return Opinion(None, doubt=doubt, proof="rejected")

    def optimum(self) -> int:
        """The most clauses that one assignment satisfies."""
        from pysat.examples.rc2 import RC2
        from pysat.formula import WCNF

        soft = WCNF()
        for clause in filter(None, self._clauses):
            soft.append(list(clause), weight=1)
        with RC2(soft) as maxsat:
            maxsat.compute()
            return len(soft.soft) - int(maxsat.cost)
