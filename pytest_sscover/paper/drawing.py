"""The pointing graph of a run, in DOT or Mermaid.

Boxes are clauses: goal columns lead to their main vertices, and incompatible sets are dotted.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ..core.bundled import solver

trace = solver.trace


@dataclass
class Picture:
    """Every vertex and edge that was ever formed, with each vertex as it ended."""

    removed: dict[int, bool] = field(default_factory=dict)
    edges: dict[tuple[int, int, str], None] = field(default_factory=dict)
    goals: dict[int, list[int]] = field(default_factory=dict)
    sets: dict[int, list[int]] = field(default_factory=dict)

    def clause_label(self, clause: int) -> str:
        return f"clause {clause}: {'goal' if clause in self.goals else 'incompatible'}"

    def vertex_label(self, vertex: int) -> str:
        return f"v{vertex}{' removed' if self.removed[vertex] else ''}"


def picture_of(events: Sequence[trace.Event]) -> Picture:
    picture = Picture()
    for event in events:
        match event:
            case trace.GoalOpened(clause, vertices):
                picture.goals[clause] = vertices
            case trace.Grown(vertices, edges, _):
                picture.removed |= dict.fromkeys(vertices, False)
                for edge in edges:
                    label = f"{'&' if edge.conjunctive else '∨'}{edge.clause}"
                    picture.edges[edge.source, edge.target, label] = None
            case trace.SetFound(clause, vertices):
                picture.sets[clause] = vertices
            case trace.Removed(vertex, ancestors, generations):
                picture.removed |= dict.fromkeys([vertex, *ancestors, *generations], True)
    return picture


def dot_lines(picture: Picture) -> Iterator[str]:
    yield "digraph pointing_graph {"
    for clause in picture.goals | picture.sets:
        yield f'  c{clause} [shape=box, label="{picture.clause_label(clause)}"];'
    for vertex, removed in picture.removed.items():
        style = ", style=dashed" if removed else ""
        yield f'  v{vertex} [label="{picture.vertex_label(vertex)}"{style}];'
    for clause, vertices in picture.goals.items():
        yield from (f"  c{clause} -> v{vertex} [dir=none];" for vertex in vertices)
    for source, target, label in picture.edges:
        yield f'  v{source} -> v{target} [label="{label}"];'
    for clause, vertices in picture.sets.items():
        yield from (f"  v{vertex} -> c{clause} [dir=none, style=dotted];" for vertex in vertices)
    yield "}"


def mermaid_lines(picture: Picture) -> Iterator[str]:
    yield "flowchart TD"
    for clause in picture.goals | picture.sets:
        yield f'  c{clause}["{picture.clause_label(clause)}"]'
    for vertex in picture.removed:
        yield f'  v{vertex}(["{picture.vertex_label(vertex)}"])'
    for clause, vertices in picture.goals.items():
        yield from (f"  c{clause} --- v{vertex}" for vertex in vertices)
    for source, target, label in picture.edges:
        yield f'  v{source} -->|"{label}"| v{target}'
    for clause, vertices in picture.sets.items():
        yield from (f"  v{vertex} -.- c{clause}" for vertex in vertices)
