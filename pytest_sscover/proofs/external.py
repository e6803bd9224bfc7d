"""Asking a program to check a proof, and the habits of those that we know by name."""

import re
import shutil
import signal
from pathlib import Path
from tempfile import TemporaryDirectory

from ..adapters.catalogue import CHECKERS, Checker
from ..core.formula import LoadedFormula
from ..core.observation import Check, Stop
from ..core.text import last_line
from ..process.command_line import CommandLine
from ..process.limits import Limits
from ..process.output import OutputLog
from ..process.printout import Stream
from ..process.program import run_program
from ..process.stops import died
from .formats import Format, ProofFormatError, head_of, is_binary, likely_format
from .lrat_steps import as_text

_COLOUR = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
_VERIFIED = re.compile(r"VERIFIED( UNSAT)?")
_REJECTED = re.compile(r"NOT[ _-]?VERIFIED|UNVERIFIED|INVALID|REJECTED|FAILED|DERIVATION")
_GAVE_UP = re.compile(r"(?m)^(s (TIMEOUT|UNKNOWN|MEMORY)|[sc] MEMOUT)\b")


def ask_checker(
    line: CommandLine, formula: LoadedFormula, proof: Path, seconds: float, declared: Format | None
) -> Check:
    known, printed = CHECKERS.get(line.program.name), OutputLog()
    if known and declared and declared != known.proof_format:
        cause = (
            f"{line.program.name} reads {known.proof_format}, and this proof is to be {declared}"
        )
        return Check("no verdict", cause)

    def listen(stream: Stream, chunk: bytes) -> None:
        if stream == "stdout":
            printed.add(chunk)

    with TemporaryDirectory(dir=proof.parent, ignore_cleanup_errors=True) as folder:
        formula.write(cnf := Path(folder, "formula.cnf"))  # the solver may have altered its copy
        try:
            given = _readable_copy(proof, Path(folder, "proof"), known) if known else proof
        except ProofFormatError as error:
            return Check("rejected", f"the proof cannot be read: {error}")
        arguments = line.filled({"cnf": cnf, "proof": given})
        ending, _, printout = run_program(arguments, line.folder, listen, Limits(seconds))
    check = result_in(str(printed), ending, known or Checker())
    _, head = head_of(proof)
    found = declared or likely_format(head)
    if known and check.result == "rejected" and head and found != known.proof_format:
        cause = f"{line.program.name} reads {known.proof_format}, and this proof looks like {found}"
        return Check("no verdict", cause)
    if check.result == "no verdict" and (last_words := last_line(printout.tail)[:200]):
        return check._replace(cause=f"{check.cause} ({last_words})")
    return check


def result_in(printed: str, ending: int | Stop, habits: Checker) -> Check:
    """A proof is rejected only if the checker says so."""
    if isinstance(ending, Stop):
        return Check("unchecked" if ending.is_limit else "no verdict", ending.cause)
    printed = _COLOUR.sub("", printed).replace("\r", "\n")
    statuses = re.findall(rf"(?m)^[ \t]*{habits.verdict_prefix}[ \t]+(.*?)[ \t]*$", printed)
    if rejections := list(filter(_REJECTED.match, statuses)):
        return Check("rejected", f"the checker answered {rejections[0][:40]!r}")
    if gave_up := _GAVE_UP.search(printed):
        return Check("unchecked", f"the checker gave up, with {gave_up[0]!r}")
    verified = bool(statuses) and all(map(_VERIFIED.fullmatch, statuses))
    if verified and ending in habits.good_statuses:
        return Check("checked")
    death = died(ending, "the checker").cause
    if verified or ending == -signal.SIGKILL:  # which is how the system ends a lack of memory
        return Check("unchecked", death)
    return Check("no verdict", f"{death}, and printed neither 's VERIFIED' nor 's NOT VERIFIED'")


def _readable_copy(proof: Path, copy: Path, checker: Checker) -> Path:
    """drat-trim takes a header line for binary, and lrat-check reads only text."""
    start, head = head_of(proof)
    if checker.proof_format == likely_format(head) == "LRAT" and is_binary(head):
        with copy.open("w") as text:
            text.writelines(as_text(proof))
    elif start:
        with proof.open("rb") as source, copy.open("wb") as target:
            source.seek(start)
            shutil.copyfileobj(source, target)
    return copy if copy.exists() else proof
