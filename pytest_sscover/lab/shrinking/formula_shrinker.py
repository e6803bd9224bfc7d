"""Making a failing formula small enough to check on paper.

The search is greedy. It keeps the best formula so far, and makes candidates from that formula by
small edits. A candidate becomes the best if it is simpler, by `complexity`, and still fails. An
edit need not keep satisfiability, since each candidate is judged afresh. Complexity falls with
every step, so the search ends.

A pass tries one kind of edit throughout the formula. In order, the passes drop clauses, close the
gaps in the numbering, make variables false, make variables true, drop literals, merge two
variables, eliminate a variable by resolution, and give a variable a lower number. Clauses, values
and literals are first tried all at once, then by halves, by quarters and so on, as in delta
debugging, so that a large formula shrinks in few runs of the solver. The passes repeat until none
of them makes progress.

A sequence's calls are lines among its clauses, so the same passes drop calls and assumptions.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import count, permutations
from typing import NamedTuple, TypeVar

from ..formulas import (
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


class Complexity(NamedTuple):
    """A formula's size, which shrinking lowers. Two sizes are compared field by field, in order."""

    literals: int
    clauses: int
    variables: int
    sum_of_variables: int


def complexity(clauses: Clauses) -> Complexity:
    """Return the measure by which one formula counts as simpler than another."""
    variables = variables_of(clauses)
    return Complexity(literal_count(clauses), len(clauses), len(variables), sum(variables))


class FormulaShrinker:
    """A greedy search for a simpler formula on which `still_fails` is true.

    The search ends early once `must_stop` returns true.
    """

    def __init__(
        self,
        clauses: Clauses,
        still_fails: Callable[[Clauses], bool],
        must_stop: Callable[[], bool] = lambda: False,
    ) -> None:
        self.best = clauses
        """The simplest failing formula so far."""
        self._best_complexity = complexity(clauses)
        self._still_fails = still_fails
        self._must_stop = must_stop
        self._tried_hashes: set[int] = set()

    def run(self) -> Clauses:
        """Shrink until no edit helps or a limit is met, and return the simplest failing formula."""
        previous = None
        while self.best != previous and not self._must_stop():
            previous = self.best
            self._edit_in_chunks(_clause_indices, _without_clauses)
            self._try(renumbered(self.best))
            self._edit_in_chunks(variables_of, partial(_with_values, sign=-1))
            self._edit_in_chunks(variables_of, partial(_with_values, sign=1))
            self._edit_in_chunks(_literal_positions, _without_literals)
            self._edit_one_by_one(_merges, _merged)
            self._edit_one_by_one(variables_of, _resolved)
            self._edit_one_by_one(variables_of, _lowered)
        return self.best

    def _edit_in_chunks(
        self,
        parts_of: Callable[[Clauses], Sequence[Part]],
        edit: Callable[[Clauses, Sequence[Part]], Clauses],
        longest: int | None = None,
    ) -> None:
        """Try to shrink the formula by applying `edit` to chunks of its clauses or other parts.

        The chunks' length is halved after each pass, down to 1.
        """
        parts = parts_of(self.best)
        length = longest or len(parts)
        while length:
            start = 0
            while start < len(parts) and not self._must_stop():
                chunk = parts[start : start + length]
                if self._try(edit(self.best, chunk)):
                    parts = parts_of(self.best)  # other parts have moved up to `start`
                else:
                    start += length
            length //= 2

    def _edit_one_by_one(
        self,
        parts_of: Callable[[Clauses], Sequence[Part]],
        edit: Callable[[Clauses, Part], Clauses],
    ) -> None:
        self._edit_in_chunks(parts_of, lambda clauses, chunk: edit(clauses, chunk[0]), longest=1)

    def _try(self, candidate: Clauses) -> bool:
        """Make `candidate` the best formula so far if it is untried, simpler and still fails.

        Return whether it became the best.
        """
        candidate = up_to_last_call(candidate)
        candidate_hash = hash(repr(candidate))  # as numbers, -1 and -2 have the same hash
        if self._must_stop() or candidate_hash in self._tried_hashes:
            return False
        self._tried_hashes.add(candidate_hash)
        candidate_complexity = complexity(candidate)
        if candidate_complexity >= self._best_complexity or not self._still_fails(candidate):
            return False
        self.best = candidate
        self._best_complexity = candidate_complexity
        return True


def _clause_indices(clauses: Clauses) -> range:
    return range(len(clauses))


def _without_clauses(clauses: Clauses, indices: Sequence[int]) -> Clauses:
    """Return the formula without the clauses at `indices`, which must be consecutive."""
    return clauses[: indices[0]] + clauses[indices[-1] + 1 :]


def _with_values(clauses: Clauses, variables: Sequence[int], sign: int) -> Clauses:
    """Simplify the formula by making `variables` all true (`sign` 1) or all false (`sign` -1)."""
    true_literals = {sign * variable for variable in variables}
    assigned = set(variables)
    unsatisfied = (line for line in clauses if is_call(line) or true_literals.isdisjoint(line))
    return frozen((x for x in line if abs(x) not in assigned) for line in unsatisfied)


def _literal_positions(clauses: Clauses) -> list[tuple[int, int]]:
    """Return, for each literal, the index of its clause and its index within the clause."""
    return [(i, j) for i, clause in enumerate(clauses) for j in range(len(clause))]


def _without_literals(clauses: Clauses, positions: Sequence[tuple[int, int]]) -> Clauses:
    """Return the formula without the literals at consecutive `positions` of one clause.

    Positions that span several clauses change nothing: dropping them would often leave an empty
    clause, and little to learn.
    """
    index, first = positions[0]
    last_index, last = positions[-1]
    if index != last_index:
        return clauses
    shorter = clauses[index][:first] + clauses[index][last + 1 :]
    return (*clauses[:index], shorter, *clauses[index + 1 :])


def _merges(clauses: Clauses) -> list[dict[int, int]]:
    """Return each way to replace a variable by another variable, or by that one's negation."""
    variables = variables_of(clauses)
    if len(variables) > _MAX_VARIABLES_TO_MERGE:
        return []
    pairs = permutations(variables, 2)
    return [{dropped: image} for dropped, kept in pairs for image in (kept, -kept)]


def _merged(clauses: Clauses, merge: dict[int, int]) -> Clauses:
    return tidied(substituted(clauses, merge))


def _resolved(clauses: Clauses, variable: int) -> Clauses:
    """Eliminate a variable by resolution, which shortens a chain of implications.

    A variable that a call assumes is not eliminated.
    """
    if any(is_call(line) and variable in map(abs, line) for line in clauses):
        return clauses
    negative_clauses = [clause for clause in clauses if -variable in clause]
    remaining: list[Sequence[int]] = []
    for clause in clauses:
        if -variable in clause:
            continue
        if variable in clause:
            joined = (clause + other for other in negative_clauses)
            remaining += ([x for x in both if abs(x) != variable] for both in joined)
        else:
            remaining.append(clause)
    return tidied(frozen(remaining))


def _lowered(clauses: Clauses, variable: int) -> Clauses:
    """Return the formula with `variable` renamed to the lowest unused number.

    This helps to shrink a failure that needs high numbers for only some of its variables.
    """
    used = set(variables_of(clauses))
    lowest_free = next(number for number in count(1) if number not in used)
    return substituted(clauses, {variable: lowest_free})
