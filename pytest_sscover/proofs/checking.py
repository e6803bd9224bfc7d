"""Checking a proof of "unsat" against the original formula, with our checker or the user's."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

from ..adapters.transcript import Transcript
from ..core.case import Command, Settings
from ..core.formula import LoadedFormula
from ..core.record import ProofCheck
from ..core.text import last_line
from ..process.forked import in_a_fork
from ..process.program import run_program
from ..process.stops import SHELLS_OWN_STATUSES, StoppedError, died

_GAVE_UP = ("TIMEOUT", "MEMOUT", "UNKNOWN")
_VERIFIED = re.compile(r"VERIFIED( UNSAT)?")


def check_proof(
    loaded: LoadedFormula, proof: Path, settings: Settings, scratch: Path
) -> tuple[ProofCheck, str]:
    """With the cause, unless it is checked. "Unchecked" says nothing of the proof either way."""
    if not proof.is_file():
        return "rejected", "it wrote no proof to {proof}"
    try:
        if settings.checker:
            flaw = _ask(settings.checker, loaded, proof, settings.checking_seconds, scratch)
        else:
            from .drat import flaw_in_proof

            flaw = in_a_fork(
                lambda: flaw_in_proof(loaded.formula, proof), settings.checking_seconds
            )
    except StoppedError as stop:
        return "unchecked", str(stop)
    return ("rejected", flaw) if flaw else ("checked", "")


def _ask(
    checker: Command, loaded: LoadedFormula, proof: Path, seconds: float, scratch: Path
) -> str | None:
    printed = Transcript(variables=0)
    with TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True) as folder:
        loaded.write(cnf := Path(folder, "formula.cnf"))  # the solver may have altered its copy
        arguments = checker.filled({"cnf": cnf, "proof": proof})
        ending, _, output = run_program(arguments, checker.folder, printed.feed, seconds=seconds)
    if isinstance(ending, StoppedError):
        raise ending
    printed.finish()
    verified = bool(printed.statuses) and all(map(_VERIFIED.fullmatch, printed.statuses))
    if not 0 <= ending < SHELLS_OWN_STATUSES or (verified and ending not in (0, 20)):
        raise died(ending, "the checker")
    if verified:
        return None
    if gave_up := printed.statuses.keys() & _GAVE_UP:
        raise StoppedError("timeout", f"the checker answered 's {min(gave_up)}'")
    last_words = last_line(output)[:200]
    return "the checker did not print 's VERIFIED'" + (f" ({last_words})" if last_words else "")
