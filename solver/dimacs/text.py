"""From bytes, however they are packed and encoded, to blocks of whole lines of text."""

import codecs
import io
import os
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import IO

from .contents import contents
from .errors import FormatError, errors_named

_BLOCK = 2**18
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
    """Yield the file's text in blocks of whole lines, with a line feed for every line end."""
    head, stream = contents(file)
    encoding = _encoding(head)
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
    """Yield a file's bytes, unpacked but otherwise untouched, or raise `DimacsError`."""
    with errors_named(str(path)), Path(path).open("rb") as file:
        _, stream = contents(file)
        while chunk := stream.read(_BLOCK):
            yield chunk


def _with_line_feeds(block: str) -> str:
    """Turn Unicode line ends into line feeds, if they outnumber the block's line feeds.

    Among many line feeds, a stray Unicode line end is more likely a part of some comment.
    """
    if block.isascii() or sum(map(block.count, _UNICODE_LINE_ENDS)) <= block.count("\n"):
        return block
    return block.translate(dict.fromkeys(map(ord, _UNICODE_LINE_ENDS), "\n"))


def _encoding(head: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    zeros = tuple(byte == 0 for byte in head[:4])
    return next((name for shape, name in _ZERO_PATTERNS.items() if shape == zeros), "utf-8-sig")
