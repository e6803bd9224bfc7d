"""Running a solver of python-sat, either as the reference or as the solver on trial."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from pysat.solvers import Solver


class Decision(NamedTuple):
    """The answer of a python-sat solver, with variables numbered as in the clauses that it got."""

    model: list[int] | None
    """The true literals, or None if the clauses are unsatisfiable."""
    proof: list[str]
    """The lines of a DRAT proof, if a proof was asked for."""
    statistics: Mapping[str, int] = {}


class PythonSatRun:
    """One run of a python-sat solver. The constructor solves, and `decision` fetches the result.

    The two steps are apart so that fetching the result is not part of the solver's time.
    """

    def __init__(self, name: str, clauses: Iterable[list[int]], *, with_proof: bool) -> None:
        self._with_proof = with_proof
        options = {"with_proof": True} if with_proof else {}
        self._library = Solver(name=name, **options)
        add_clause = self._library.solver.add_clause
        for clause in clauses:
            add_clause(clause)
        self._satisfiable = self._library.solve()
        if self._satisfiable is None:
            raise RuntimeError(f"{name} gave no verdict")

    def decision(self) -> Decision:
        """Return python-sat's model or proof, and free its solver. Call this only once."""
        with self._library as library:
            statistics: Mapping[str, int] = {}
            with suppress(NotImplementedError):
                statistics = library.accum_stats() or {}
            if self._satisfiable:
                return Decision(library.get_model() or [], [], statistics)
            proof = library.get_proof() if self._with_proof else None
            return Decision(None, proof or [], statistics)
