"""Renumbering a formula's variables for python-sat, and translating the answers back."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np

from ..utils.bundled import solver
from .model_check import Model, occurring_variables
from .python_sat import Decision

_CLAUSES_AT_ONCE = 2**14


class RenumberedFormula:
    """A formula as python-sat gets it: renumbered from 1, if most variable numbers are unused.

    The memory that python-sat takes grows with the highest variable, however few variables occur.
    """

    def __init__(self, formula: solver.Formula) -> None:
        self._offsets = formula.offsets
        self._literals = formula.literals
        variables = occurring_variables(formula)
        self._variables = variables
        """The original variables, in ascending order. Renumbering gives the first the number 1."""
        self._renumbered = bool(variables.size and variables[-1] > 2 * variables.size)
        if self._renumbered:
            numbers = variables.searchsorted(abs(formula.literals)).astype(np.int32) + 1
            self._literals = numbers * np.sign(formula.literals)

    def clauses(self) -> Iterator[list[int]]:
        """Yield the formula's clauses as lists of literals, in the numbering for python-sat."""
        for first in range(0, self._offsets.size, _CLAUSES_AT_ONCE):
            offsets = self._offsets[first : first + _CLAUSES_AT_ONCE + 1]
            literals = self._literals[offsets[0] : offsets[-1]].tolist()
            bounds = (offsets - offsets[0]).tolist()
            yield from [literals[start:end] for start, end in pairwise(bounds)]

    def serialised(self) -> tuple[bytes, bytes]:
        """Return the renumbered clauses as bytes, to send to a host.

        The first item holds the 32-bit literals, and the second the clauses' 64-bit offsets.
        """
        return self._literals.tobytes(), self._offsets.astype(np.int64, copy=False).tobytes()

    def original_model(self, decision: Decision) -> Model:
        """Return python-sat's model in the original numbering, for each variable that occurs."""
        variables = self._variables
        true = {literal for literal in decision.model or () if literal > 0}
        numbers = range(1, variables.size + 1) if self._renumbered else variables.tolist()
        return np.where([number in true for number in numbers], variables, -variables)

    def write_proof(self, decision: Decision, path: Path) -> None:
        """Write python-sat's proof to a file as text DRAT, with the original variable numbers."""
        lines = decision.proof
        if self._renumbered:
            lines = [" ".join(map(self._original_word, line.split())) for line in lines]
        path.write_text("\n".join([*lines, "0\n"]), encoding="ascii")

    def _original_word(self, word: str) -> str:
        """Translate one word of a DRAT proof back to the original numbering."""
        if word in ("d", "0"):
            return word
        number = abs(int(word))
        if number <= self._variables.size:
            variable = self._variables[number - 1]
        else:  # the proof introduces it, so it must not clash with any of the formula's
            variable = self._variables[-1] + number
        return f"-{variable}" if word[0] == "-" else str(variable)
