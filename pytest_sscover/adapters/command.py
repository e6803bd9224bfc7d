"""The adapter of a program that answers as in the SAT Competition, or in a form of its own."""

import math
import os
import re
import shlex
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import Self, get_args

from ..host.pool import HostPool
from ..process.binaries import is_elf, is_stripped_and_static
from ..process.command_line import CommandLine
from ..process.environment import Environment
from ..process.instructions import InstructionCounter, Tool
from ..process.output import Listener, Stream
from ..process.program import Run, run_program
from ..process.redirect import Redirect
from ..process.stops import out_of_time
from ..utils.bundled import solver
from ..utils.errors import UserError
from ..utils.text import relative_path
from .base import Adapter, Answer, Identity, Task
from .catalogue import PROGRAMS, version_of
from .own_form import AnswerPatterns, OwnFormReader
from .transcript import HeldOutput, ResultFile, Transcript
from .verdicts import answer_of_run

PLACEHOLDERS = ("cnf", "result", "proof", "seed", "timeout", "dir", "options")
"""The names that are filled in where a command has them in braces, as in `{cnf}`."""
OWN_FOLDER = "{dir}"
"""The value of `folder` for a command that is to run in a new, empty folder each time."""

_SECONDS_FOR_HELP = 10
_OPTION_NUMBER_OR_PLACEHOLDER = re.compile(r"-[-\w.,:+={}]*|\+?[0-9.][-+0-9.e]*|\{\w+\}")
_NO_SYMBOLS = (
    "it is static and stripped, so Valgrind cannot follow what it starts; keep its symbols"
)
# Each command's counted run on a trivial formula. It is made once, and taken off every count.
_START_UPS: dict[tuple["Command", Tool], Answer] = {}


@dataclass(frozen=True)
class Command(Adapter):
    """The adapter of a program that is started afresh for each formula."""

    line: CommandLine
    known_by_name: bool = False
    """Whether the command line is our own for a well-known solver, and not the user's."""
    in_own_folder: bool = False
    """Whether the program runs in a new, empty folder. Its paths still start at `line.folder`."""
    proof_file: str | None = None
    """The fixed name, if any, of the proof that the program writes in its temporary folder."""
    patterns: AnswerPatterns | None = None
    """The regexes that read the program's answer, if the answer has a format of its own."""

    def run(self, task: Task) -> Answer:
        return self._quietened()._count(task) if task.counting else self._run(task, None)

    def _quietened(self) -> Self:
        """Return a program known by name without its statistics, as printing times is unsteady."""
        if not self.known_by_name:
            return self
        name, *arguments = self.line.words
        words = name, *PROGRAMS[name].quietened(arguments)
        return replace(self, line=replace(self.line, words=words))

    def _count(self, task: Task) -> Answer:
        """Count the machine instructions of the program's run, less those on a trivial formula.

        Valgrind's tools are tried in turn, the quicker first, until one gives a whole count.
        """
        answer = Answer()
        for tool in get_args(Tool):
            if tool == "callgrind" and is_stripped_and_static(self.line.program, self.line.folder):
                return replace(answer, uncountable=_NO_SYMBOLS)
            if (self, tool) not in _START_UPS:
                trivial = replace(task, formula=task.formula.trivial(), seed=0)
                _START_UPS[self, tool] = self._run_under(tool, trivial)
            answer = start_up = _START_UPS[self, tool]
            if start_up.instructions is not None:
                answer = self._run_under(tool, replace(task))  # a copy has a new, empty folder
                if answer.instructions is not None:
                    instructions = answer.instructions - start_up.instructions
                    return replace(answer, instructions=instructions)
            if any(stop.is_limit for stop in answer.stops):
                break
        return answer

    def _run_under(self, tool: Tool, task: Task) -> Answer:
        counter = InstructionCounter(task.folder / "counts", tool)
        answer = self._run(task, counter)
        stops = [counter.explained(stop) for stop in answer.stops]
        return replace(answer, stops=stops, instructions=counter.take())

    def _run(self, task: Task, counter: InstructionCounter | None) -> Answer:
        """Run the program once, and read its answer from its output and its result file."""
        variables = task.formula.formula.variables
        transcript = Transcript(variables)
        result_file = ResultFile(variables)
        result_path = task.folder / "result.txt"
        own_form = OwnFormReader(self.patterns, variables) if self.patterns else None
        with HeldOutput(transcript) as add_to_transcript:

            def listen(stream: Stream, chunk: bytes) -> None:
                if stream == "stdout":
                    add_to_transcript(chunk)
                if own_form:
                    own_form.add(stream, chunk)

            run = self._launch(task, result_path, listen, counter)
        if self.line.mentions("result"):
            result_file.read(result_path)
        cut_short = not isinstance(run.ending, int)
        transcript.finish(cut_short=cut_short)
        result_file.finish(cut_short=cut_short)

        by_patterns = own_form.reading(result_path, cut_short=cut_short) if own_form else None
        answer = answer_of_run(run, transcript, result_file, by_patterns)
        answer.warning = self._warning_of_unknown_placeholders(task.name)
        return answer

    def _launch(
        self,
        task: Task,
        result_path: Path,
        listener: Listener,
        counter: InstructionCounter | None,
    ) -> Run:
        """Write the formula to a file, run the solver, and leave any proof at `task.proof`."""
        cnf = task.folder / "formula.cnf"
        own_folder = task.folder / "dir"
        try:
            task.formula.write(cnf, original=task.original)
        except solver.DimacsError as error:  # the file has changed since it was read
            raise UserError(f"the formula could not be written out: {error}") from None
        if self.has_own_folder:
            own_folder.mkdir()
        line = (
            self.line.with_paths(str, exclude=self.proof_file) if self.in_own_folder else self.line
        )
        files = {"cnf": cnf, "result": result_path, "proof": task.proof, "dir": own_folder}
        numbers = {"seed": task.seed, "timeout": math.ceil(task.limits.seconds)}
        input_path = Path(os.devnull) if line.mentions("cnf") else cnf
        with input_path.open("rb") as standard_input:
            run = run_program(
                line.filled({**files, **numbers}),
                own_folder if self.in_own_folder else line.folder,
                listener,
                task.limits,
                environment=self.environment,
                standard_input=standard_input,
                log=task.log,
                counter=counter,
            )
        if self.proof_file:
            task.proof.symlink_to(own_folder / self.proof_file)
        # The program's own timeout and the harness's expire together, and either may come first.
        if line.mentions("timeout") and run.usage.seconds >= task.limits.wall_seconds:
            return run._replace(ending=out_of_time(task.limits.wall_seconds))
        return run

    def command(self) -> tuple[str, ...]:
        return self.line.words

    def identity(self, hosts: HostPool) -> Identity:
        program = self.line.program
        version = version_of(program, self.environment)
        return {"solver_version": version, "program": os.path.normpath(program)}

    def files(self, search_path: Sequence[str]) -> list[Path]:
        return [self.line.program, *self.line.named_files()]

    def manifest_keys(self, manifest_folder: Path) -> dict[str, object]:
        line = self.line
        if self.in_own_folder:  # the key `folder` is then taken, and cannot say where paths start
            line = line.with_paths(partial(relative_path, start=manifest_folder), self.proof_file)
        folder = os.path.relpath(line.folder, manifest_folder)
        return {"command": list(line.words), "folder": folder} | self.behaviour_keys()

    def behaviour_keys(self) -> dict[str, object]:
        keys: dict[str, object] = {}
        if self.in_own_folder:
            keys["folder"] = OWN_FOLDER
        if self.proof_file:
            keys["proof_file"] = self.proof_file
        if self.patterns and self.patterns.as_keys():
            keys["answer"] = self.patterns.as_keys()
        return keys

    def redirected(
        self, redirect: Redirect, environment: Environment, search_path: Sequence[str]
    ) -> Self:
        return replace(self, line=self.line.redirected(redirect))

    def help(self, option: str) -> str:
        # CaDiCaL and Kissat take --help only alone, but an interpreter still needs its script.
        words = list(takewhile(lambda word: "{" not in word, self.line.words[1:]))
        while words and _OPTION_NUMBER_OR_PLACEHOLDER.fullmatch(words[-1]):
            words.pop()
        return self.printed_for([*words, option])

    def printed_for(self, arguments: Sequence[str]) -> str:
        """Return all that the program prints for these arguments alone, or raise `UserError`."""
        try:
            run = subprocess.run(
                [self.line.program, *arguments],
                cwd=self.line.folder,
                env=self.environment.applied_to(os.environ),
                input=b"",
                capture_output=True,
                timeout=_SECONDS_FOR_HELP,
                check=False,
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            raise UserError(
                f"{shlex.join([self.line.words[0], *arguments])} failed: {error}"
            ) from None
        return (run.stdout + run.stderr).decode(errors="replace")

    def with_arguments(self, arguments: Sequence[str]) -> Self:
        line = self.line
        if self.known_by_name:
            name, *defaults = line.words
            kept = PROGRAMS[name].without_overridden(defaults, arguments)
            line = replace(line, words=(name, *kept))
        return replace(self, line=line.with_arguments(arguments))

    @property
    def folder(self) -> Path:
        return self.line.folder

    @property
    def self_contained(self) -> bool:
        """Whether the program is known by name, or is compiled and given no other code to run."""
        return self.known_by_name or (not self.may_run_other_code and is_elf(self.line.program))

    @property
    def is_well_known(self) -> bool:
        return self.line.words[0] in PROGRAMS

    @property
    def may_run_other_code(self) -> bool:
        if self.known_by_name:
            return False
        arguments = self.line.words[1:]
        all_are_options = all(map(_OPTION_NUMBER_OR_PLACEHOLDER.fullmatch, arguments))
        return not all_are_options or any(self.line.named_paths())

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
        """Whether the program gets a new, empty folder: to run in, or as the argument `{dir}`."""
        return self.in_own_folder or self.line.mentions("dir")

    def _warning_of_unknown_placeholders(self, name: str) -> str | None:
        unknown = [f"{{{word}}}" for word in self.line.placeholders() if word not in PLACEHOLDERS]
        if not unknown:
            return None
        known = ", ".join(f"{{{word}}}" for word in PLACEHOLDERS)
        return f"{name} gets {' and '.join(unknown)} as it is: the placeholders are {known}"
