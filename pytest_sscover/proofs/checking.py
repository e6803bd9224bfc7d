"""Checking a proof of "unsat" against the original formula, with our checker or the user's."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

from ..adapters.transcript import Transcript
from ..core.formula import LoadedFormula
from ..core.observation import Check, Stop
from ..core.text import last_line
from ..process.command_line import CommandLine
from ..process.forked import in_a_fork
from ..process.limits import Limits
from ..process.program import run_program
from ..process.stops import SHELLS_OWN_STATUSES, StoppedError, died

_GAVE_UP = ("TIMEOUT", "MEMOUT", "UNKNOWN")
_VERIFIED = re.compile(r"VERIFIED( UNSAT)?")


def check_proof(
    formula: LoadedFormula, proof: Path, checker: CommandLine | None, seconds: float
) -> Check:
    """The result "unchecked" says nothing of the proof either way."""
    if not proof.is_file():
        return Check("rejected", "it wrote no proof to {proof}")
    if checker:
        return _ask(checker, formula, proof, seconds)
    from .drat import flaw_in_proof

    try:
        flaw = in_a_fork(lambda: flaw_in_proof(formula.formula, proof), seconds)
    except StoppedError as error:
        return Check("unchecked", str(error))
    return Check("rejected", flaw) if flaw else Check("checked")


def _ask(checker: CommandLine, formula: LoadedFormula, proof: Path, seconds: float) -> Check:
    printed = Transcript(variables=0)
    with TemporaryDirectory(dir=proof.parent, ignore_cleanup_errors=True) as folder:
        formula.write(cnf := Path(folder, "formula.cnf"))  # the solver may have altered its copy
        arguments = checker.filled({"cnf": cnf, "proof": proof})
        ending, _, output = run_program(arguments, checker.folder, printed.feed, Limits(seconds))
    if isinstance(ending, Stop):
        return Check("unchecked", ending.cause)
    printed.finish()
    verified = bool(printed.statuses) and all(map(_VERIFIED.fullmatch, printed.statuses))
    if not 0 <= ending < SHELLS_OWN_STATUSES or (verified and ending not in (0, 20)):
        return Check("unchecked", died(ending, "the checker").cause)
    if verified:
        return Check("checked")
    if gave_up := printed.statuses.keys() & _GAVE_UP:
        return Check("unchecked", f"the checker answered 's {min(gave_up)}'")
    last_words = f" ({words})" if (words := last_line(output)[:200]) else ""
    return Check("rejected", f"the checker did not print 's VERIFIED'{last_words}")
