"""`read_dimacs`: every file with a single meaning is read, and every other is refused."""

import io
import os
import warnings
from collections.abc import Callable
from contextlib import ExitStack, closing
from pathlib import Path
from typing import IO, TYPE_CHECKING, TypeVar

from ..formula import Formula
from ..sequence import CallSequence
from .errors import DimacsWarning, errors_named
from .text import text_blocks

if TYPE_CHECKING:
    from .parser import Parser

_Result = TypeVar("_Result")
Source = str | os.PathLike[str] | IO[bytes] | io.TextIOBase


def read_dimacs(source: Source, *, lenient: bool = False) -> Formula:
    """Read a DIMACS CNF file, which may be packed with gzip, xz, bzip2 or zstd.

    Args:
        source: A path, or an open file.
        lenient: Accept fewer clauses than the header declares, with a warning.

    Raises:
        DimacsError: The file cannot be read, or is not one definite CNF formula.

    Warns:
        DimacsWarning: Once for a file that departs from the format.
    """
    from .parser import Parser  # numpy is slow to import

    parser = Parser(lenient=lenient)
    return _read(source, parser, parser.finish)


def read_sequence(source: Source, *, lenient: bool = False) -> CallSequence:
    """Read an iCNF file, or a DIMACS file as one with no calls. The rest is as in `read_dimacs`."""
    from .icnf_parser import IcnfParser

    parser = IcnfParser(lenient=lenient)
    return _read(source, parser, parser.sequence)


def _read(source: Source, parser: "Parser", finish: Callable[[], _Result]) -> _Result:
    is_path = isinstance(source, str | os.PathLike)
    name = str(source if is_path else getattr(source, "name", "<stream>"))
    with errors_named(name):
        _feed(parser, source)
        result = finish()
    if parser.warnings:
        warnings.warn(f"{name}: {'; '.join(parser.warnings)}", DimacsWarning, stacklevel=3)
    return result


def _feed(parser: "Parser", source: Source) -> None:
    with ExitStack() as stack:
        if isinstance(source, str | os.PathLike):
            source = stack.enter_context(Path(source).open("rb"))
        elif isinstance(source, io.TextIOBase):
            source = io.BytesIO(source.read().encode(errors="replace"))
        if not source.seekable() or source.tell():
            source = io.BytesIO(source.read())
        for block in stack.enter_context(closing(text_blocks(source))):
            parser.feed(block)
