"""Writing a formula to the file that --out names, or else to standard output."""

import sys
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from ..storage.outputs import Kind, Output
from ..utils.errors import UserError
from ..utils.file_names import PACKED_SUFFIXES
from ..utils.text import printable


class FormulaOutput:
    """The place for a formula's text. Create it before the work, so that a bad path fails early."""

    def __init__(self, path: Path | None, kind: Kind) -> None:
        if path and path.suffix.lower() in PACKED_SUFFIXES:
            raise UserError(
                "--out writes plain text; to pack it, pipe the output to gzip, xz or zstd"
            )
        self._file = Output(path, kind) if path else None

    def write(self, comment: str, chunks: Iterable[bytes]) -> None:
        """Write a line of comment, and then the formula's text."""
        lines = chain([f"c {printable(comment)}\n"], map(bytes.decode, chunks))
        if self._file:
            self._file.write(lines)
        else:
            sys.stdout.writelines(lines)
