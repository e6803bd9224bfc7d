"""A formula or a sequence, loaded and ready to be given to solvers."""

import hashlib
import weakref
from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO, Self, TypedDict

import numpy as np

from ..utils.bundled import solver

Serialised = tuple[bytes, bytes, int]
"""A formula as plain data: 32-bit literals, 64-bit clause offsets, and the number of variables."""

_BLOCK_BYTES = 2**20
_DIGEST_CHARACTERS = 16


def deserialised(formula: Serialised) -> solver.Formula:
    """Rebuild a formula from the bytes that `LoadedFormula.serialised` made for another process."""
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
    calls: int | None


class LoadedFormula:
    """A formula or a sequence, whose text and digest are made once for all solvers.

    For a sequence, `formula` holds the clauses of all its calls. A plain formula is judged as a
    sequence of one call.
    """

    def __init__(
        self,
        formula: solver.Formula,
        original: Path | bytes | None = None,
        warning: str | None = None,
        calls: tuple[solver.sequence.Call, ...] = (),
    ) -> None:
        """Wrap a formula, which is a sequence if there are `calls`.

        `original` is the file or the bytes that the formula was read from, and `warning` is any
        warning that the reader gave.
        """
        self.formula = formula
        self.is_sequence = bool(calls)
        self.calls = calls or (solver.sequence.Call(formula.clause_count),)
        self._original = original
        self.warning = warning

    @cached_property
    def _plain_text(self) -> IO[bytes]:
        """The formula as DIMACS or iCNF with no comments, in a file that goes to disk if large."""
        text = SpooledTemporaryFile(_BLOCK_BYTES)  # noqa: SIM115 - the finalizer closes it
        weakref.finalize(self, text.close)
        for chunk in self._chunks():
            text.write(chunk)
        return text

    def _chunks(self) -> Iterable[bytes]:
        writer = solver.dimacs.writer
        if self.is_sequence:
            return writer.icnf_chunks(solver.sequence.CallSequence(self.formula, self.calls))
        return writer.dimacs_chunks(self.formula)

    def clauses_of(self, call: solver.sequence.Call) -> solver.Formula:
        """Return the formula of the clauses that were added before this call."""
        if call.clause_count == self.formula.clause_count:
            return self.formula
        offsets = self.formula.offsets[: call.clause_count + 1]
        literals = self.formula.literals[: offsets[-1]]
        return solver.Formula.from_arrays(literals, offsets, self.formula.variables)

    def asked_by(self, call: solver.sequence.Call) -> "LoadedFormula":
        """Return the plain formula that one call asks about.

        It has the clauses added so far, and a unit clause for each of the call's assumptions.
        """
        if not self.is_sequence:
            return self
        return LoadedFormula(_with_units(self.clauses_of(call), call.assumptions))

    def text(self, *, original: bool = False) -> Iterable[bytes]:
        """Return the formula as DIMACS or iCNF text with no comments, in chunks.

        With `original`, return the bytes that it was read from, decompressed, if there are any.
        """
        if original and isinstance(self._original, bytes):
            return [self._original]
        if original and isinstance(self._original, Path):
            return solver.dimacs.text.unpacked_chunks(self._original)
        self._plain_text.seek(0)
        return iter(partial(self._plain_text.read, _BLOCK_BYTES), b"")

    def write(self, path: Path, *, original: bool = False) -> None:
        """Write the formula to a file with no comments, or with `original` just as it was read."""
        with path.open("wb") as file:
            file.writelines(self.text(original=original))

    @classmethod
    def trivial(cls) -> Self:
        """Return the formula of one unit clause, on which a solver does little more than start."""
        return cls(solver.Formula(((1,),), 1))

    def serialised(self) -> Serialised:
        """Return the formula as built-in types, which `marshal` can send to another process."""
        offsets = self.formula.offsets.astype(np.int64, copy=False)
        return self.formula.literals.tobytes(), offsets.tobytes(), self.formula.variables

    def digest(self, *, original: bool = False) -> str:
        """Return a hash of the formula's text, ignoring comments, line ends and compression.

        With `original`, hash the text just as it was read, after decompression.
        """
        hashed = hashlib.sha256()
        for chunk in self.text(original=original):
            hashed.update(chunk)
        return hashed.hexdigest()[:_DIGEST_CHARACTERS]

    @property
    def has_empty_clause(self) -> bool:
        """Whether some clause has no literals, which makes the formula unsatisfiable."""
        offsets = self.formula.offsets
        return bool((offsets[1:] == offsets[:-1]).any())

    @cached_property
    def fields(self) -> FormulaFields:
        """The fields of a record that describe this formula."""
        return {
            "digest": self.digest(),
            "variables": self.formula.variables,
            "clauses": self.formula.clause_count,
            "size": solver.engines.size_of(self.formula),
            "warning": self.warning,
            "calls": len(self.calls) if self.is_sequence else None,
        }


def _with_units(formula: solver.Formula, units: Sequence[int]) -> solver.Formula:
    literals = np.append(formula.literals, np.array(units, np.int32))
    ends = formula.literals.size + np.arange(1, len(units) + 1)
    offsets = np.append(formula.offsets, ends)
    return solver.Formula.from_arrays(literals, offsets, formula.variables)
