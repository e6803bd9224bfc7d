"""Running a command that answers as in the SAT Competition, or as MiniSat does."""

import os
import re
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO

from ..core.case import Case, Command
from ..process.program import run_program
from .answer import Answer
from .transcript import ResultFile, Transcript
from .verdicts import answer_in

_BLOCK, _MOST_HELD = 2**20, 2**29
# Python and Java exit with 1, whatever was raised.
_EXCEPTION = re.compile(r"\b[A-Z][A-Za-z]{1,60}(?:Error|Exception)\b")


class Files:
    """What the placeholders stand for. Only the formula exists before the solver runs."""

    def __init__(self, folder: Path) -> None:
        self.cnf = folder / "formula.cnf"
        self.result = folder / "result.txt"
        self.proof = folder / "proof.drat"


def run_command(command: Command, files: Files, case: Case, variables: int) -> Answer:
    printed, written = Transcript(variables), ResultFile(variables)
    with (
        Path(os.devnull if command.mentions("cnf") else files.cnf).open("rb") as standard_input,
        SpooledTemporaryFile(_BLOCK) as held,
    ):

        def hold(chunk: bytes) -> None:
            """Reading it now would hold the solver up. Only a flood has to be."""
            if held.tell() > _MOST_HELD:
                _pour(held, printed)
                held.seek(0)
                held.truncate()
            held.write(chunk)

        run = run_program(
            command.filled(vars(files)),
            command.folder,
            hold,
            seconds=case.settings.timeout,
            memory=case.settings.memory,
            standard_input=standard_input,
        )
        _pour(held, printed)
    has_content = False
    if command.mentions("result") and files.result.is_file():
        with files.result.open("rb") as result:
            has_content = bool(result.read(_BLOCK).strip())
            _pour(result, written)
    for transcript in (printed, written):
        transcript.finish(cut_short=not isinstance(run.ending, int))

    answer = answer_in([written, printed], run.ending)
    understood = written.statuses or written.model is not None or written.flaw
    if has_content and not understood and not answer.faults:
        answer = Answer()
        answer.crashed("no answer", "its {result} holds neither SAT, UNSAT nor INDET")
    if answer.fields.get("crash") and (raised := _EXCEPTION.findall(run.output)):
        answer.fields["crash"] += f": {raised[-1]}"
    answer.warning = command.warning(case.solver.name)
    answer.measured(run.usage, run.output)
    return answer


def _pour(file: IO[bytes], transcript: Transcript) -> None:
    file.seek(0)
    while block := file.read(_BLOCK):
        transcript.feed(block)
