"""A formula, or a sequence of calls, as the judge holds it."""

import hashlib
import weakref
from collections.abc import Iterable, Sequence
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
    calls: int | None


class LoadedFormula:
    """A formula with its text and its digest. Each is made once, for however many solvers.

    It may be the clauses of a sequence. A plain formula is judged as a sequence of one call.
    """

    def __init__(
        self,
        formula: solver.Formula,
        original: Path | bytes | None = None,
        warning: str | None = None,
        calls: tuple[solver.sequence.Call, ...] = (),
    ) -> None:
        self.formula = formula
        self.is_sequence = bool(calls)
        self.calls = calls or (solver.sequence.Call(formula.clause_count),)
        self._original = original
        self._warning = warning

    @cached_property
    def _plain_text(self) -> IO[bytes]:
        text = SpooledTemporaryFile(_BLOCK)  # noqa: SIM115 - closed when we are dropped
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
        """The clauses that were added before that call."""
        if call.clause_count == self.formula.clause_count:
            return self.formula
        offsets = self.formula.offsets[: call.clause_count + 1]
        literals = self.formula.literals[: offsets[-1]]
        return solver.Formula.from_arrays(literals, offsets, self.formula.variables)

    def asked_by(self, call: solver.sequence.Call) -> "LoadedFormula":
        """The plain formula that has the call's verdict: each assumption is a unit clause."""
        if not self.is_sequence:
            return self
        return LoadedFormula(_with_units(self.clauses_of(call), call.assumptions))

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
            "calls": len(self.calls) if self.is_sequence else None,
        }


def _with_units(formula: solver.Formula, units: Sequence[int]) -> solver.Formula:
    literals = np.append(formula.literals, np.array(units, np.int32))
    ends = formula.literals.size + np.arange(1, len(units) + 1)
    return solver.Formula.from_arrays(literals, np.append(formula.offsets, ends), formula.variables)
