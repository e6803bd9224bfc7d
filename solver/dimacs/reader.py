"""`read_dimacs`: every file with a single meaning is read, and every other is refused."""

import io
import os
import warnings
from contextlib import ExitStack, closing
from pathlib import Path
from typing import IO

from ..formula import Formula
from .errors import DimacsWarning, errors_named
from .text import text_blocks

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
    is_path = isinstance(source, str | os.PathLike)
    name = str(source if is_path else getattr(source, "name", "<stream>"))
    with errors_named(name):
        formula, remarks = _read(source, lenient=lenient)
    if remarks:
        warnings.warn(f"{name}: {'; '.join(remarks)}", DimacsWarning, stacklevel=2)
    return formula


def _read(source: Source, *, lenient: bool) -> tuple[Formula, list[str]]:
    from .parser import Parser  # numpy is slow to import

    parser = Parser(lenient=lenient)
    with ExitStack() as stack:
        if isinstance(source, str | os.PathLike):
            source = stack.enter_context(Path(source).open("rb"))
        elif isinstance(source, io.TextIOBase):
            source = io.BytesIO(source.read().encode(errors="replace"))
        if not source.seekable() or source.tell():
            source = io.BytesIO(source.read())
        for block in stack.enter_context(closing(text_blocks(source))):
            parser.feed(block)
    return parser.finish(), parser.warnings
