"""Making a failing formula small enough to check on paper.

A sequence's calls are lines among its clauses, so the same steps drop calls and assumptions.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import count, permutations
from typing import TypeVar

from .formulas import (
    Clauses,
    frozen,
    is_call,
    literal_count,
    renumbered,
    substituted,
    tidied,
    up_to_last_call,
    variables_of,
)

# Merging tries every pair of variables, which pays only near the end.
_MAX_VARIABLES_TO_MERGE = 12

Part = TypeVar("Part")


def complexity(clauses: Clauses) -> tuple[int, int, int, int]:
    """What "smaller" means: fewer literals, clauses and variables, then lower numbers."""
    variables = variables_of(clauses)
    return literal_count(clauses), len(clauses), len(variables), sum(variables)


class FormulaShrinker:
    """A search that takes any step which keeps the fault in a smaller formula."""

    def __init__(
        self,
        clauses: Clauses,
        still_fails: Callable[[Clauses], bool],
        must_stop: Callable[[], bool] = lambda: False,
        improved: Callable[[Clauses], None] = lambda _: None,
    ) -> None:
        self.best = clauses
        self._complexity = complexity(clauses)
        self._still_fails = still_fails
        self._improved = improved
        self._must_stop = must_stop
        self._seen: set[int] = set()

    def run(self) -> Clauses:
        previous = None
        while self.best != previous and not self._must_stop():
            previous = self.best
            self._in_chunks(lambda clauses: range(len(clauses)), _without_clauses)
            self._try(renumbered(self.best))
            self._in_chunks(variables_of, partial(_with_values, sign=-1))
            self._in_chunks(variables_of, partial(_with_values, sign=1))
            self._in_chunks(_places, _without_literals)
            self._one_by_one(_merges, lambda clauses, pair: tidied(substituted(clauses, pair)))
            self._one_by_one(variables_of, _resolved)
            self._one_by_one(variables_of, _lowered)
        return self.best

    def _in_chunks(
        self,
        parts_of: Callable[[Clauses], Sequence[Part]],
        step: Callable[[Clauses, Sequence[Part]], Clauses],
        longest: int | None = None,
    ) -> None:
        """Step on runs of parts that halve in length, so that a large formula falls quickly."""
        parts = parts_of(self.best)
        length = longest or len(parts)
        while length:
            start = 0
            while start < len(parts) and not self._must_stop():
                if self._try(step(self.best, parts[start : start + length])):
                    parts = parts_of(self.best)
                else:
                    start += length
            length //= 2

    def _one_by_one(
        self,
        parts_of: Callable[[Clauses], Sequence[Part]],
        step: Callable[[Clauses, Part], Clauses],
    ) -> None:
        self._in_chunks(parts_of, lambda clauses, parts: step(clauses, parts[0]), longest=1)

    def _try(self, candidate: Clauses) -> bool:
        candidate = up_to_last_call(candidate)
        key = hash(repr(candidate))  # as numbers, -1 and -2 have the same hash
        if self._must_stop() or key in self._seen:
            return False
        self._seen.add(key)
        if (measure := complexity(candidate)) >= self._complexity or not self._still_fails(
            candidate
        ):
            return False
        self.best, self._complexity = candidate, measure
        self._improved(candidate)
        return True


def _without_clauses(clauses: Clauses, run: Sequence[int]) -> Clauses:
    return clauses[: run[0]] + clauses[run[-1] + 1 :]


def _with_values(clauses: Clauses, variables: Sequence[int], sign: int) -> Clauses:
    true = {sign * variable for variable in variables}
    kept = (line for line in clauses if is_call(line) or true.isdisjoint(line))
    gone = set(variables)
    return frozen((x for x in line if abs(x) not in gone) for line in kept)


def _places(clauses: Clauses) -> list[tuple[int, int]]:
    return [(i, j) for i, clause in enumerate(clauses) for j in range(len(clause))]


def _without_literals(clauses: Clauses, places: Sequence[tuple[int, int]]) -> Clauses:
    """Within one clause: a run across several would leave an empty one, and little to learn."""
    (i, first), (other, last) = places[0], places[-1]
    shorter = clauses[i][:first] + clauses[i][last + 1 :]
    return (*clauses[:i], shorter, *clauses[i + 1 :]) if i == other else clauses


def _merges(clauses: Clauses) -> list[dict[int, int]]:
    variables = variables_of(clauses)
    pairs = permutations(variables, 2) if len(variables) <= _MAX_VARIABLES_TO_MERGE else ()
    return [{dropped: image} for dropped, kept in pairs for image in (kept, -kept)]


def _resolved(clauses: Clauses, variable: int) -> Clauses:
    """Eliminate a variable by resolution, which shortens a chain of implications."""
    if any(is_call(line) and variable in map(abs, line) for line in clauses):
        return clauses
    negative = [clause for clause in clauses if -variable in clause]
    resolvents = (
        [x for x in clause + other if abs(x) != variable]
        for clause in clauses
        if -variable not in clause
        for other in (negative if variable in clause else [()])
    )
    return tidied(frozen(resolvents))


def _lowered(clauses: Clauses, variable: int) -> Clauses:
    """For a fault that needs some high numbers, but not all."""
    used = set(variables_of(clauses))
    return substituted(clauses, {variable: next(v for v in count(1) if v not in used)})
