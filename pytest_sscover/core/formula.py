"""A formula as the judge holds it."""

import hashlib
import weakref
from collections.abc import Iterable
from functools import cached_property, partial
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO, Self, TypedDict

import numpy as np

from .bundled import solver

Serialised = tuple[bytes, bytes, int]
"""A formula's 32-bit literals, its 64-bit offsets, and its number of variables."""

_BLOCK = 2**20


def deserialised(formula: Serialised) -> solver.Formula:
    literals, offsets, variables = formula
    return solver.Formula.from_arrays(
        np.frombuffer(literals, np.int32), np.frombuffer(offsets, np.int64), variables
    )


class FormulaFields(TypedDict):
    """The fields of a record that describe its formula."""

    digest: str
    variables: int
    clauses: int
    size: int
    warning: str | None


class LoadedFormula:
    """A formula with its text and its digest. Each is made once, for however many solvers."""

    def __init__(
        self,
        formula: solver.Formula,
        original: Path | bytes | None = None,
        warning: str | None = None,
    ) -> None:
        self.formula = formula
        self._original = original
        self._warning = warning

    @cached_property
    def _plain_text(self) -> IO[bytes]:
        text = SpooledTemporaryFile(_BLOCK)  # noqa: SIM115 - closed when we are dropped
        weakref.finalize(self, text.close)
        for chunk in solver.dimacs.writer.dimacs_chunks(self.formula):
            text.write(chunk)
        return text

    def text(self, *, original: bool = False) -> Iterable[bytes]:
        """The original is the file's own bytes, unpacked."""
        if original and isinstance(self._original, bytes):
            return [self._original]
        if original and isinstance(self._original, Path):
            return solver.dimacs.text.unpacked_chunks(self._original)
        self._plain_text.seek(0)
        return iter(partial(self._plain_text.read, _BLOCK), b"")

    def write(self, path: Path, *, original: bool = False) -> None:
        with path.open("wb") as file:
            file.writelines(self.text(original=original))

    @classmethod
    def trivial(cls) -> Self:
        """The one unit clause (1), on which a solver does little more than start."""
        return cls(solver.Formula(((1,),), 1))

    def serialised(self) -> Serialised:
        """As built-in types, for the journey to or from a host."""
        offsets = self.formula.offsets.astype(np.int64, copy=False)
        return self.formula.literals.tobytes(), offsets.tobytes(), self.formula.variables

    def digest(self, *, original: bool = False) -> str:
        """Comments, line ends and packing do not change that of the plain text."""
        hashed = hashlib.sha256()
        for chunk in self.text(original=original):
            hashed.update(chunk)
        return hashed.hexdigest()[:16]

    @property
    def has_empty_clause(self) -> bool:
        return bool((self.formula.offsets[1:] == self.formula.offsets[:-1]).any())

    @cached_property
    def fields(self) -> FormulaFields:
        return {
            "digest": self.digest(),
            "variables": self.formula.variables,
            "clauses": self.formula.clause_count,
            "size": solver.engines.size_of(self.formula),
            "warning": self._warning,
        }
