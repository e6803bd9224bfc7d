"""Drawing the pointing graph of a run of SSC, in the languages DOT and Mermaid.

A box is a clause. A solid line joins a goal column to each of its main vertices, and a dotted line
joins an incompatible set's vertices to the clause that they falsify.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ..core.bundled import solver

trace = solver.trace


@dataclass
class Picture:
    """The pointing graph of a run of SSC, with every vertex and edge that was ever formed."""

    removed: dict[int, bool] = field(default_factory=dict)
    """For every vertex, whether it was removed when the run ended."""
    edges: dict[tuple[int, int, str], None] = field(default_factory=dict)
    """The source, target and label of every edge, as an ordered set."""
    goals: dict[int, list[int]] = field(default_factory=dict)
    """The main vertices of each goal column, by the number of its clause."""
    sets: dict[int, list[int]] = field(default_factory=dict)
    """The vertices of each incompatible set, by the number of the clause that they falsify."""

    def clause_label(self, clause: int) -> str:
        """Return the text in a clause's box, which says why the clause is drawn."""
        return f"clause {clause}: {'goal' if clause in self.goals else 'incompatible'}"

    def vertex_label(self, vertex: int) -> str:
        """Return the text in a vertex's node, which says if the vertex was removed."""
        return f"v{vertex} removed" if self.removed[vertex] else f"v{vertex}"


def picture_of(events: Sequence[trace.Event]) -> Picture:
    """Return the pointing graph that the events of one run of SSC build."""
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
    """Yield the lines that draw a pointing graph in Graphviz's language, DOT."""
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
    """Yield the lines that draw a pointing graph as a Mermaid flowchart."""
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
