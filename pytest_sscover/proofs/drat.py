"""The built-in checker of DRAT: the library dratify, with its native back end if installed.

A DRAT proof adds clauses, called lemmas, and deletes clauses, until it adds the empty clause. Each
lemma must keep a satisfiable formula satisfiable, in one of two ways. It is RUP (reverse unit
propagation) if making all its literals false lets unit propagation reach a conflict. It is RAT (a
resolution asymmetric tautology) if every resolvent on its first literal, the pivot, is RUP.

dratify does the checking. This module reads the steps, renumbers their literals, and makes a second
pass for one kind of step that dratify wrongly accepts.
"""

import contextlib
from collections.abc import Sequence
from pathlib import Path

import dratify
from dratify.lits import F as FALSE

from ..utils.bundled import solver
from ..utils.text import clause_text
from .drat_steps import steps_in
from .formats import ProofFormatError

with contextlib.suppress(ImportError):
    import cdclkit_native

    dratify.register_native(cdclkit_native)


class _Codes(dict[int, int]):
    """The number that dratify gets for each literal, given out on first use.

    The numbers are dense, since dratify's memory grows with the highest.
    """

    def __missing__(self, literal: int) -> int:
        code = self[literal] = len(self)
        self[-literal] = code + 1
        return code


class _PivotChecker(dratify.DRATChecker):
    """A second pass over a DRAT proof, for the one kind of step that dratify wrongly accepts.

    dratify keeps a literal true once the clause that implied it is deleted, but stops resolving
    with that clause. So on (1)(-1 2), "delete (-1 2), add (-2)" passes as RAT, and refutes the
    formula. This pass requires a lemma whose pivot is already false to be RUP, and accepts any
    other lemma unchecked.
    """

    def _is_rup(self, lits: Sequence[int]) -> bool:
        if lits and self.prop.val[lits[0]] == FALSE:
            return super()._is_rup(lits)
        return True


@solver.collector.collector_paused()
def flaw_in_proof(formula: solver.Formula, path: Path) -> str | None:
    """Return why a DRAT proof does not refute the formula, or None if it does.

    Every step up to the empty clause is checked, whether or not it is needed.
    """
    codes = _Codes()
    code_of = codes.__getitem__
    cnf = dratify.CNF(0)
    for clause in formula.clauses:
        cnf.add(map(code_of, clause))
    steps = []
    try:
        for kind, literals in steps_in(path):
            steps.append((kind, tuple(map(code_of, literals))))
            if kind == "a" and not literals:
                break
    except ProofFormatError as error:
        return f"the proof cannot be read: {error}"
    steps.append(("a", ()))  # where propagation finishes the work, a solver may leave this out

    result = dratify.check_proof(cnf, steps)
    if result.ok and result.rat_steps and result.deletions:
        result = _PivotChecker(cnf, check_rat=False).check(steps)
    if result.ok:
        return None
    if not result.failed_clause:
        return "the proof does not lead to the empty clause"
    literal_of = {code: literal for literal, code in codes.items()}
    lemma = clause_text(tuple(literal_of[code] for code in result.failed_clause))
    return f"step {result.failed_step:,} of the proof, {lemma}, does not follow"
