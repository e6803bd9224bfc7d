"""The built-in checker of DRAT: dratify, with its native back end where that is installed."""

import contextlib
from collections.abc import Sequence
from pathlib import Path

import dratify
from dratify.lits import F as FALSE

from ..core.bundled import solver
from ..core.text import clause_text
from .drat_steps import steps_in
from .formats import ProofFormatError

with contextlib.suppress(ImportError):
    import cdclkit_native

    dratify.register_native(cdclkit_native)


class _Codes(dict[int, int]):
    """dratify's number for each literal. They are dense, since its memory follows the highest."""

    def __missing__(self, literal: int) -> int:
        code = self[literal] = len(self)
        self[-literal] = code + 1
        return code


class _PivotChecker(dratify.DRATChecker):
    """A second pass, for the one kind of step that dratify passes wrongly.

    It keeps a literal true once the clause that implied it is deleted, but no longer resolves with
    that clause. So on (1)(-1 2), "delete (-1 2), add (-2)" passes as RAT, and refutes the formula.
    A step whose pivot is already false must be RUP.
    """

    def _is_rup(self, lits: Sequence[int]) -> bool:
        return not lits or self.prop.val[lits[0]] != FALSE or super()._is_rup(lits)


@solver.collector.collector_paused()
def flaw_in_proof(formula: solver.Formula, path: Path) -> str | None:
    """Every step up to the empty clause is checked, whether or not it is needed."""
    code, cnf, steps = (codes := _Codes()).__getitem__, dratify.CNF(0), []
    for clause in formula.clauses:
        cnf.add(map(code, clause))
    try:
        for kind, literals in steps_in(path):
            steps.append((kind, tuple(map(code, literals))))
            if kind == "a" and not literals:
                break
    except ProofFormatError as error:
        return f"the proof cannot be read: {error}"
    steps.append(("a", ()))  # where propagation finishes the work, a solver may leave this out

    checked = dratify.check_proof(cnf, steps)
    if checked.ok and checked.rat_steps and checked.deletions:
        checked = _PivotChecker(cnf, check_rat=False).check(steps)
    if checked.ok:
        return None
    if not checked.failed_clause:
        return "the proof does not lead to the empty clause"
    literal_of = {number: literal for literal, number in codes.items()}
    lemma = clause_text(tuple(literal_of[number] for number in checked.failed_clause))
    return f"step {checked.failed_step:,} of the proof, {lemma}, does not follow"
