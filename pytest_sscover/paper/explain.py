"""A run of SSC, told step by step in the paper's terms."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from ..core.bundled import solver
from ..core.record import Verdict
from ..core.text import clause_text, plural

trace = solver.trace
Oracle = Callable[[solver.Formula], Verdict | None]

_NAMES_SHOWN = 20


class Removal(NamedTuple):
    """A vertex that is gone for good, which fixes its variable."""

    step: int
    vertex: int
    role: str


def removals(events: Sequence[trace.Event], *, revive: bool) -> list[Removal]:
    found = []
    for step, event in enumerate(events, 1):
        if isinstance(event, trace.Removed):
            # Ancestors are left out: they follow from the vertex, so they cannot cost a model.
            found.append(Removal(step, event.vertex, ""))
            if not revive:
                role = f" as a generation of v{event.vertex}"
                found += (Removal(step, vertex, role) for vertex in event.generations)
    return found


def fatal_removal(
    formula: solver.Formula, candidates: Sequence[Removal], alpha: int, oracle: Oracle
) -> Removal | None:
    """The first removal after which no model is left. Models only dwindle, so bisect."""
    verdicts = []

    def leaves_no_model(index: int) -> bool:
        fixed = [(r.vertex if alpha else -r.vertex,) for r in candidates[: index + 1]]
        verdicts.append(oracle(solver.Formula((*formula.clauses, *fixed), formula.variables)))
        return verdicts[-1] == "unsat"

    index = bisect_left(range(len(candidates)), True, key=leaves_no_model)
    return candidates[index] if index < len(candidates) and None not in verdicts else None


class Narrator:
    """A teller of one run's events, as numbered lines."""

    def __init__(self, formula: solver.Formula, alpha: int) -> None:
        self._formula = formula
        self._start, self._replaced = ("true", "false") if alpha else ("false", "true")
        self._growing = False
        self._in_set = False

    def story(self, events: Sequence[trace.Event]) -> Iterator[str]:
        yield f"Every variable starts {self._start}: that is the alpha-domain (section 2)."
        yield f"A live vertex vK sets variable K {self._replaced}."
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
                source = "Extension (6.2, Alg 5)" if self._growing else "Main vertices (4, Alg 1)"
                yield f"{source}: {self._clause(clause)} is a goal column, with {_names(vertices)}."
            case trace.Grown():
                self._growing, self._in_set = True, False
                yield from self._growth(event)
            case trace.SetFound(clause, vertices):
                self._in_set = True
                falsified = f"{self._clause(clause)} is falsified by {_names(vertices)}"
                yield f"Incompatible set (6.3, Alg 4): {falsified}."
            case trace.Removed(vertex, ancestors, generations):
                yield f"{self._remover()}: v{vertex} is removed."
                if ancestors:
                    yield f"its ancestors go too: {_names(ancestors)}"
                if generations:
                    yield f"its generations go too: {_names(generations)}"
            case trace.Refused(vertex, clause):
                yield f"{self._remover()}: v{vertex} is not removable."
                yield f"{self._clause(clause)} would lose its last main vertex"
            case trace.Deferred(clause, unformed):
                yield f"Deferral (6.3 b.2): {_names(unformed)} can cover {self._clause(clause)}."

    def _growth(self, grown: trace.Grown) -> Iterator[str]:
        edges = plural(len(grown.edges), "edge")
        yield f"Construction (4, Alg 2): exploring {_names(grown.vertices)} adds {edges}."
        for edge in grown.edges:
            kind = "conjunctive" if edge.conjunctive else "disjunctive"
            yield f"v{edge.source} -> v{edge.target}, {kind}, for {self._clause(edge.clause)}"
        for vertex, clause in grown.useless.items():
            yield f"v{vertex} is useless: it has nothing to point to in {self._clause(clause)}"

    def _remover(self) -> str:
        return "Removal (5.1, RP)" if self._in_set else "Cleaning (5.2, Alg 3)"

    def _clause(self, number: int) -> str:
        return f"clause {number} {clause_text(self._formula.clause(number - 1))}"


def _names(vertices: Iterable[int]) -> str:
    names = [f"v{vertex}" for vertex in vertices]
    more = f" and {len(names) - _NAMES_SHOWN:,} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(names[:_NAMES_SHOWN]) + more
