"""From bytes, however they are packed and encoded, to blocks of whole lines of text."""

import codecs
import io
import os
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import IO, cast

from .errors import FormatError

MAX_BYTES = 64 * 2**30
# Real formulas pack 5 to 100 times. A file far beyond that is refused before it fills the memory.
MAX_PACKING_RATIO = 500
ANY_RATIO_BELOW_BYTES = 256 * 2**20

_BLOCK = 2**18
_OTHER_ARCHIVES = {b"PK\x03\x04": "zip", b"\x28\xb5\x2f\xfd": "zstd", b"7z\xbc\xaf": "7z"}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Which of the first four bytes are zero, when wide text with no mark starts in ASCII.
_ZERO_PATTERNS = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
_UNICODE_LINE_ENDS = "\x85\u2028\u2029"


def text_blocks(file: IO[bytes]) -> Generator[str, None, None]:
    """Each block ends at the end of a line, and every line end is a line feed."""
    stream = _unpacked(file)
    encoding = _encoding(_peek(stream))
    # Comments may be in any 8-bit encoding. Their bytes never have to mean anything.
    errors = "surrogateescape" if encoding == "utf-8-sig" else "replace"
    text = io.TextIOWrapper(stream, encoding, errors)
    try:
        while block := text.read(_BLOCK):
            if block.endswith("\0" * 64):  # such a line may have no end to read up to
                raise FormatError(
                    "it holds a run of zero bytes: it is binary, or was not fully written"
                )
            block += text.readline()
            yield _with_line_feeds(block)
    finally:
        text.detach()  # the file is the caller's to close


def unpacked_chunks(path: str | os.PathLike[str]) -> Iterator[bytes]:
    """A file's own bytes, unpacked but otherwise untouched."""
    with Path(path).open("rb") as file:
        stream = _unpacked(file)
        while chunk := stream.read(_BLOCK):
            yield chunk


def _with_line_feeds(block: str) -> str:
    """Among line feeds, a stray Unicode line end is more likely a part of some comment."""
    if block.isascii() or sum(map(block.count, _UNICODE_LINE_ENDS)) <= block.count("\n"):
        return block
    return block.translate(dict.fromkeys(map(ord, _UNICODE_LINE_ENDS), "\n"))


def _peek(stream: IO[bytes]) -> bytes:
    head = stream.read(6)
    stream.seek(0)
    return head


def _unpacked(file: IO[bytes]) -> IO[bytes]:
    import bz2
    import gzip
    import lzma
    import zlib

    if file.seek(0, io.SEEK_END) > MAX_BYTES:
        raise FormatError(f"the file is larger than the limit of {MAX_BYTES // 2**30} GiB")
    file.seek(0)
    head = _peek(file)
    if kind := _OTHER_ARCHIVES.get(head[:4]):
        raise FormatError(f"this is a {kind} archive: unpack it, or use gzip, xz or bzip2")
    if head.startswith(b"\x1f\x8b"):
        stream = cast("IO[bytes]", gzip.GzipFile(fileobj=file, mode="rb"))
    elif head.startswith((b"\xfd7zXZ", b"\x5d\0\0")):
        stream = lzma.LZMAFile(file)  # noqa: SIM115
    elif head.startswith(b"BZh"):
        stream = bz2.BZ2File(file)
    else:
        return file
    try:
        _check_unpacked_size(stream, file)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise FormatError(f"the compressed data is damaged or cut short ({error})") from None
    stream.seek(0)
    return stream


def _check_unpacked_size(stream: IO[bytes], packed: IO[bytes]) -> None:
    size = 0
    while block := stream.read(_BLOCK):
        size += len(block)
        if size > MAX_BYTES:
            raise FormatError(f"it unpacks to more than the limit of {MAX_BYTES // 2**30} GiB")
        if size > max(ANY_RATIO_BELOW_BYTES, MAX_PACKING_RATIO * packed.tell()):
            raise FormatError(
                f"it unpacks to over {ANY_RATIO_BELOW_BYTES // 2**20} MiB at more than the limit "
                f"of {MAX_PACKING_RATIO} times its packed size: if that is right, unpack it first"
            )


def _encoding(head: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    zeros = tuple(byte == 0 for byte in head[:4])
    return next((name for shape, name in _ZERO_PATTERNS.items() if shape == zeros), "utf-8-sig")
