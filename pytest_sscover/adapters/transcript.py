"""Reading what a command prints, and what it writes to `{result}`."""

import re
from array import array
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from tempfile import SpooledTemporaryFile

from ..process.output import plain

# The last words are ways to give up, as CaDiCaL and MiniSat do.
# "Operations per second" is no count.
_LINE = re.compile(
    rb"\n[ \t]*(s(?=[ \t])|v(?=[ \t])|c[ \t]+operations(?![^\s:=]|[ \t]+(?:per\b|/))[ \t]*[:=]?"
    rb"|(?:UN)?SAT(?:ISFIABLE)?(?=[ \t]*\n|[-+0-9 \t]*[ \t]0[ \t]*\n)"
    rb"|(?=[-+0-9][-+0-9 \t]*\n)"
    rb"|(?:(?:c )?UNKNOWN|INDET(?:ERMINATE)?)(?=[ \t]*\n))([^\n]*)"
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
_MOST_STATUSES = 4
_BLOCK, _MOST_HELD = 2**20, 2**29


class ModelLines:
    """The first model in some lines of literals."""

    def __init__(self, variables: int) -> None:
        self._variables = variables
        self._assigned: set[int] = set()
        self.literals: array[int] | None = None
        self.is_whole = self.is_over = False
        self.flaw: str | None = None

    def __bool__(self) -> bool:
        return self.literals is not None or self.flaw is not None

    def read(self, text: bytes) -> None:
        if self.is_over:
            return
        try:
            literals = array("q", map(int, text.split()))
        except (ValueError, OverflowError):
            self.is_over = True
            if not self.is_whole:
                line = text.decode(errors="replace").strip()[:40]
                self.flaw = f"the line 'v {line}' holds something that is not a literal"
            return
        while literals and not self.is_over:
            end = literals.index(0) if 0 in literals else len(literals)
            self._extend(literals[:end], ends=end < len(literals))
            literals = literals[end + 1 :]

    def _extend(self, literals: "array[int]", *, ends: bool) -> None:
        """Some solvers end every line with 0. So a second model starts where a variable recurs."""
        if self.literals is None:
            self.literals = array("q")
        if self.is_whole:
            self._assigned = self._assigned or set(map(abs, self.literals))
            if not self._assigned.isdisjoint(map(abs, literals)):
                self.is_over = True
                return
            self._assigned.update(map(abs, literals))
        self.literals += literals
        self.is_whole |= ends
        self.is_over = len(self.literals) > 2**20 + 2 * self._variables


class Transcript:
    """The statuses, model and count in a stream of output. Its memory follows the formula."""

    def __init__(self, variables: int) -> None:
        self._longest_line = 2**20 + 16 * variables
        self._unread = bytearray()
        self.statuses: dict[str, None] = {}
        """Those of its `s` lines."""
        self.bare_statuses: dict[str, None] = {}
        """Words such as `SAT` on a line of their own, which count where there is no `s` line."""
        self.gave_up = False
        self.model, self.bare_model = ModelLines(variables), ModelLines(variables)
        self.operations: int | None = None
        self.bad_count: str | None = None

    def feed(self, chunk: bytes) -> None:
        end = max(chunk.rfind(b"\n"), chunk.rfind(b"\r")) + 1
        if end:
            self._read_lines(bytes(self._unread) + chunk[:end])
            self._unread.clear()
        if len(self._unread) < self._longest_line:
            self._unread += chunk[end:]

    def finish(self, *, cut_short: bool = False) -> None:
        """A solver that was stopped may have been in the middle of a word."""
        last = self._plain(bytes(self._unread[-40:]))
        if not cut_short or last.rstrip().endswith((b" 0", b"SATISFIABLE", b"UNSAT")):
            self.feed(b"\n")

    def _read_lines(self, text: bytes) -> None:
        for kind, content in _LINE.findall(b"\n" + self._plain(text)):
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

    def _plain(self, text: bytes) -> bytes:
        return plain(text)

    def _read_status(self, status: str) -> None:
        self.model.is_over |= bool(self.model and self.statuses)  # a second answer begins
        if len(self.statuses) < _MOST_STATUSES:
            self.statuses[status[:40]] = None

    def _read_bare_status(self, word: bytes, numbers: bytes) -> None:
        self.bare_model.is_over |= bool(self.bare_model)
        self.bare_statuses[_FULL_STATUS[word.removesuffix(b"ISFIABLE")].decode()] = None
        self._read_bare_numbers(numbers)

    def _read_bare_numbers(self, line: bytes) -> None:
        """Once a 0 has ended the model, a line with no 0 is some other figure."""
        is_figure = self.bare_model.is_whole and not line.endswith((b" 0", b"\t0"))
        if "SATISFIABLE" in self.bare_statuses and not is_figure and _NUMBERS.fullmatch(line):
            self.bare_model.read(line)

    def _read_count(self, text: str) -> None:
        if count := _COUNT.match(text):
            self.operations = int(Decimal(count[1].replace(",", "")))
        elif self.bad_count is None:
            self.bad_count = text[:40]


class ResultFile(Transcript):
    """What a command wrote to `{result}`, where MiniSat puts a bare word and bare literals."""

    has_content = False

    def read(self, path: Path) -> None:
        if path.is_file():
            with path.open("rb") as file:
                while block := file.read(_BLOCK):
                    self.has_content |= bool(block.strip())
                    self.feed(block)

    def _plain(self, text: bytes) -> bytes:
        text = _BARE_STATUS.sub(
            lambda bare: b"s %s\n" % _FULL_STATUS[bare[1]], super()._plain(text)
        )
        return _BARE_LITERALS.sub(b"v ", text)


class HeldOutput:
    """A store for a command's output until it ends. Reading it sooner would hold it up."""

    def __init__(self, transcript: Transcript) -> None:
        self._transcript = transcript
        self._held = SpooledTemporaryFile(_BLOCK)  # noqa: SIM115 - closed on exit

    def __enter__(self) -> Callable[[bytes], None]:
        return self._add

    def __exit__(self, *_: object) -> None:
        with self._held:
            self._pass_on()

    def _add(self, chunk: bytes) -> None:
        if self._held.tell() > _MOST_HELD:  # a flood must not fill the disk
            self._pass_on()
        self._held.write(chunk)

    def _pass_on(self) -> None:
        self._held.seek(0)
        while block := self._held.read(_BLOCK):
            self._transcript.feed(block)
        self._held.seek(0)
        self._held.truncate()
