"""Asking python-sat, whether it is the reference or on trial."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from pysat.solvers import Solver

from .bundled import solver
from .models import Model, occurring_variables

_CLAUSES_AT_ONCE = 2**14


class Decision(NamedTuple):
    """A model or a proof, in the numbers of the clauses that were given."""

    model: list[int] | None
    proof: list[str]
    statistics: Mapping[str, int] = {}


def decide(name: str, clauses: Iterable[list[int]], *, with_proof: bool = False) -> Decision:
    return Search(name, clauses, with_proof=with_proof).decision()


class Search:
    """One run of a solver, which is over once this is made. Fetching its results is our work."""

    def __init__(self, name: str, clauses: Iterable[list[int]], *, with_proof: bool) -> None:
        self._with_proof = with_proof
        self._library = library = Solver(name=name, **({"with_proof": True} if with_proof else {}))
        add = library.solver.add_clause
        for clause in clauses:
            add(clause)
        self._satisfiable = library.solve()
        if self._satisfiable is None:
            raise RuntimeError(f"{name} gave no verdict")

    def decision(self) -> Decision:
        """This frees the solver, so it can be called only once."""
        with self._library as library:
            statistics: Mapping[str, int] = {}
            with suppress(NotImplementedError):
                statistics = library.accum_stats() or {}
            if self._satisfiable:
                return Decision(library.get_model() or [], [], statistics)
            proof = library.get_proof() if self._with_proof else None
            return Decision(None, proof or [], statistics)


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
