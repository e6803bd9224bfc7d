"""The adapter of a program that answers as in the SAT Competition, or in a form of its own."""

import math
import os
import re
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import Self, get_args

from ..core.bundled import solver
from ..core.checkout import Checkout
from ..core.errors import UserError
from ..core.text import relative_path
from ..host.pool import HostPool
from ..process.command_line import CommandLine
from ..process.instructions import InstructionCounter, Tool
from ..process.printout import Listener, Stream
from ..process.program import Run, run_program
from ..process.shared_libraries import is_elf, is_stripped_and_static
from ..process.stops import out_of_time
from .base import Adapter, Answer, Identity, Task
from .catalogue import PROGRAMS, version_of
from .own_form import AnswerPatterns, OwnFormReader
from .transcript import HeldOutput, ResultFile, Transcript
from .verdicts import answer_of

PLACEHOLDERS = ("cnf", "result", "proof", "seed", "timeout", "dir", "options")
OWN_FOLDER = "{dir}"
"""The value of `folder` for a command that is to run in a new, empty folder each time."""

_SECONDS_FOR_HELP = 10
_OPTION_NUMBER_OR_PLACEHOLDER = re.compile(r"-[-\w.,:+={}]*|\+?[0-9.][-+0-9.e]*|\{\w+\}")
_NO_SYMBOLS = (
    "it is static and stripped, so Valgrind cannot follow what it starts; keep its symbols"
)
# What each command costs on a trivial formula: measured once, and taken off every count.
_START_UPS: dict[tuple["Command", Tool], Answer] = {}


@dataclass(frozen=True)
class Command(Adapter):
    """A program that is started afresh for each formula."""

    line: CommandLine
    known_by_name: bool = False
    in_own_folder: bool = False
    """Whether it runs in `{dir}`. The paths in its line still start from the line's folder."""
    proof_file: str | None = None
    """The name in `{dir}` that it gives its proof."""
    patterns: AnswerPatterns | None = None
    """How to read its answer, if that has a form of its own."""

    def run(self, task: Task) -> Answer:
        return self._count(task) if task.counting else self._run(task, None)

    def _count(self, task: Task) -> Answer:
        """Its instructions less those on a trivial formula, by the first tool that can tell."""
        answer = Answer()
        for tool in get_args(Tool):
            if tool == "callgrind" and is_stripped_and_static(self.line.program, self.line.folder):
                return replace(answer, uncountable=_NO_SYMBOLS)
            if (self, tool) not in _START_UPS:
                trivial = replace(task, formula=task.formula.trivial(), seed=0)
                _START_UPS[self, tool] = self._counted_by(tool, trivial)
            answer = start_up = _START_UPS[self, tool]
            if start_up.instructions is not None:
                answer = self._counted_by(tool, replace(task))
                if answer.instructions is not None:
                    work = answer.instructions - start_up.instructions
                    return replace(answer, instructions=work)
            if any(stop.is_limit for stop in answer.stops):
                break
        return answer

    def _counted_by(self, tool: Tool, task: Task) -> Answer:
        counter = InstructionCounter(task.folder / "counts", tool)
        return replace(self._run(task, counter), instructions=counter.take())

    def _run(self, task: Task, counter: InstructionCounter | None) -> Answer:
        variables = task.formula.formula.variables
        printed, written = Transcript(variables), ResultFile(variables)
        reader = OwnFormReader(self.patterns, variables) if self.patterns else None
        result = task.folder / "result.txt"
        with HeldOutput(printed) as hold:

            def listen(stream: Stream, chunk: bytes) -> None:
                if stream == "stdout":
                    hold(chunk)
                if reader:
                    reader.add(stream, chunk)

            run = self._launch(task, result, listen, counter)
        if self.line.mentions("result"):
            written.read(result)
        cut_short = not isinstance(run.ending, int)
        for transcript in (printed, written):
            transcript.finish(cut_short=cut_short)

        own = reader.reading(result, cut_short=cut_short) if reader else None
        answer = answer_of(run, printed, written, own)
        answer.warning = self._warning(task.name)
        return answer

    def _launch(
        self,
        task: Task,
        result: Path,
        listener: Listener,
        counter: InstructionCounter | None,
    ) -> Run:
        """Give the program its files, run it, and leave any proof at `task.proof`."""
        cnf, own_folder = task.folder / "formula.cnf", task.folder / "dir"
        try:
            task.formula.write(cnf, original=task.original)
        except solver.DimacsError as error:  # the file has changed since it was read
            raise UserError(f"the formula could not be written out: {error}") from None
        if self.has_own_folder:
            own_folder.mkdir()
        line = self.line.with_paths(str, but=self.proof_file) if self.in_own_folder else self.line
        files = {"cnf": cnf, "result": result, "proof": task.proof, "dir": own_folder}
        numbers = {"seed": task.seed, "timeout": math.ceil(task.limits.seconds)}
        with Path(os.devnull if line.mentions("cnf") else cnf).open("rb") as standard_input:
            run = run_program(
                line.filled({**files, **numbers}),
                own_folder if self.in_own_folder else line.folder,
                listener,
                task.limits,
                variables=line.variables,
                standard_input=standard_input,
                log=task.log,
                counter=counter,
            )
        if self.proof_file:
            task.proof.symlink_to(own_folder / self.proof_file)
        # Its own limit and ours run out together, and it is chance which one ends it.
        if line.mentions("timeout") and run.usage.seconds >= task.limits.wall_seconds:
            return run._replace(ending=out_of_time(task.limits.wall_seconds))
        return run

    def command(self) -> tuple[str, ...]:
        return self.line.words

    def identity(self, hosts: HostPool) -> Identity:
        program = self.line.program
        return {"solver_version": version_of(program), "program": os.path.normpath(program)}

    def files(self, search_path: Sequence[str]) -> list[Path]:
        return [self.line.program, *self.line.named_files()]

    def manifest_keys(self, manifest_folder: Path) -> dict[str, object]:
        line = self.line
        if self.in_own_folder:  # so `folder` cannot say where its paths start
            line = line.with_paths(partial(relative_path, start=manifest_folder), self.proof_file)
        folder = os.path.relpath(line.folder, manifest_folder)
        return {"command": list(line.words), "folder": folder} | self.habits()

    def habits(self) -> dict[str, object]:
        keys = {
            "folder": self.in_own_folder and OWN_FOLDER,
            "proof_file": self.proof_file,
            "answer": self.patterns and self.patterns.as_keys(),
        }
        return {key: value for key, value in keys.items() if value}

    def lies_in(self, checkout: Checkout, search_path: Sequence[str]) -> bool:
        """A program from elsewhere, such as an interpreter, counts if it is given code to run."""
        return checkout.holds(self.line.program) or not self._gets_only_options

    def moved(self, checkout: Checkout, search_path: Sequence[str]) -> Self:
        return replace(self, line=self.line.moved(checkout, search_path))

    def help(self) -> str:
        """CaDiCaL and Kissat take --help only alone. An interpreter still needs its script."""
        words = list(takewhile(lambda word: "{" not in word, self.line.words[1:]))
        while words and _OPTION_NUMBER_OR_PLACEHOLDER.fullmatch(words[-1]):
            words.pop()
        try:
            run = subprocess.run(
                [self.line.program, *words, "--help"],
                cwd=self.line.folder,
                input=b"",
                capture_output=True,
                timeout=_SECONDS_FOR_HELP,
                check=False,
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            raise UserError(f"{self.line.words[0]} --help failed: {error}") from None
        return (run.stdout + run.stderr).decode(errors="replace")

    def with_arguments(self, arguments: Sequence[str]) -> Self:
        line = self.line
        if self.known_by_name:
            name, *ours = line.words
            line = replace(line, words=(name, *PROGRAMS[name].giving_way(ours, arguments)))
        return replace(self, line=line.with_arguments(arguments))

    @property
    def folder(self) -> Path:
        return self.line.folder

    @property
    def self_contained(self) -> bool:
        """True of a known program, and of a compiled one that is given no other code to run."""
        return self.known_by_name or (self._gets_only_options and is_elf(self.line.program))

    @property
    def _gets_only_options(self) -> bool:
        plain = all(map(_OPTION_NUMBER_OR_PLACEHOLDER.fullmatch, self.line.words[1:]))
        return self.known_by_name or (plain and not any(self.line.named_paths()))

    @property
    def takes_arguments(self) -> bool:
        return True

    @property
    def reads_file(self) -> bool:
        return True

    @property
    def writes_proofs(self) -> bool:
        return self.line.mentions("proof") or bool(self.proof_file)

    @property
    def has_own_folder(self) -> bool:
        """Whether it can reach `{dir}`: as the folder that it runs in, or through an argument."""
        return self.in_own_folder or self.line.mentions("dir")

    def _warning(self, name: str) -> str | None:
        strays = [f"{{{word}}}" for word in self.line.placeholders() if word not in PLACEHOLDERS]
        if not strays:
            return None
        known = ", ".join(f"{{{word}}}" for word in PLACEHOLDERS)
        return f"{name} gets {' and '.join(strays)} as it is: the placeholders are {known}"
