"""Every run that the paper's prose allows, where the listings make only one.

The prose leaves three things open: which useless vertex comes next (5.2), which incompatible set
(6.3), and which of its removable vertices goes (6.3 (a)). Each sequence of those choices is a run.
It fixes the rest: a set is deferred only if no vertex of it is removable (6.3 (b)), and the graph
is extended only when no other set is left, by all deferred columns at once (6.2).
"""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

from .decomposition import Decomposition
from .formula import FormulaLike, as_formula
from .meter import Meter
from .options import Options
from .ssc.coverage import Coverage
from .ssc.graph import LIVE, UNFORMED, Graph
from .ssc.growth import extend, form_main_vertices, grow
from .ssc.removal import Removal
from .trace import Event, Tracer

# What can happen next: a verdict, or more branches. The graph is in each one's state in turn.
_Branches: TypeAlias = Iterator["bool | _Branches"]


@dataclass(frozen=True, slots=True)
class Run:
    """One possible run of SSC: the events in their order, and the result."""

    events: list[Event]
    true_variables: frozenset[int] | None
    """The variables that end up true, or None if the run ends in "no"."""


def every_run(
    source: FormulaLike, *, alpha: int, revive: bool, seconds: float = math.inf
) -> Iterator[Run]:
    """Walk the runs depth first, starting with that of `ssc`.

    Raises:
        TimeoutError: The time ran out with the walk unfinished.
    """
    from .cleanup import decompose, first_empty_clause  # numpy is slow to import

    if first_empty_clause(formula := as_formula(source)):
        yield Run([], None)
        return
    walk = _Walk(decompose(formula, alpha), Options(alpha=alpha, revive=revive))
    deadline = time.monotonic() + seconds
    stack = [walk.start()]  # a run can be far deeper than Python's own stack
    while stack:
        if time.monotonic() > deadline:
            raise TimeoutError
        match next(stack[-1], None):
            case None:
                stack.pop()
            case bool(found):
                yield Run(walk.events.copy(), walk.true_variables() if found else None)
            case branches:
                stack.append(branches)


class _Walk:
    """A depth-first walk over SSC's choices, which undoes each move after exploring it."""

    def __init__(self, problem: Decomposition, options: Options) -> None:
        self.events: list[Event] = []
        self._graph = graph = Graph(problem, options, Meter())
        self._tracer = graph.observer = Tracer(graph, self.events)
        self._coverage = Coverage(graph)
        self._deferred: dict[int, None] = {}

    def start(self) -> _Branches:
        return self._grow(form_main_vertices(self._graph))

    def true_variables(self) -> frozenset[int]:
        graph = self._graph
        return graph.problem.true_variables(graph.live_rows(), graph.options.alpha)

    def _grow(self, main_vertices: list[int]) -> _Branches:
        useless = grow(self._graph, main_vertices).useless if main_vertices else []
        return self._clean(sorted(useless))

    def _clean(self, useless: list[int]) -> _Branches:
        clean = True
        for vertex in useless:
            if self._graph.status[vertex] == LIVE:
                clean = False
                with self._taken_back():
                    yield Removal(self._graph, vertex).attempt() and self._clean(useless)
        if clean:
            yield self._make_compatible()

    def _make_compatible(self) -> _Branches:
        compatible = True
        for column in self._coverage.each_falsified():
            if column not in self._deferred:
                compatible = False
                with self._taken_back():
                    yield self._eliminate(column)
        if compatible:
            yield self._extend() if self._deferred else True

    def _eliminate(self, column: int) -> _Branches:
        self._tracer.incompatible(column)
        stuck = True
        for vertex in self._graph.negatives[column]:
            checkpoint = self._checkpoint()
            if Removal(self._graph, vertex).attempt():
                stuck = False
                yield self._make_compatible()
                self._undo(*checkpoint)
            else:
                yield iter(())  # no branch, but a chance to look at the clock
        if stuck:
            yield self._defer(column)

    def _defer(self, column: int) -> _Branches:
        graph = self._graph
        if unformed := [row for row in graph.positives[column] if graph.status[row] == UNFORMED]:
            self._tracer.deferral(column, unformed)
            self._deferred[column] = None
            yield self._make_compatible()
            del self._deferred[column]
        else:
            yield False

    def _extend(self) -> _Branches:
        columns, self._deferred = self._deferred, {}
        with self._taken_back():
            yield self._grow(extend(self._graph, columns))
        self._deferred = columns

    @contextmanager
    def _taken_back(self) -> Iterator[None]:
        checkpoint = self._checkpoint()
        yield
        self._undo(*checkpoint)

    def _checkpoint(self) -> tuple[int, int]:
        return self._graph.checkpoint(), len(self.events)

    def _undo(self, changes: int, events: int) -> None:
        self._graph.undo(changes)
        del self.events[events:]
