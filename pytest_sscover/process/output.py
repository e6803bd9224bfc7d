"""Keeping what a process prints, in bounded memory."""

import re
from collections import deque

_COLOUR = re.compile(rb"\x1b(?:\[[0-9;?]*[A-Za-z]|\(B)")
_TAIL_BYTES = 2**15  # a sanitizer's report is long
_BYTES_AT_EACH_END = 4 * 10**6


def plain(text: bytes) -> bytes:
    """The text with no colour codes, and with a newline at the end of each line."""
    return _COLOUR.sub(b"", text).replace(b"\r\n", b"\n").replace(b"\r", b"\n")


class Tail:
    """The end of what a process has printed."""

    def __init__(self, size: int = _TAIL_BYTES) -> None:
        self._size = size
        self._bytes = bytearray()

    def add(self, chunk: bytes) -> None:
        self._bytes += chunk[-self._size :]
        del self._bytes[: -self._size]

    def __bytes__(self) -> bytes:
        return bytes(self._bytes)

    def __str__(self) -> str:
        return self._bytes.decode(errors="replace")


class OutputLog:
    """All that a process has printed, or the start and the end of it if that is too much."""

    def __init__(self) -> None:
        self._start = bytearray()
        self._end: deque[bytes] = deque()
        self._end_size = self._dropped = 0

    def add(self, chunk: bytes) -> None:
        room = _BYTES_AT_EACH_END - len(self._start)
        self._start += chunk[:room]
        if rest := chunk[room:]:
            self._end.append(rest)
            self._end_size += len(rest)
        while self._end_size > _BYTES_AT_EACH_END:
            self._dropped += (size := len(self._end.popleft()))
            self._end_size -= size

    def __str__(self) -> str:
        start, end = bytes(self._start), b"".join(self._end)
        if self._dropped:  # a line that is cut might read as another figure
            gap = f"\n[about {self._dropped:,} bytes are left out]\n".encode()
            start, end = start.rpartition(b"\n")[0] + gap, end.partition(b"\n")[2] or end
        return (start + end).decode(errors="replace")
