"""The compressed formats: how to know each, and how to read every one of its streams.

The file classes of `lzma` and `bz2` take a damaged later stream for trailing garbage, and those of
`zstandard` accept a file that is cut short. Half a formula would then pass for a whole one.
"""

import re
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import IO, Any, NamedTuple, Protocol

from .errors import FormatError

_OUTPUT = 2**18
# Small, since some decompressors cannot limit their output, and zstd packs up to 32,768 times.
_INPUT = 2**10
_ZSTD_WINDOW_BITS = 31  # the most that `zstd --long` uses


class _Decompressor(Protocol):
    """A decompressor for one stream, with the interface that `lzma` and `bz2` have."""

    @property
    def eof(self) -> bool: ...
    @property
    def needs_input(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    def decompress(self, data: bytes, max_length: int) -> bytes: ...


class _Unlimited:
    """A `_Decompressor` around a library's decompressor that cannot limit its output."""

    eof, needs_input, unused_data = False, True, b""

    def __init__(self, inner: Any) -> None:
        self._inner = inner

    def decompress(self, data: bytes, max_length: int) -> bytes:
        output: bytes = self._inner.decompress(data)
        self.eof, self.unused_data = self._inner.eof, self._inner.unused_data
        return output


class _Codec(NamedTuple):
    new: Callable[[], _Decompressor]
    error: type[Exception]
    padding: int | None
    """The unit in which zero bytes may follow a stream, or None if none may."""


def _zstd() -> _Codec:
    for name in ("compression.zstd", "backports.zstd"):
        with suppress(ImportError):
            return _standard_zstd(import_module(name))
    try:
        zstandard = import_module("zstandard")
    except ImportError:
        raise FormatError(
            "it is packed with zstd, and no module for that is installed: "
            "run `pip install 'pytest-sscover[zstd]'`, or unpack it with `zstd -d`"
        ) from None
    context = zstandard.ZstdDecompressor(max_window_size=2**_ZSTD_WINDOW_BITS)
    return _Codec(lambda: _Unlimited(context.decompressobj()), zstandard.ZstdError, None)


def _standard_zstd(zstd: Any) -> _Codec:
    options = {zstd.DecompressionParameter.window_log_max: _ZSTD_WINDOW_BITS}
    return _Codec(lambda: zstd.ZstdDecompressor(options=options), zstd.ZstdError, None)


def _gzip() -> _Codec:
    import zlib  # like the others, it can be missing from a build of Python

    return _Codec(lambda: _Unlimited(zlib.decompressobj(16 + zlib.MAX_WBITS)), zlib.error, 1)


def _lzma(padding: int) -> _Codec:
    import lzma

    return _Codec(lzma.LZMADecompressor, lzma.LZMAError, padding)


def _bzip2() -> _Codec:
    import bz2

    return _Codec(bz2.BZ2Decompressor, OSError, 1)


_CODECS: dict[bytes, Callable[[], _Codec]] = {
    rb"\x1f\x8b": _gzip,
    rb"\xfd7zXZ": partial(_lzma, padding=4),
    rb"\x5d\0\0": partial(_lzma, padding=1),
    rb"BZh": _bzip2,
    rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18": _zstd,  # a frame of data, or one to skip
}


def is_packed(head: bytes) -> bool:
    """Return whether a file that starts with `head` is in a compressed format that we read."""
    return any(re.match(magic, head) for magic in _CODECS)


def unpack(file: IO[bytes]) -> Iterator[bytes]:
    """Yield the unpacked contents of every stream in a file for which `is_packed` is true."""
    data = file.read(_INPUT)
    codec = next(load() for magic, load in _CODECS.items() if re.match(magic, data))
    try:
        while data:
            rest = yield from _stream(codec.new(), data, file)
            data = _after_padding(rest, file, codec.padding)
    except codec.error as error:
        raise _damaged(str(error)) from None


def _stream(
    decompressor: _Decompressor, data: bytes, file: IO[bytes]
) -> Generator[bytes, None, bytes]:
    """Yield the contents of one stream, and return the bytes that were read beyond its end."""
    while not decompressor.eof:
        if decompressor.needs_input and not (data := data or file.read(_INPUT)):
            raise _damaged("the file ends in the middle of a stream")
        if output := decompressor.decompress(data, _OUTPUT):
            yield output
        data = b""
    return decompressor.unused_data


def _after_padding(data: bytes, file: IO[bytes], unit: int | None) -> bytes:
    """Skip any padding. Return the start of the next stream, or no bytes at the file's end."""
    length = len(data)
    while not data.strip(b"\0") and (data := file.read(_INPUT)):
        length += len(data)
    data = data.lstrip(b"\0")
    if (zeros := length - len(data)) and (unit is None or zeros % unit):
        raise _damaged("a stream is followed by zero bytes that are not legal padding")
    return data


def _damaged(cause: str) -> FormatError:
    return FormatError(f"the compressed data is damaged or cut short ({cause})")
