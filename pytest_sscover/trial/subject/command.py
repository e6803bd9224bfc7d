"""Running a command that answers as in the SAT Competition."""

import contextlib
import os
import re
import select
import signal
import subprocess
import time
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

from ...core.bundled import solver
from ...core.case import Command
from ...core.record import Verdict
from ..answers import Answer
from ..judge.models import flaw_in
from ..process.worker import describe_exit

_PLACEHOLDER = "{cnf}"
_MEANINGFUL = re.compile(rb"\n(s|v|c[ \t]+operations:?)[ \t]+([^\n]*)")
# As languages print a large number: 1234, 1,234, 1234.0 or 1.234e+03.
_COUNT = re.compile(
    r"([0-9]{1,90}|[0-9]{1,3}(,[0-9]{3}){1,30})(\.[0-9]{1,30})?([eE]\+?[0-9]{1,2})?"
)
_STATUS_LINES: dict[str, Verdict] = {"SATISFIABLE": "sat", "UNSATISFIABLE": "unsat"}
_EXIT_STATUSES: dict[int, Verdict] = {10: "sat", 20: "unsat"}


class Transcript:
    """Reads output as it comes, in memory that follows the formula and not the output."""

    def __init__(self, formula: solver.Formula) -> None:
        self._formula = formula
        self._longest_line = 2**20 + 16 * formula.variables
        self._unfinished = bytearray(b"\n")
        self._statuses: set[str] = set()
        self._model: set[int] = set()
        self._flaw: str | None = None
        self._operations: int | None = None

    def feed(self, chunk: bytes) -> None:
        finished, line_end, rest = chunk.rpartition(b"\n")
        if line_end:
            for kind, content in _MEANINGFUL.findall(self._unfinished + finished):
                self._read_line(bytes(kind), content.decode(errors="replace").strip())
            self._unfinished = bytearray(b"\n")
        if len(self._unfinished) < self._longest_line:
            self._unfinished += rest

    def _read_line(self, kind: bytes, content: str) -> None:
        if kind == b"s":
            if len(self._statuses) < 2:
                self._statuses.add(content[:40])
        elif kind != b"v":
            if _COUNT.fullmatch(content):
                self._operations = int(Decimal(content.replace(",", "")))
        elif not self._flaw and len(self._model) <= 2 * self._formula.variables + 1:
            try:
                self._model.update(map(int, content.split()))
            except ValueError:
                self._flaw = f"the line 'v {content[:40]}' holds something that is not a literal"

    def answer(self, exit_status: int, seconds: float) -> Answer:
        self.feed(b"\n")
        if cause := self._why_no_verdict(exit_status):
            return Answer(None, seconds, failure=cause)
        verdict = (
            _STATUS_LINES[self._statuses.pop()] if self._statuses else _EXIT_STATUSES[exit_status]
        )
        flaw = None
        if verdict == "sat":
            flaw = self._flaw or flaw_in(self._formula, self._model - {0})
            if flaw and not self._flaw and not self._model:
                flaw = "it printed no model; the 'v' lines are missing"
        return Answer(verdict, seconds, self._operations, flaw)

    def _why_no_verdict(self, exit_status: int) -> str | None:
        said = " and ".join(f"'s {status}'" for status in sorted(self._statuses))
        if exit_status not in (0, *_EXIT_STATUSES):
            return f"it {describe_exit(exit_status)}" + (f" after {said}" if said else "")
        if not self._statuses:
            return None if exit_status else "it exited with status 0 and no 's' line"
        if len(self._statuses) > 1 or not self._statuses <= _STATUS_LINES.keys():
            return f"it answered {said}, which is no verdict"
        if exit_status and _EXIT_STATUSES[exit_status] != _STATUS_LINES[min(self._statuses)]:
            return f"it answered {said} but exited with status {exit_status}"
        return None


def run_command(command: Command, formula: solver.Formula) -> Answer:
    """In a new folder each time, so that no run finds what another wrote beside the formula."""
    (scratch := Path(os.environ["SSCOVER_SCRATCH"])).mkdir(mode=0o700, exist_ok=True)
    with TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True) as folder:
        solver.write_dimacs(formula, path := Path(folder, "formula.cnf"))
        return _run(command, formula, path)


def _run(command: Command, formula: solver.Formula, path: Path) -> Answer:
    arguments = [argument.replace(_PLACEHOLDER, str(path)) for argument in command.arguments]
    wants_path = any(_PLACEHOLDER in argument for argument in command.arguments)
    transcript, started = Transcript(formula), time.perf_counter()
    try:
        with Path(os.devnull if wants_path else path).open("rb") as standard_input:
            process = subprocess.Popen(
                arguments,
                cwd=command.folder,
                stdin=standard_input,
                stdout=subprocess.PIPE,
                process_group=0,  # a script that ends with `kill 0` must not take us with it
            )
    except (OSError, ValueError) as error:
        return Answer(None, failure=f"it could not be started: {error}")
    with process:
        for chunk in _output(process):
            transcript.feed(chunk)
            os.write(1, chunk[-4096:])  # the owner keeps the end, even on a timeout
    seconds = time.perf_counter() - started
    _kill_group(process)
    return transcript.answer(process.returncode, seconds)


def _output(process: subprocess.Popen[bytes]) -> Iterator[bytes]:
    """Until the process ends, even if a child that it left holds the pipe open."""
    assert process.stdout
    descriptor, ended = process.stdout.fileno(), False
    while not ended:
        ended = process.poll() is not None  # then one more read empties the pipe
        if select.select([descriptor], [], [], 0 if ended else 0.02)[0]:
            if not (chunk := os.read(descriptor, 2**20)):
                return
            yield chunk


def _kill_group(process: subprocess.Popen[bytes]) -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, signal.SIGKILL)
