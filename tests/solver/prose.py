"""Sections 4 to 6 of the paper, transcribed on plain sets. It shares no code with `solver`.

A state is never changed, only copied, and a removal is a fixed point, not a queue.
"""

from typing import NamedTuple


class State(NamedTuple):
    live: frozenset = frozenset()
    removed: frozenset = frozenset()
    main: frozenset = frozenset()
    useless: frozenset = frozenset()
    goals: frozenset = frozenset()
    edges: frozenset = frozenset()
    """Each is (source, clause, target)."""
    deferred: frozenset = frozenset()


class Prose:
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
        falsified = [
            j
            for j in self.negative.keys() - state.deferred
            if self.negative[j] <= state.live and not self.positive[j] & state.live
        ]
        if useless := state.useless & state.live:
            for vertex in useless:
                if cleaned := self.without(state, vertex):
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
        removable = {v: after for v in self.negative[j] if (after := self.without(state, v))}
        if removable:
            for vertex, after in removable.items():
                yield from self.after(after, (*choices, f"v{vertex}"))
        elif self.positive[j] - state.removed:
            yield from self.after(state._replace(deferred=state.deferred | {j}), choices)
        else:
            yield choices, None

    def extended(self, state, goals):
        main = {v for j in goals for v in self.positive[j]} - state.removed
        live, useless, edges = set(state.live), set(state.useless), set(state.edges)
        waiting = set(main)
        while waiting:
            live.add(vertex := waiting.pop())
            for j in (j for j, negative in self.negative.items() if negative == {vertex}):
                if not (targets := self.positive[j] - state.removed):
                    useless.add(vertex)
                    break
                edges |= {(vertex, j, target) for target in targets}
                waiting |= targets - live
        fields = live, state.removed, state.main | main, useless, state.goals | goals, edges
        return State(*map(frozenset, fields))

    def without(self, state, vertex):
        """None if the vertex is not removable."""
        ancestors, columns = {vertex}, {edge[:2] for edge in state.edges}
        while True:
            held = {(source, j) for source, j, target in state.edges if target not in ancestors}
            if not (more := {source for source, _ in columns - held} - ancestors):
                break
            ancestors |= more
        live = state.live - ancestors
        if any(not self.positive[j] & live for j in state.goals):
            return None
        while orphans := live - state.main - {t for s, _, t in state.edges if s in live}:
            live -= orphans
        return state._replace(
            live=live,
            removed=state.removed | (ancestors if self.revive else state.live - live),
            useless=state.useless & live,
            edges=frozenset(edge for edge in state.edges if {edge[0], edge[2]} <= live),
        )
