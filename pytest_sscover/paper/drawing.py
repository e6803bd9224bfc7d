"""Drawing the graph that SSC builds in a run, in DOT and in Mermaid.

A vertex is a variable that SSC flipped from its starting value, and a box is a clause. A solid line
joins a goal, a clause that SSC set out to satisfy, to each vertex that was formed for it. A dotted
line joins a falsified clause to the vertices that falsify it, its "incompatible set".
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ..utils.bundled import solver

trace = solver.trace


@dataclass
class Picture:
    """The graph of a run, with every vertex and edge that it ever had."""

    removed: dict[int, bool] = field(default_factory=dict)
    """For every vertex, whether it stood removed when the run ended."""
    edges: dict[tuple[int, int, str], None] = field(default_factory=dict)
    """The source, target and label of every edge, as an ordered set."""
    goals: dict[int, list[int]] = field(default_factory=dict)
    """The vertices that SSC formed to satisfy a clause, by the number of that clause."""
    sets: dict[int, list[int]] = field(default_factory=dict)
    """The vertices that together falsify a clause, by the number of that clause."""

    def clause_label(self, clause: int) -> str:
        """Return a clause's caption, which says why it is drawn."""
        return f"clause {clause}: {'goal' if clause in self.goals else 'incompatible'}"

    def vertex_label(self, vertex: int) -> str:
        """Return a vertex's caption, which says whether it is removed."""
        return f"v{vertex} removed" if self.removed[vertex] else f"v{vertex}"


def picture_of(events: Sequence[trace.Event]) -> Picture:
    """Return the graph that SSC built, from the events of its run."""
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
    """Yield the lines that draw the graph in Graphviz's language, DOT."""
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
    """Yield the lines that draw the graph as a Mermaid flowchart."""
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
