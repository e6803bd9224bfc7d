"""Keeping what a process prints, in bounded memory, with the parts that tell how it failed."""

import re
from collections import deque
from collections.abc import Callable
from typing import Literal, NamedTuple

Stream = Literal["stdout", "stderr"]
Listener = Callable[[Stream, bytes], None]
"""A function that gets each chunk of a process's output, with the name of the chunk's stream."""

_COLOUR = re.compile(rb"\x1b(?:\[[0-9;?]*[A-Za-z]|\(B)")
_TAIL_BYTES = 2**15  # a sanitizer's report is long
_BYTES_AT_EACH_END = 4 * 10**6
_REPORT_BYTES = 2**14
_LONGEST_LINE = 1000
_SANITIZER_KEYWORDS = (b"runtime error: ", b"Sanitizer: ")
# UBSan's report starts with a place in the source. Any other starts with the sanitizer's name.
_REPORT_START = re.compile(
    rb"(?m)^(?![ \t]*c\s)(?:.{1,500}:\d+|<unknown>|\S*\(\S+\+0x\w+\)): runtime error: "
    rb"|^(?![ \t]*c\s)(?:.{0,500}==\d+== ?)?(?:ERROR|WARNING): \w+Sanitizer: "
)


def ignore(stream: Stream, chunk: bytes) -> None:
    """Discard a chunk of output. This is the `Listener` for output that nobody follows."""


def strip_colour(text: bytes) -> bytes:
    """Return the text without colour codes, and with every kind of line end as a newline."""
    return _COLOUR.sub(b"", text).replace(b"\r\n", b"\n").replace(b"\r", b"\n")


class Tail:
    """The last `size` bytes that a process has printed."""

    def __init__(self, size: int = _TAIL_BYTES) -> None:
        self._size = size
        self._bytes = bytearray()

    def add(self, chunk: bytes) -> None:
        """Append a chunk of output, and drop the oldest bytes beyond the size."""
        self._bytes += chunk[-self._size :]
        del self._bytes[: -self._size]

    def __bytes__(self) -> bytes:
        return bytes(self._bytes)

    def __str__(self) -> str:
        return self._bytes.decode(errors="replace")


class OutputLog:
    """All that a process has printed, or only the start and the end of a very long output."""

    def __init__(self) -> None:
        self._start = bytearray()
        self._end: deque[bytes] = deque()
        self._end_size = 0
        self._dropped_size = 0

    def add(self, chunk: bytes) -> None:
        """Append a chunk of output, and drop chunks from the middle if the log is too long."""
        room = _BYTES_AT_EACH_END - len(self._start)
        self._start += chunk[:room]
        rest = chunk[room:]
        if rest:
            self._end.append(rest)
            self._end_size += len(rest)
        while self._end_size > _BYTES_AT_EACH_END:
            size = len(self._end.popleft())
            self._dropped_size += size
            self._end_size -= size

    def __str__(self) -> str:
        start = bytes(self._start)
        end = b"".join(self._end)
        if self._dropped_size:
            gap = f"\n[about {self._dropped_size:,} bytes are left out]\n".encode()
            # The two cut lines are dropped, since part of a number would read as another number.
            start = start.rpartition(b"\n")[0] + gap
            end = end.partition(b"\n")[2] or end
        return (start + end).decode(errors="replace")


class Printout(NamedTuple):
    """The parts of a process's output that tell how it failed."""

    tail: str = ""
    """The end of stdout and stderr, interleaved in the order they were read."""
    errors: str = ""
    """The end of stderr alone."""
    sanitizer_report: str = ""
    """The first report of a sanitizer, however much was printed after the report."""


class PrintoutKeeper:
    """A collector that builds a `Printout` from a process's output, chunk by chunk."""

    def __init__(self) -> None:
        self._tail = Tail()
        self._errors = Tail()
        self._watches = {"stdout": _SanitizerWatch(), "stderr": _SanitizerWatch()}

    def add(self, stream: Stream, chunk: bytes) -> None:
        """Take in the next chunk of stdout or stderr."""
        self._tail.add(chunk)
        self._watches[stream].add(chunk)
        if stream == "stderr":
            self._errors.add(chunk)

    @property
    def sanitizer_report(self) -> bytes:
        """The first report of a sanitizer, as far as it has been printed, or else empty bytes."""
        return self._watches["stderr"].report or self._watches["stdout"].report

    def printout(self) -> Printout:
        """Return what has been kept of the output so far, as text."""
        report = strip_colour(self.sanitizer_report).decode(errors="replace")
        return Printout(str(self._tail), str(self._errors), report)


class _SanitizerWatch:
    """A search of one stream for a sanitizer's report. DIMACS comment lines are passed over."""

    def __init__(self) -> None:
        self._unfinished_line = b""
        self.report = b""

    def add(self, chunk: bytes) -> None:
        if self.report:
            self.report += chunk[: _REPORT_BYTES - len(self.report)]
            return
        text = self._unfinished_line + chunk
        last_line_start = max(text.rfind(b"\n"), text.rfind(b"\r")) + 1
        self._unfinished_line = text[last_line_start : last_line_start + _LONGEST_LINE]
        # The solver is still being timed, and this test is far quicker than the regex.
        if not any(keyword in text for keyword in _SANITIZER_KEYWORDS):
            return
        text = strip_colour(text)
        match = _REPORT_START.search(text)
        if match:
            self.report = text[match.start() : match.start() + _REPORT_BYTES]
