"""Making a sequence's calls on an incremental solver. Each call is one step of a job."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Protocol

from .importing import Importer, ImportPath
from .jobs import Job, Reply, clauses_in
from .literals import is_truth_value, may_hold_literals, packed
from .pool import HostKey

if TYPE_CHECKING:  # it imports numpy, which the host must not pay for
    from ..core.formula import Serialised

Calls = Sequence[tuple[int, Sequence[int]]]
"""For each call, the number of clauses before it, and its assumptions."""


class IncrementalSolver(Protocol):
    """The methods that we call, which are python-sat's. A solver may have `delete` too."""

    def add_clause(self, clause: list[int], /) -> object: ...
    def solve(self, assumptions: list[int], /) -> object: ...
    def get_model(self) -> object: ...
    def get_core(self) -> object: ...


class PythonClass(NamedTuple):
    """A class of incremental solvers, and the arguments that make one."""

    path: ImportPath
    arguments: tuple[str, ...] = ()

    @classmethod
    def of_python_sat(cls, name: str) -> PythonClass:
        return cls(ImportPath("pysat.solvers:Solver"), (name,))

    def host(self, owner: str) -> HostKey:
        """The host in which the class works for that owner alone."""
        return HostKey(__name__, owner, self.path)


class NoModelError(Exception):
    """What a solver gave when asked for its model cannot be one."""


class Session:
    """The life of one solver, from before its first clause until after its last call."""

    def __init__(
        self,
        new_solver: Callable[[], IncrementalSolver],
        formula: Serialised,
        calls: Calls,
        wants_model: bool,
    ) -> None:
        literals, offsets, _ = formula
        self._new_solver = new_solver
        self._clauses = list(clauses_in(literals, offsets))
        self._calls = calls
        self._wants_model = wants_model
        self._result: object = None
        """What the latest call returned."""

    def job(self) -> Job:
        return Job(self._release, self._ending, steps=self._steps())

    def _steps(self) -> Iterator[Callable[[], Reply]]:
        self._solver = solver = self._new_solver()
        clauses, added = iter(self._clauses), 0
        for clause_count, assumptions in self._calls:
            for clause in islice(clauses, clause_count - added):
                solver.add_clause(clause)
            added = clause_count
            self._result = solver.solve(list(assumptions))
            if not is_truth_value(self._result):
                return
            yield self._answer

    def _answer(self) -> Reply:
        if not self._result:
            return {"verdict": "unsat"} | _evidence("core", self._solver.get_core())
        reply: Reply = {"verdict": "sat", "unset_is_free": True}
        try:
            return reply | _evidence(
                "model", self._solver.get_model() if self._wants_model else None
            )
        except NoModelError as error:
            return reply | {"flaw": str(error)}

    def _release(self) -> None:
        if hasattr(self._solver, "delete"):
            self._solver.delete()
        del self._solver

    def _ending(self, _: None) -> Reply:
        if is_truth_value(self._result):
            return {"verdict": "sat" if self._result else "unsat"}
        if self._result is None:
            return {"stops": [("gave up", "it gave up")]}
        cause = f"it returned {self._result!r:.40}, which is no verdict"
        return {"stops": [("failure", cause, "bad return")]}


def _evidence(field: Literal["model", "core"], returned: Any) -> Reply:
    """The reply for a model or a core. python-sat gives None for a core that is empty."""
    if returned is None:
        return {}
    if not may_hold_literals(returned):
        return {"flaw": f"the {field} is {returned!r:.40}, and not a list of literals"}
    return packed(field, list(returned))


class Jobs(Importer):
    """What the host of an incremental class can be asked to do."""

    def solve(self, formula: Serialised, calls: Calls, wants_model: bool, *arguments: str) -> Job:
        return Session(partial(self.function, *arguments), formula, calls, wants_model).job()
