"""Adding to the graph: Alg 1 and Alg 2 (section 4), and Alg 5 (sections 6.2 and 6.3)."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from ..costs import Alg1, Alg2, Alg5, Transition
from ..meter import Peak, Phase
from .graph import LIVE, REMOVED, UNFORMED, Graph


class Growth(NamedTuple):
    """What one call of Alg 2 gave: the useless vertices, and the number of new edges."""

    useless: list[int]
    edges: int


def form_main_vertices(graph: Graph) -> list[int]:
    """Run the transition from CNF (section 7) and Alg 1, and return the main vertices."""
    meter, n, m = graph.meter, graph.n, graph.m
    not_negative = n * m - sum(graph.problem.negative_counts)
    meter.enter(Phase.TRANSITION)
    meter.charge(Transition.START)
    meter.charge(Transition.COLUMN, m)
    meter.charge(Transition.CELL, n * m)
    meter.charge(Transition.SECOND_TEST, not_negative)

    goals = [column for column, count in enumerate(graph.problem.negative_counts) if not count]
    vertices = _open_goals(graph, goals)
    meter.enter(Phase.MAIN_VERTICES)
    meter.charge(Alg1.START)
    meter.charge(Alg1.COLUMN, m)
    meter.charge(Alg1.CELL, n * m)
    meter.charge(Alg1.SECOND_TEST, not_negative)
    meter.charge(Alg1.LITERAL, graph.problem.size)
    meter.charge(Alg1.GOAL, len(goals))
    meter.charge(Alg1.GOAL_CELL, len(goals) * n)
    meter.charge(Alg1.GOAL_LITERAL, sum(graph.support[column] for column in goals))
    meter.charge(Alg1.VERTEX, len(vertices))
    return vertices


def extend(graph: Graph, deferred: Collection[int]) -> list[int]:
    """Make each deferred column a goal (Alg 5), and return the new main vertices."""
    meter = graph.meter
    meter.enter(Phase.EXTENSION)
    meter.charge(Alg5.START)
    vertices = _open_goals(graph, deferred)
    if vertices:
        meter.charge(Alg5.EXTEND)
        meter.charge(Alg5.VERTEX, len(vertices))
        meter.charge(Alg5.COLUMN, len(vertices) * graph.m)
        meter.charge(Alg5.GOAL_LITERAL, sum(graph.support[column] for column in deferred))
    return vertices


def _open_goals(graph: Graph, columns: Iterable[int]) -> list[int]:
    vertices = []
    for column in columns:
        rows = [row for row in graph.positives[column] if graph.status[row] != REMOVED]
        graph.write(graph.goal, column, True)
        graph.write(graph.support, column, len(rows))
        for row in rows:
            if graph.status[row] == UNFORMED:
                graph.set_status(row, LIVE)
                graph.write(graph.main, row, True)
                graph.write(graph.indegree, row, 1)
                vertices.append(row)
        if graph.observer:
            graph.observer.goal(column, rows)
    return vertices


def grow(graph: Graph, main_vertices: Iterable[int]) -> Growth:
    """Explore the new main vertices, and every vertex that they lead to (Alg 2)."""
    status, indegree, write = graph.status, graph.indegree, graph.write
    vertices, useless = list(main_vertices), []
    given = len(vertices)
    columns = singles = scans = literals = edges = disjunctive = 0
    for vertex in vertices:  # the list grows as it is read, like the paper's array V
        scanned = graph.m
        for column in graph.single_in[vertex]:
            positives = graph.positives[column]
            targets = [row for row in positives if status[row] != REMOVED]
            singles += 1
            scans += bool(positives)
            literals += len(positives)
            if not targets:
                useless.append(vertex)
                scanned = column + 1
                break
            edges += len(targets)
            if len(positives) > 1:
                disjunctive += len(targets)
            write(graph.support, column, len(targets))
            for target in targets:
                write(indegree, target, indegree[target] + 1)
                if status[target] == UNFORMED:
                    graph.set_status(target, LIVE)
                    vertices.append(target)
        columns += scanned

    meter = graph.meter
    before = meter.total
    meter.enter(Phase.GROWTH)
    meter.charge(Alg2.START)
    meter.charge(Alg2.VERTEX, len(vertices))
    meter.charge(Alg2.COLUMN, columns)
    meter.charge(Alg2.SINGLE, singles)
    meter.charge(Alg2.SCAN, scans)
    meter.charge(Alg2.CELL, scans * graph.n)
    meter.charge(Alg2.TARGET, literals)
    meter.charge(Alg2.EDGE, edges)
    meter.charge(Alg2.DISJUNCTIVE, disjunctive)
    meter.charge(Alg2.FORM, len(vertices) - given)
    meter.observe(Peak.GROWTH, meter.total - before)
    graph.edges += edges
    if graph.observer:
        graph.observer.growth(vertices)
    return Growth(useless, edges)
