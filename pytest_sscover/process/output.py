"""Keeping what a process prints, in bounded memory."""

import re
from collections import deque

_COLOUR = re.compile(rb"\x1b(?:\[[0-9;?]*[A-Za-z]|\(B)")
_TAIL_BYTES = 2**15  # a sanitizer's report is long
_BYTES_AT_EACH_END = 4 * 10**6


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
