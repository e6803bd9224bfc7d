"""Running a command that answers as in the SAT Competition, or as MiniSat does."""

import os
import re
from functools import partial
from pathlib import Path

from ...core.case import Case, Command
from ..process.program import run_program
from .answer import Answer
from .transcript import ResultFile, Transcript
from .verdicts import answer_in

_BLOCK = 2**20
# Python and Java exit with 1, whatever was raised.
_EXCEPTION = re.compile(r"\b[A-Z][A-Za-z]{1,60}(?:Error|Exception)\b")


class Files:
    """What the placeholders stand for. Only the formula exists before the solver runs."""

    def __init__(self, folder: Path) -> None:
        self.cnf = folder / "formula.cnf"
        self.result = folder / "result.txt"
        self.proof = folder / "proof.drat"


def run_command(command: Command, files: Files, case: Case, variables: int) -> Answer:
    settings, printed = case.settings, Transcript(variables)
    with Path(os.devnull if command.mentions("cnf") else files.cnf).open("rb") as standard_input:
        run = run_program(
            command.filled(vars(files)),
            command.folder,
            printed.feed,
            seconds=settings.timeout,
            memory=settings.memory,
            standard_input=standard_input,
        )
    cut_short = not isinstance(run.ending, int)
    printed.finish(cut_short=cut_short)
    written, has_content = ResultFile(variables), False
    if command.mentions("result") and files.result.is_file():
        with files.result.open("rb") as result:
            for block in iter(partial(result.read, _BLOCK), b""):
                written.feed(block)
                has_content |= not block.isspace()
        written.finish(cut_short=cut_short)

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
