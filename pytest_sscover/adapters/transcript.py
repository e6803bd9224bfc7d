"""Parsing a solver's stdout and `{result}` file for statuses, a model and a count of operations.

The usual form is that of the SAT Competition: an `s` line with the status, and `v` lines with the
model. The *bare* form is MiniSat's: a word such as `SAT`, and lines of literals with no `v`.
"""

import re
from array import array
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from tempfile import SpooledTemporaryFile

from ..process.output import strip_colour

# The first group says what kind of line it is, and the second is the rest of the line.
_LINE = re.compile(
    rb"\n[ \t]*("
    # A status, or a line of the model.
    rb"s(?=[ \t])|v(?=[ \t])"
    # A count of operations, which "operations per second" is not.
    rb"|c[ \t]+operations(?![^\s:=]|[ \t]+(?:per\b|/))[ \t]*[:=]?"
    # A bare status, alone or before literals that end with 0.
    rb"|(?:UN)?SAT(?:ISFIABLE)?(?=[ \t]*\n|[-+0-9 \t]*[ \t]0[ \t]*\n)"
    # Bare numbers, for which the first group is empty.
    rb"|(?=[-+0-9][-+0-9 \t]*\n)"
    # The words with which CaDiCaL and MiniSat give up.
    rb"|(?:(?:c )?UNKNOWN|INDET(?:ERMINATE)?)(?=[ \t]*\n)"
    rb")([^\n]*)"
)
# MiniSat's result file has a bare word, and a bare line of literals.
_BARE_STATUS = re.compile(
    rb"^[ \t]*(SAT|UNSAT|INDET|UNKNOWN)(?:ISFIABLE|ERMINATE)?\b", re.MULTILINE
)
_BARE_LITERALS = re.compile(rb"^(?=[ \t]*[-+0-9])", re.MULTILINE)
_FULL_STATUS = {
    b"SAT": b"SATISFIABLE",
    b"UNSAT": b"UNSATISFIABLE",
    b"INDET": b"UNKNOWN",
    b"UNKNOWN": b"UNKNOWN",
}
_NUMBERS = re.compile(rb"(?:[-+]?[0-9]+(?:[ \t]+|$))++")
# As languages print a large number: 1234, 1,234, 1234.0 or 1.234e+03. Words may follow, unless they
# could be more of the number, as in "1 234", "5 million" or "3 x 10^9".
_COUNT = re.compile(
    r"\+?((?:[0-9]{1,3}(?:,[0-9]{3}){1,30}|[0-9]{1,90})(?:\.[0-9]{1,30})?(?:e\+?[0-9]{1,2})?)"
    r"(?:[,;.]?$|[,;.]?\s+(?!\s|[0-9]{3}(?!\S)|[*^×·]|[a-z](?![a-z])|thousand|[a-z]+illion)|\()",
    re.IGNORECASE,
)
# Splr follows its status with the formula's file, as in "UNKNOWN (TimeOut): f.cnf".
_STATUS_WITH_A_FILE = re.compile(r"((?:UN)?SATISFIABLE|UNKNOWN)(?: \(.*\))?: .*[./]\w")
_MOST_STATUSES = 4
_LONGEST_QUOTE = 40
_ENDING_BYTES = 40
_BLOCK_BYTES = 2**20
_MOST_HELD_BYTES = 2**29
# These bound the memory that a flood of output can take, and leave room for any real model.
_SPARE_LITERALS = 2**20
_SPARE_LINE_BYTES = 2**20
_LINE_BYTES_PER_VARIABLE = 16


class ModelLines:
    """The first model in the lines of literals that a solver printed.

    As a bool, it is true once it has literals, or has met a line that is malformed.
    """

    def __init__(self, variables: int) -> None:
        self._variables = variables
        self._assigned: set[int] = set()
        self.literals: array[int] | None = None
        """The model's literals so far, or None before its first line."""
        self.is_terminated = False
        """Whether a 0 has followed the literals, so that the model was not cut short."""
        self.is_closed = False
        """Whether further lines of literals are ignored, as after the first model."""
        self.flaw: str | None = None
        """Why the lines are not a model, if they hold something other than literals."""

    def __bool__(self) -> bool:
        return self.literals is not None or self.flaw is not None

    def read(self, text: bytes) -> None:
        """Add one line of literals to the model. `text` is the line without its `v`."""
        if self.is_closed:
            return
        try:
            literals = array("q", map(int, text.split()))
        except (ValueError, OverflowError):
            self.is_closed = True
            if not self.is_terminated:
                line = text.decode(errors="replace").strip()[:_LONGEST_QUOTE]
                self.flaw = f"the line 'v {line}' holds something that is not a literal"
            return
        while literals and not self.is_closed:
            end = literals.index(0) if 0 in literals else len(literals)
            self._extend(literals[:end], before_zero=end < len(literals))
            literals = literals[end + 1 :]

    def _extend(self, literals: "array[int]", *, before_zero: bool) -> None:
        """Append literals, none of them 0, to the model, unless they start a second model.

        Some solvers end every line with 0, so a second model starts only where a variable recurs.
        """
        if self.literals is None:
            self.literals = array("q")
        if self.is_terminated:
            self._assigned = self._assigned or set(map(abs, self.literals))
            if not self._assigned.isdisjoint(map(abs, literals)):
                self.is_closed = True
                return
            self._assigned.update(map(abs, literals))
        self.literals += literals
        self.is_terminated |= before_zero
        self.is_closed = len(self.literals) > _SPARE_LITERALS + 2 * self._variables


class Transcript:
    """A parser of a solver's output, which keeps its statuses, model and count of operations.

    Its memory is bounded by the formula's number of variables, however long the output is.
    """

    def __init__(self, variables: int) -> None:
        self._longest_line = _SPARE_LINE_BYTES + _LINE_BYTES_PER_VARIABLE * variables
        self._unfinished_line = bytearray()
        self.statuses: dict[str, None] = {}
        """The texts of the first few different `s` lines, as an ordered set."""
        self.bare_statuses: dict[str, None] = {}
        """The statuses given by bare words such as `SAT`, which count if there is no `s` line."""
        self.gave_up = False
        """Whether a line outside the `s` lines says `UNKNOWN` or `INDETERMINATE`."""
        self.model = ModelLines(variables)
        """The model in the `v` lines."""
        self.bare_model = ModelLines(variables)
        """The model in the lines of bare literals that follow a bare `SAT`."""
        self.operations: int | None = None
        """The number in the last valid `c operations` line."""
        self.bad_count: str | None = None
        """The text after the first `c operations` that is not followed by a valid number."""

    def feed(self, chunk: bytes) -> None:
        """Parse the lines that a chunk of output completes, and keep the rest for the next."""
        end = max(chunk.rfind(b"\n"), chunk.rfind(b"\r")) + 1
        if end:
            self._read_lines(bytes(self._unfinished_line) + chunk[:end])
            self._unfinished_line.clear()
        if len(self._unfinished_line) < self._longest_line:
            self._unfinished_line += chunk[end:]

    def finish(self, *, cut_short: bool = False) -> None:
        """Parse a last line that has no newline.

        A solver that was `cut_short` may have been in the middle of a word, so its last line
        counts only if that line ends a model or a status.
        """
        ending = self._normalised(bytes(self._unfinished_line[-_ENDING_BYTES:]))
        if not cut_short or ending.rstrip().endswith((b" 0", b"SATISFIABLE", b"UNSAT")):
            self.feed(b"\n")

    def _read_lines(self, text: bytes) -> None:
        for kind, content in _LINE.findall(b"\n" + self._normalised(text)):
            if kind == b"v":
                self.model.read(content)
            elif not kind:
                self._read_bare_numbers(content.strip())
            elif kind.endswith((b"SAT", b"SATISFIABLE")):
                self._read_bare_status(kind, content.strip())
            elif kind == b"s":
                self._read_status(content.decode(errors="replace").strip())
            elif b"operations" in kind:
                self._read_count(content.decode(errors="replace").strip())
            else:
                self.gave_up = True

    def _normalised(self, text: bytes) -> bytes:
        """Return the text in the form that is parsed: with plain newlines and no colour codes."""
        return strip_colour(text)

    def _read_status(self, status: str) -> None:
        if self.model and self.statuses:  # a second answer begins
            self.model.is_closed = True
        with_a_file = _STATUS_WITH_A_FILE.match(status)
        if with_a_file:
            status = with_a_file[1]
        if len(self.statuses) < _MOST_STATUSES:
            self.statuses[status[:_LONGEST_QUOTE]] = None

    def _read_bare_status(self, word: bytes, numbers: bytes) -> None:
        if self.bare_model:  # a second answer begins
            self.bare_model.is_closed = True
        status = _FULL_STATUS[word.removesuffix(b"ISFIABLE")]
        self.bare_statuses[status.decode()] = None
        self._read_bare_numbers(numbers)

    def _read_bare_numbers(self, line: bytes) -> None:
        # Once a 0 has ended the model, a line with no 0 is some other figure.
        is_figure = self.bare_model.is_terminated and not line.endswith((b" 0", b"\t0"))
        if "SATISFIABLE" in self.bare_statuses and not is_figure and _NUMBERS.fullmatch(line):
            self.bare_model.read(line)

    def _read_count(self, text: str) -> None:
        count = _COUNT.match(text)
        if count:
            number = count[1].replace(",", "")
            self.operations = int(Decimal(number))
        elif self.bad_count is None:
            self.bad_count = text[:_LONGEST_QUOTE]


class ResultFile(Transcript):
    """A parser of a solver's result file, where lines may lack their `s` or `v`, as in MiniSat."""

    has_content = False
    """Whether the file holds anything but white space."""

    def read(self, path: Path) -> None:
        """Parse the file, if the solver has written one. Call `finish` afterwards."""
        if path.is_file():
            with path.open("rb") as file:
                while block := file.read(_BLOCK_BYTES):
                    self.has_content |= bool(block.strip())
                    self.feed(block)

    def _normalised(self, text: bytes) -> bytes:
        text = _BARE_STATUS.sub(_as_status_line, super()._normalised(text))
        return _BARE_LITERALS.sub(b"v ", text)


def _as_status_line(bare_status: re.Match[bytes]) -> bytes:
    return b"s %s\n" % _FULL_STATUS[bare_status[1]]


class HeldOutput:
    """A buffer for a solver's stdout, since parsing during the run would slow the solver down.

    As a context manager it gives the function that takes each chunk, and on exit passes all the
    output to the parser.
    """

    def __init__(self, transcript: Transcript) -> None:
        self._transcript = transcript
        self._held = SpooledTemporaryFile(_BLOCK_BYTES)  # noqa: SIM115 - closed on exit

    def __enter__(self) -> Callable[[bytes], None]:
        return self._add

    def __exit__(self, *_: object) -> None:
        with self._held:
            self._flush()

    def _add(self, chunk: bytes) -> None:
        if self._held.tell() > _MOST_HELD_BYTES:  # a flood must not fill the disk
            self._flush()
        self._held.write(chunk)

    def _flush(self) -> None:
        self._held.seek(0)
        while block := self._held.read(_BLOCK_BYTES):
            self._transcript.feed(block)
        self._held.seek(0)
        self._held.truncate()
