"""Running an incremental solver on a sequence in a host, with a reply after each call."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Protocol

from ..process.environment import INHERITED, Environment
from .importing import Importer, ImportPath
from .jobs import Job, Reply, clauses_in, is_truth_value, literals_reply, may_hold_literals
from .pool import HostKey

if TYPE_CHECKING:  # it imports numpy, which the host must not pay for
    from ..formulas.loaded import Serialised

Calls = Sequence[tuple[int, Sequence[int]]]
"""A sequence's calls: for each, the number of clauses so far and the assumptions."""


class IncrementalSolver(Protocol):
    """The methods of an incremental solver, as in python-sat. `delete` is called if it exists."""

    def add_clause(self, clause: list[int], /) -> object: ...
    def solve(self, assumptions: list[int], /) -> object: ...
    def get_model(self) -> object: ...
    def get_core(self) -> object: ...


class PythonClass(NamedTuple):
    """The location of an incremental solver's class, and the arguments of its constructor."""

    path: ImportPath
    arguments: tuple[str, ...] = ()

    @classmethod
    def of_python_sat(cls, name: str) -> PythonClass:
        """Return the class and arguments that make the python-sat solver called `name`."""
        return cls(ImportPath("pysat.solvers:Solver"), (name,))

    def host(self, owner: str, environment: Environment = INHERITED) -> HostKey:
        """Return the key of a host that runs this class for `owner` alone."""
        return HostKey(__name__, owner, self.path, environment)


class NoModelError(Exception):
    """The error raised when a solver, asked for its model, gives a value that no model has."""


class SequenceRun:
    """One incremental solver's run through a sequence, from creation to deletion."""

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
        self._last_result: object = None
        """What the latest call of the solver's `solve` returned."""

    def job(self) -> Job:
        """Return the job of making the calls, and then deleting the solver."""
        return Job(self._delete_solver, self._final_reply, steps=self._make_calls())

    def _make_calls(self) -> Iterator[Callable[[], Reply]]:
        """Make each call on a new solver, and yield a function that gives its answer.

        The calls stop at the first that gives no verdict.
        """
        self._solver = solver = self._new_solver()
        clauses = iter(self._clauses)
        clauses_added = 0
        for clause_count, assumptions in self._calls:
            for clause in islice(clauses, clause_count - clauses_added):
                solver.add_clause(clause)
            clauses_added = clause_count
            self._last_result = solver.solve(list(assumptions))
            if not is_truth_value(self._last_result):
                return
            yield self._reply_to_call

    def _reply_to_call(self) -> Reply:
        """Return the latest call's verdict, with the model or core that backs it."""
        if not self._last_result:
            return {"verdict": "unsat"} | _evidence("core", self._solver.get_core())
        reply: Reply = {"verdict": "sat", "unset_is_free": True}
        if not self._wants_model:
            return reply
        try:
            return reply | _evidence("model", self._solver.get_model())
        except NoModelError as error:
            return reply | {"flaw": str(error)}

    def _delete_solver(self) -> None:
        if hasattr(self._solver, "delete"):
            self._solver.delete()
        del self._solver

    def _final_reply(self, _: None) -> Reply:
        """Return the verdict of the last call, or why that call gave none."""
        if is_truth_value(self._last_result):
            return {"verdict": "sat" if self._last_result else "unsat"}
        if self._last_result is None:
            return {"stops": [("gave up", "it gave up")]}
        cause = f"it returned {self._last_result!r:.40}, which is no verdict"
        return {"stops": [("failure", cause, "bad return")]}


def _evidence(field: Literal["model", "core"], returned: Any) -> Reply:
    """Return a reply with a model or core. python-sat gives None for an empty core."""
    if returned is None:
        return {}
    if not may_hold_literals(returned):
        return {"flaw": f"the {field} is {returned!r:.40}, and not a list of literals"}
    return literals_reply(field, list(returned))


class Jobs(Importer):
    """The jobs of a host that runs an incremental solver's Python class."""

    def solve(self, formula: Serialised, calls: Calls, wants_model: bool, *arguments: str) -> Job:
        """Return the job of making `calls` on a new solver.

        `arguments` go to the constructor of the solver's class.
        """
        new_solver = partial(self.function, *arguments)
        return SequenceRun(new_solver, formula, calls, wants_model).job()
