"""A formula in the numbers that python-sat gets, and its answers in the formula's own."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np

from .bundled import solver
from .models import Model, occurring_variables
from .python_sat import Decision

_CLAUSES_AT_ONCE = 2**14


class Problem:
    """A formula, renumbered if it is sparse: python-sat's memory follows the highest variable."""

    def __init__(self, formula: solver.Formula) -> None:
        self._offsets, self._literals = formula.offsets, formula.literals
        self._names = names = occurring_variables(formula)
        self._renumbered = bool(names.size and names[-1] > 2 * names.size)
        if self._renumbered:
            numbers = names.searchsorted(abs(formula.literals)).astype(np.int32) + 1
            self._literals = numbers * np.sign(formula.literals)

    def clauses(self) -> Iterator[list[int]]:
        for first in range(0, self._offsets.size, _CLAUSES_AT_ONCE):
            offsets = self._offsets[first : first + _CLAUSES_AT_ONCE + 1]
            literals = self._literals[offsets[0] : offsets[-1]].tolist()
            yield from [literals[a:b] for a, b in pairwise((offsets - offsets[0]).tolist())]

    def serialised(self) -> tuple[bytes, bytes]:
        """The 32-bit literals and the 64-bit offsets of `clauses`, for the journey to a host."""
        return self._literals.tobytes(), self._offsets.astype(np.int64, copy=False).tobytes()

    def own_model(self, decision: Decision) -> Model:
        """In the formula's own numbers, for each variable that occurs."""
        names, true = self._names, {literal for literal in decision.model or () if literal > 0}
        numbers = range(1, names.size + 1) if self._renumbered else names.tolist()
        return np.where([number in true for number in numbers], names, -names)

    def write_proof(self, decision: Decision, path: Path) -> None:
        """As text DRAT, in the formula's own numbers."""
        lines = decision.proof
        if self._renumbered:
            lines = [" ".join(map(self._own_word, line.split())) for line in lines]
        path.write_text("\n".join([*lines, "0\n"]), encoding="ascii")

    def _own_word(self, word: str) -> str:
        if word in ("d", "0"):
            return word
        # A variable that the proof brings in goes past all of the formula's.
        number, names = abs(int(word)), self._names
        name = names[number - 1] if number <= names.size else names[-1] + number
        return f"-{name}" if word[0] == "-" else str(name)
