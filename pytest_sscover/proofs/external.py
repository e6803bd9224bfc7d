"""Running an external proof checker, such as drat-trim, and reading its verdict."""

import re
import shutil
import signal
from pathlib import Path
from tempfile import TemporaryDirectory

from ..adapters.catalogue import CHECKERS, Checker
from ..core.observation import Check, Stop
from ..formulas.loaded import LoadedFormula
from ..process.command_line import CommandLine
from ..process.limits import Limits
from ..process.output import OutputLog, Stream
from ..process.program import run_program
from ..process.stops import died
from ..utils.text import last_line
from .formats import Format, ProofFormatError, head_of, is_binary, likely_format
from .lrat_steps import as_text

_COLOUR = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
_VERIFIED = re.compile(r"VERIFIED( UNSAT)?")
_REJECTED = re.compile(r"NOT[ _-]?VERIFIED|UNVERIFIED|INVALID|REJECTED|FAILED|DERIVATION")
_GAVE_UP = re.compile(r"(?m)^(s (TIMEOUT|UNKNOWN|MEMORY)|[sc] MEMOUT)\b")
_LONGEST_QUOTED_LINE = 200


def ask_checker(
    line: CommandLine, formula: LoadedFormula, proof: Path, seconds: float, declared: Format | None
) -> Check:
    """Run the checker's command `line` on a formula and its proof, and return the result.

    A known checker gives "no verdict" on a proof in a format that it cannot read, so that the
    solver is not blamed. `declared` is the format that the solver is said to write, if any.
    """
    name = line.program.name
    known = CHECKERS.get(name)
    if known and declared and declared != known.proof_format:
        cause = f"{name} reads {known.proof_format}, and this proof is to be {declared}"
        return Check("no verdict", cause)

    stdout = OutputLog()

    def listen(stream: Stream, chunk: bytes) -> None:
        if stream == "stdout":
            stdout.add(chunk)

    with TemporaryDirectory(dir=proof.parent, ignore_cleanup_errors=True) as folder:
        cnf = Path(folder, "formula.cnf")
        formula.write(cnf)  # afresh, since the solver may have altered its copy
        try:
            readable = _made_readable(proof, Path(folder, "proof"), known) if known else proof
        except ProofFormatError as error:
            return Check("rejected", f"the proof cannot be read: {error}")
        arguments = line.filled({"cnf": cnf, "proof": readable})
        ending, _, printout = run_program(arguments, line.folder, listen, Limits(seconds))
    check = result_in(str(stdout), ending, known or Checker())

    head = head_of(proof).data
    proof_format = declared or likely_format(head)
    if known and check.result == "rejected" and head and proof_format != known.proof_format:
        cause = f"{name} reads {known.proof_format}, and this proof looks like {proof_format}"
        return Check("no verdict", cause)
    if check.result == "no verdict":
        last_output = last_line(printout.tail)[:_LONGEST_QUOTED_LINE]
        if last_output:
            return check._replace(cause=f"{check.cause} ({last_output})")
    return check


def result_in(stdout: str, ending: int | Stop, checker: Checker) -> Check:
    """Return the result that a proof checker's stdout and exit status amount to.

    A proof is rejected only if the checker says so, and never because the checker failed.
    """
    if isinstance(ending, Stop):
        return Check("unchecked" if ending.is_limit else "no verdict", ending.cause)
    stdout = _COLOUR.sub("", stdout).replace("\r", "\n")
    statuses = re.findall(rf"(?m)^[ \t]*{checker.verdict_prefix}[ \t]+(.*?)[ \t]*$", stdout)
    rejections = [status for status in statuses if _REJECTED.match(status)]
    if rejections:
        return Check("rejected", f"the checker answered {rejections[0][:40]!r}")
    gave_up = _GAVE_UP.search(stdout)
    if gave_up:
        return Check("unchecked", f"the checker gave up, with {gave_up[0]!r}")
    verified = bool(statuses) and all(map(_VERIFIED.fullmatch, statuses))
    if verified and ending in checker.good_statuses:
        return Check("checked")
    cause = died(ending, "the checker").cause
    if verified or ending == -signal.SIGKILL:  # the kernel sends SIGKILL when memory runs out
        return Check("unchecked", cause)
    return Check("no verdict", f"{cause}, and printed neither 's VERIFIED' nor 's NOT VERIFIED'")


def _made_readable(proof: Path, copy: Path, checker: Checker) -> Path:
    """Return the path of a proof, or of a `copy` converted so that a known checker can read it.

    drat-trim mistakes a proof with a header line for binary, and lrat-check reads only text.
    """
    head = head_of(proof)
    if checker.proof_format == likely_format(head.data) == "LRAT" and is_binary(head.data):
        with copy.open("w") as text:
            text.writelines(as_text(proof))
    elif head.start:
        with proof.open("rb") as source, copy.open("wb") as target:
            source.seek(head.start)
            shutil.copyfileobj(source, target)
    return copy if copy.exists() else proof
