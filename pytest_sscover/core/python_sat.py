"""Asking python-sat, whether it is the reference or on trial."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from pysat.solvers import Solver


class Decision(NamedTuple):
    """A model or a proof, in the numbers of the clauses that were given."""

    model: list[int] | None
    proof: list[str]
    statistics: Mapping[str, int] = {}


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
