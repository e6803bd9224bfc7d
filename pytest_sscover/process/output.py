"""Keeping what a process prints, in bounded memory."""

from collections import deque

_TAIL_BYTES = 2**15  # a sanitizer's report is long
_BYTES_AT_EACH_END = 4 * 10**6


class Tail:
    """The end of what a process has printed."""

    def __init__(self) -> None:
        self._bytes = b""

    def add(self, chunk: bytes) -> None:
        self._bytes = (self._bytes + chunk[-_TAIL_BYTES:])[-_TAIL_BYTES:]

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
