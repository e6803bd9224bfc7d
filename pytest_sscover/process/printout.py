"""What is kept of a process's two streams, to tell how it failed."""

import re
from collections.abc import Callable
from typing import Literal, NamedTuple

from .output import Tail, plain

Stream = Literal["stdout", "stderr"]
Listener = Callable[[Stream, bytes], None]

_REPORT_BYTES, _LONGEST_LINE = 2**14, 1000
_SANITIZERS_WORDS = b"runtime error: ", b"Sanitizer: "
# UBSan starts with a place in the source. The others start with their name.
_REPORT = re.compile(
    rb"(?m)^(?![ \t]*c\s)(?:.{1,500}:\d+|<unknown>|\S*\(\S+\+0x\w+\)): runtime error: "
    rb"|^(?![ \t]*c\s)(?:.{0,500}==\d+== ?)?(?:ERROR|WARNING): \w+Sanitizer: "
)


class Printout(NamedTuple):
    """The parts of a process's output that tell how it failed."""

    tail: str = ""
    """The end of both streams, in the order that they came."""
    errors: str = ""
    """The end of standard error alone."""
    sanitizer_report: str = ""
    """The first report of a sanitizer, however much was printed after it."""


class PrintoutKeeper:
    """The maker of a `Printout`, from the output as it comes."""

    def __init__(self) -> None:
        self._tail, self._errors = Tail(), Tail()
        self._watches = {"stdout": _SanitizerWatch(), "stderr": _SanitizerWatch()}

    def add(self, stream: Stream, chunk: bytes) -> None:
        self._tail.add(chunk)
        self._watches[stream].add(chunk)
        if stream == "stderr":
            self._errors.add(chunk)

    @property
    def sanitizer_report(self) -> bytes:
        """As much of the first report as has come. It is empty if there is none."""
        return self._watches["stderr"].report or self._watches["stdout"].report

    def printout(self) -> Printout:
        report = plain(self.sanitizer_report).decode(errors="replace")
        return Printout(str(self._tail), str(self._errors), report)


class _SanitizerWatch:
    """The search of one stream for a sanitizer's report. A comment line starts none."""

    def __init__(self) -> None:
        self._unfinished_line = b""
        self.report = b""

    def add(self, chunk: bytes) -> None:
        if self.report:
            self.report += chunk[: _REPORT_BYTES - len(self.report)]
            return
        text = self._unfinished_line + chunk
        last_line = max(text.rfind(b"\n"), text.rfind(b"\r")) + 1
        self._unfinished_line = text[last_line : last_line + _LONGEST_LINE]
        # The solver is still on the clock, and this is far quicker than the pattern.
        if not any(words in text for words in _SANITIZERS_WORDS):
            return
        text = plain(text)
        if start := _REPORT.search(text):
            self.report = text[start.start() :][:_REPORT_BYTES]
