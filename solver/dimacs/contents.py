"""Reading the bytes of a file that may be compressed. Archives and huge files are refused."""

import io
from collections import deque
from collections.abc import Iterator
from itertools import islice
from typing import IO, TYPE_CHECKING

from .errors import FormatError
from .packing import is_packed, unpack

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

MAX_BYTES = 64 * 2**30
# Real formulas pack 5 to 100 times. A file far beyond that is refused before it fills the memory.
MAX_PACKING_RATIO = 500
ANY_RATIO_BELOW_BYTES = 256 * 2**20

_TAR_HEADER = 512
_ARCHIVES = {b"PK\3\4": "zip", b"PK\5\6": "zip", b"PK\7\x08": "zip", b"7z\xbc\xaf": "7z"}


def contents(file: IO[bytes]) -> tuple[bytes, IO[bytes]]:
    """Return the file's first unpacked bytes, and a stream of all its unpacked bytes."""
    if file.seek(0, io.SEEK_END) > MAX_BYTES:
        raise FormatError(f"the file is larger than the limit of {MAX_BYTES // 2**30} GiB")
    file.seek(0)
    head = file.read(_TAR_HEADER)
    file.seek(0)
    if is_packed(head):
        unpacked = _Unpacked(_within_limits(file))
        head, file = unpacked.head(), io.BufferedReader(unpacked)
        if is_packed(head):
            raise FormatError("it is packed twice: unpack it once")
    if kind := _ARCHIVES.get(head[:4]) or (_is_tar(head) and "tar"):
        raise FormatError(f"this is a {kind} archive: unpack it, and use the files that it holds")
    return head, file


def _is_tar(head: bytes) -> bool:
    if b"\0" not in head:
        return False
    import tarfile  # slow to import

    try:
        tarfile.TarInfo.frombuf(head, "utf-8", "replace")
    except tarfile.HeaderError:
        return False
    return True


def _within_limits(packed: IO[bytes]) -> Iterator[bytes]:
    size = 0
    for chunk in unpack(packed):
        size += len(chunk)
        if size > MAX_BYTES:
            raise FormatError(f"it unpacks to more than the limit of {MAX_BYTES // 2**30} GiB")
        if size > max(ANY_RATIO_BELOW_BYTES, MAX_PACKING_RATIO * packed.tell()):
            raise FormatError(
                f"it unpacks to over {ANY_RATIO_BELOW_BYTES // 2**20} MiB at more than the limit "
                f"of {MAX_PACKING_RATIO} times its packed size: if that is right, unpack it first"
            )
        yield chunk


class _Unpacked(io.RawIOBase):
    """A readable stream over the chunks that a decompressor yields.

    The stream starts by reading ahead, so that damage is called damage and a decompression bomb is
    refused, before the parser has met any text.
    """

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._ahead: deque[memoryview] = deque()
        size = 0
        while size <= ANY_RATIO_BELOW_BYTES and (chunk := next(chunks, b"")):
            self._ahead.append(memoryview(chunk))
            size += len(chunk)

    def head(self) -> bytes:
        first = islice(self._ahead, _TAR_HEADER)
        return b"".join(chunk[:_TAR_HEADER] for chunk in first)[:_TAR_HEADER]

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        chunk = self._ahead.popleft() if self._ahead else memoryview(next(self._chunks, b""))
        target = memoryview(buffer)
        count = min(len(chunk), len(target))
        target[:count] = chunk[:count]
        if count < len(chunk):
            self._ahead.appendleft(chunk[count:])
        return count
