"""Telling a run of SSC step by step, and finding where it lost the last model."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from ..core.record import Verdict
from ..utils.bundled import solver
from ..utils.text import clause_text, plural

trace = solver.trace
Oracle = Callable[[solver.Formula], Verdict | None]
"""A function that returns a formula's true verdict, or None if it cannot find that out."""

_NAMES_SHOWN = 20


class Removal(NamedTuple):
    """The removal of a vertex from SSC's graph for good, which fixes the value of a variable."""

    step: int
    """The position in the run, from 1, of the event that removed the vertex."""
    vertex: int
    role: str
    """Words that tell the user why the vertex was removed, as in " as a generation of v3".

    They are empty unless the vertex went as a result of another's removal.
    """


def removals(events: Sequence[trace.Event], *, revive: bool) -> list[Removal]:
    """Return, in order, the removals that may have cost a model.

    A removal also takes the vertices to which nothing points any more, its "generations". They are
    left out if the run could `revive` them. The vertices that depended on the removed one, its
    "ancestors", are always left out, since their removal is forced.
    """
    candidates = []
    for step, event in enumerate(events, 1):
        if isinstance(event, trace.Removed):
            candidates.append(Removal(step, event.vertex, role=""))
            if not revive:
                role = f" as a generation of v{event.vertex}"
                candidates += (Removal(step, vertex, role) for vertex in event.generations)
    return candidates


def fatal_removal(
    formula: solver.Formula, candidates: Sequence[Removal], alpha: int, oracle: Oracle
) -> Removal | None:
    """Return the first removal after which no model was left.

    A removal can only lose models, so the search is binary. The result is None if a model outlasts
    every removal, or if the oracle fails to give a verdict.
    """
    sign = 1 if alpha else -1
    verdicts = []

    def leaves_no_model(index: int) -> bool:
        units = [(sign * removal.vertex,) for removal in candidates[: index + 1]]
        verdict = oracle(solver.Formula((*formula.clauses, *units), formula.variables))
        verdicts.append(verdict)
        return verdict == "unsat"

    index = bisect_left(range(len(candidates)), True, key=leaves_no_model)
    if index == len(candidates) or None in verdicts:
        return None
    return candidates[index]


class StepFormatter:
    """A formatter of a run's events, as numbered steps that cite the paper."""

    def __init__(self, formula: solver.Formula, alpha: int) -> None:
        self._formula = formula
        self._start_value = "true" if alpha else "false"
        self._live_value = "false" if alpha else "true"
        self._has_grown = False
        """Whether the graph has been built, after which a new goal column is an extension."""
        self._in_set = False
        """Whether an incompatible set is being removed, and not useless vertices cleaned away."""

    def story(self, events: Sequence[trace.Event]) -> Iterator[str]:
        """Yield the lines that explain a run: a preface, and a numbered step for each event."""
        yield f"Every variable starts {self._start_value}: that is the alpha-domain (section 2)."
        yield f"A live vertex vK sets variable K {self._live_value}."
        yield ""
        if not events:
            yield "No main vertex is formed (section 4, Alg 1)."
        for step, event in enumerate(events, 1):
            first, *rest = self._lines(event)
            yield f"{step:>3}. {first}"
            yield from (f"       {line}" for line in rest)

    def _lines(self, event: trace.Event) -> Iterator[str]:
        match event:
            case trace.GoalOpened(clause, vertices):
                stage = "Extension (6.2, Alg 5)" if self._has_grown else "Main vertices (4, Alg 1)"
                yield f"{stage}: {self._clause(clause)} is a goal column, with {_names(vertices)}."
            case trace.Grown():
                self._has_grown = True
                self._in_set = False
                yield from self._growth_lines(event)
            case trace.SetFound(clause, vertices):
                self._in_set = True
                falsified = f"{self._clause(clause)} is falsified by {_names(vertices)}"
                yield f"Incompatible set (6.3, Alg 4): {falsified}."
            case trace.Removed(vertex, ancestors, generations):
                yield f"{self._removal_stage()}: v{vertex} is removed."
                if ancestors:
                    yield f"its ancestors go too: {_names(ancestors)}"
                if generations:
                    yield f"its generations go too: {_names(generations)}"
            case trace.Refused(vertex, clause):
                yield f"{self._removal_stage()}: v{vertex} is not removable."
                yield f"{self._clause(clause)} would lose its last main vertex"
            case trace.Deferred(clause, unformed):
                yield f"Deferral (6.3 b.2): {_names(unformed)} can cover {self._clause(clause)}."

    def _growth_lines(self, grown: trace.Grown) -> Iterator[str]:
        edges = plural(len(grown.edges), "edge")
        yield f"Construction (4, Alg 2): exploring {_names(grown.vertices)} adds {edges}."
        for edge in grown.edges:
            kind = "conjunctive" if edge.conjunctive else "disjunctive"
            yield f"v{edge.source} -> v{edge.target}, {kind}, for {self._clause(edge.clause)}"
        for vertex, clause in grown.useless.items():
            yield f"v{vertex} is useless: it has nothing to point to in {self._clause(clause)}"

    def _removal_stage(self) -> str:
        return "Removal (5.1, RP)" if self._in_set else "Cleaning (5.2, Alg 3)"

    def _clause(self, number: int) -> str:
        return f"clause {number} {clause_text(self._formula.clause(number - 1))}"


def _names(vertices: Iterable[int]) -> str:
    names = [f"v{vertex}" for vertex in vertices]
    more = f" and {len(names) - _NAMES_SHOWN:,} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(names[:_NAMES_SHOWN]) + more
