"""Checking a proof of "unsat" against the original formula, with the right checker for it."""

from pathlib import Path

from ..core.observation import Check
from ..formulas.loaded import LoadedFormula
from ..process.command_line import CommandLine
from ..process.forked import in_a_fork
from ..process.stops import StoppedError
from ..utils.bundled import solver
from .formats import HEAD_BYTES, Format, head_of, likely_format


def check_proof(
    formula: LoadedFormula,
    proof: Path,
    checker: CommandLine | None,
    seconds: float,
    declared: Format | None = None,
) -> Check:
    """Check a proof within `seconds`, with the user's `checker` or else with the built-in ones.

    A proof is held to the format that its solver has `declared`, and otherwise may have any. The
    results "unchecked" and "no verdict" say nothing of the proof either way.
    """
    if not proof.is_file():
        return Check("rejected", "it wrote no proof to {proof}, or to its proof_file")
    if not proof.stat().st_size and formula.has_empty_clause:
        return Check("checked")  # CaDiCaL rightly writes nothing, which lrat-check would reject
    if checker:
        from .external import ask_checker

        return ask_checker(checker, formula, proof, seconds, declared)
    from . import drat, lrat  # noqa: F401 - imported here once, and not in every fork

    find_flaw = lrat.flaw_in_proof if declared == "LRAT" else flaw_in_proof
    try:
        flaw = in_a_fork(lambda: find_flaw(formula.formula, proof), seconds)
    except StoppedError as error:
        quicker = "LRAT, the extra 'proofs' and 'checker: drat-trim' are quicker than plain DRAT"
        too_slow = f"our check took over {seconds:g} s; {quicker}"
        return Check("unchecked", too_slow if error.stop.is_limit else str(error))
    return Check("rejected", flaw) if flaw else Check("checked")


def flaw_in_proof(formula: solver.Formula, proof: Path) -> str | None:
    """Return why a proof of any format does not refute the formula, or None if it does.

    A proof may look like one format and be the other, so it passes if either check accepts it:
    both are sound. The flaw is that of the likelier format. Only a short proof gets the slow check
    of DRAT as its second chance.
    """
    from . import drat, lrat

    if likely_format(head_of(proof).data) == "LRAT":
        flaw = lrat.flaw_in_proof(formula, proof)
        if flaw and proof.stat().st_size <= HEAD_BYTES and not drat.flaw_in_proof(formula, proof):
            return None
    else:
        flaw = drat.flaw_in_proof(formula, proof)
        if flaw and not lrat.flaw_in_proof(formula, proof):
            return None
    return flaw
