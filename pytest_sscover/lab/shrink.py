"""Making a failing formula small enough to check on paper."""

import time
from collections.abc import Callable, Iterator
from itertools import permutations

from .formulas import Clauses, frozen, literal_count, renumbered, substituted, variables_of

# Merging tries every pair of variables, which pays only near the end.
_MAX_VARIABLES_TO_MERGE = 12


def complexity(clauses: Clauses) -> tuple[int, int, int, int]:
    """What "smaller" means: fewer literals, clauses and variables, then lower numbers."""
    variables = variables_of(clauses)
    return literal_count(clauses), len(clauses), len(variables), sum(variables)


class Shrinker:
    """Takes any step that makes the formula smaller and keeps the fault, until none does."""

    def __init__(
        self,
        clauses: Clauses,
        still_fails: Callable[[Clauses], bool],
        *,
        seconds: float,
        improved: Callable[[Clauses], None] = lambda _: None,
    ) -> None:
        self.best = clauses
        self.timed_out = False
        self._still_fails = still_fails
        self._improved = improved
        self._deadline = time.monotonic() + seconds
        self._seen: set[int] = set()

    def run(self) -> Clauses:
        previous = None
        while self.best != previous and not self.timed_out:
            previous = self.best
            self._drop_clauses()
            self._try(renumbered(self.best))
            for candidates in (
                _variables_set,
                _literals_dropped,
                _variables_merged,
                _variables_resolved,
            ):
                self._take_all(candidates)
        return self.best

    def _drop_clauses(self) -> None:
        """In runs that halve in length, so that a large formula falls quickly."""
        length = len(self.best)
        while length:
            start = 0
            while start < len(self.best) and not self.timed_out:
                if not self._try(self.best[:start] + self.best[start + length :]):
                    start += length
            length //= 2

    def _take_all(self, candidates: Callable[[Clauses], Iterator[Clauses]]) -> None:
        """Each step that is taken starts the candidates afresh, from the new best."""
        remaining = candidates(self.best)
        while not self.timed_out and (candidate := next(remaining, None)) is not None:
            if self._try(candidate):
                remaining = candidates(self.best)

    def _try(self, candidate: Clauses) -> bool:
        self.timed_out = time.monotonic() > self._deadline
        key = hash(repr(candidate))  # as numbers, -1 and -2 have the same hash
        if self.timed_out or key in self._seen:
            return False
        self._seen.add(key)
        if complexity(candidate) >= complexity(self.best) or not self._still_fails(candidate):
            return False
        self.best = candidate
        self._improved(candidate)
        return True


def _variables_set(clauses: Clauses) -> Iterator[Clauses]:
    for variable in variables_of(clauses):
        for true in (variable, -variable):
            yield frozen(
                (x for x in clause if x != -true) for clause in clauses if true not in clause
            )


def _literals_dropped(clauses: Clauses) -> Iterator[Clauses]:
    for i, clause in enumerate(clauses):
        for j in range(len(clause)):
            yield (*clauses[:i], clause[:j] + clause[j + 1 :], *clauses[i + 1 :])


def _variables_merged(clauses: Clauses) -> Iterator[Clauses]:
    variables = variables_of(clauses)
    if len(variables) <= _MAX_VARIABLES_TO_MERGE:
        for dropped, kept in permutations(variables, 2):
            for image in (kept, -kept):
                yield _tidied(substituted(clauses, {dropped: image}))


def _variables_resolved(clauses: Clauses) -> Iterator[Clauses]:
    """Eliminate a variable by resolution, which shortens a chain of implications."""
    for variable in variables_of(clauses):
        negative = [clause for clause in clauses if -variable in clause]
        resolvents = (
            [x for x in clause + other if abs(x) != variable]
            for clause in clauses
            if -variable not in clause
            for other in (negative if variable in clause else [()])
        )
        yield _tidied(frozen(resolvents))


def _tidied(clauses: Clauses) -> Clauses:
    distinct = (dict.fromkeys(clause) for clause in clauses)
    return frozen(clause for clause in distinct if not any(-x in clause for x in clause))
