"""Sections 4 to 6 of the paper, transcribed on plain sets. It shares no code with `solver`.

A state is never changed, only copied, and a removal is a fixed point, not a queue.
"""

from typing import NamedTuple


class State(NamedTuple):
    """The graph and the clauses' standing, at one point of a run."""

    live: frozenset = frozenset()
    removed: frozenset = frozenset()
    main: frozenset = frozenset()
    useless: frozenset = frozenset()
    goals: frozenset = frozenset()
    edges: frozenset = frozenset()
    """Each is (source, clause, target)."""
    deferred: frozenset = frozenset()


class Prose:
    """The paper's algorithm on one formula, with every choice that its prose leaves open."""

    def __init__(self, clauses, alpha, revive):
        sign = -1 if alpha else 1
        kept = {j: c for j, c in enumerate(clauses, 1) if not any(-x in c for x in c)}
        self.negative = {j: {abs(x) for x in c if sign * x < 0} for j, c in kept.items()}
        self.positive = {j: {abs(x) for x in c if sign * x > 0} for j, c in kept.items()}
        self.variables = frozenset(abs(x) for c in kept.values() for x in c)
        self.alpha, self.revive = alpha, revive

    def runs(self):
        """Each run, as its choices and its true variables, which are None on "no"."""
        goals = {j for j, negative in self.negative.items() if not negative}
        return self.after(self.extended(State(), goals), ())

    def after(self, state, choices):
        """Yield each run that goes on from the state, to which those choices led."""
        falsified = [
            j
            for j in self.negative.keys() - state.deferred
            if self.negative[j] <= state.live and not self.positive[j] & state.live
        ]
        useless = state.useless & state.live
        if useless:
            for vertex in useless:
                cleaned = self.without(state, vertex)
                if cleaned:
                    yield from self.after(cleaned, (*choices, f"v{vertex}"))
                else:
                    yield choices, None
        elif falsified:
            for j in falsified:
                yield from self.after_choosing(state, j, (*choices, f"c{j}"))
        elif state.deferred:
            yield from self.after(self.extended(state, state.deferred), choices)
        else:
            yield choices, self.variables - state.live if self.alpha else state.live

    def after_choosing(self, state, j, choices):
        """Yield each run that goes on by mending the falsified clause j."""
        removals = {vertex: self.without(state, vertex) for vertex in self.negative[j]}
        removable = {vertex: after for vertex, after in removals.items() if after}
        if removable:
            for vertex, after in removable.items():
                yield from self.after(after, (*choices, f"v{vertex}"))
        elif self.positive[j] - state.removed:
            yield from self.after(state._replace(deferred=state.deferred | {j}), choices)
        else:
            yield choices, None

    def extended(self, state, goals):
        """The state once those clauses are goals too, and the graph has grown from them."""
        main = {v for j in goals for v in self.positive[j]} - state.removed
        live, useless, edges = set(state.live), set(state.useless), set(state.edges)
        waiting = set(main)
        while waiting:
            vertex = waiting.pop()
            live.add(vertex)
            for j in (j for j, negative in self.negative.items() if negative == {vertex}):
                targets = self.positive[j] - state.removed
                if not targets:
                    useless.add(vertex)
                    break
                edges |= {(vertex, j, target) for target in targets}
                waiting |= targets - live
        fields = live, state.removed, state.main | main, useless, state.goals | goals, edges
        return State(*map(frozenset, fields))

    def without(self, state, vertex):
        """The state once the vertex is removed, or None if it is not removable."""
        ancestors, columns = {vertex}, {edge[:2] for edge in state.edges}
        while True:
            held = {(source, j) for source, j, target in state.edges if target not in ancestors}
            more = {source for source, _ in columns - held} - ancestors
            if not more:
                break
            ancestors |= more
        live = state.live - ancestors
        if any(not self.positive[j] & live for j in state.goals):
            return None
        while True:
            reached = {target for source, _, target in state.edges if source in live}
            orphans = live - state.main - reached
            if not orphans:
                break
            live -= orphans
        return state._replace(
            live=live,
            removed=state.removed | (ancestors if self.revive else state.live - live),
            useless=state.useless & live,
            edges=frozenset(edge for edge in state.edges if {edge[0], edge[2]} <= live),
        )
