"""The definition of when one lemma of LRAT follows, written for plainness and not for speed.

Make every literal of the lemma false, and propagate the hints that come before any negative hint.
If that reaches a conflict, the lemma is implied: it is RUP (reverse unit propagation).

Otherwise the lemma must be RAT (a resolution asymmetric tautology) on its first literal, the pivot.
Each live clause that holds the pivot's negation is a *candidate*: with the rest of that clause
false as well, there must be a conflict. A negative hint names a candidate, and the hints after it
are the ones to propagate there. A RAT lemma need not be implied, but it keeps a satisfiable formula
satisfiable.
"""

from collections.abc import Iterable, Sequence

from .lrat_clauses import ClauseStore


def follows(
    clauses: ClauseStore, lemma: int, hints: Sequence[int], negative: Sequence[bool]
) -> bool:
    """Return whether a lemma follows by its hints, as RUP or else as RAT on its first literal.

    `lemma` and the `hints` are indices in `clauses`, and every hint must be live. `negative` says
    which hints the proof wrote with a minus sign.
    """
    literals = clauses.at(lemma)
    false = set(literals)
    shared_hints, hints_by_candidate = _split_into_candidates(hints, negative)
    if _is_contradictory(false, literals):
        return True
    if _reaches_a_conflict(false, map(clauses.at, shared_hints)):
        return True
    if not literals:
        return False

    negated_pivot = literals[0] ^ 1
    for candidate in clauses.live_with(negated_pivot, before=lemma):
        rest = [literal for literal in clauses.at(candidate) if literal != negated_pivot]
        false_in_candidate = false.union(rest)
        if _is_contradictory(false_in_candidate, rest):
            continue
        candidate_hints = hints_by_candidate.get(candidate, ())
        if not _reaches_a_conflict(false_in_candidate, map(clauses.at, candidate_hints)):
            return False
    return True


def _split_into_candidates(
    hints: Sequence[int], negative: Sequence[bool]
) -> tuple[list[int], dict[int, list[int]]]:
    """Split a lemma's hints: those before any negative hint, and those after each one."""
    shared_hints: list[int] = []
    hints_by_candidate: dict[int, list[int]] = {}
    current = shared_hints
    for hint, names_a_candidate in zip(hints, negative, strict=True):
        if names_a_candidate:
            current = hints_by_candidate.setdefault(hint, [])
        else:
            current.append(hint)
    return shared_hints, hints_by_candidate


def _is_contradictory(false: set[int], added: Iterable[int]) -> bool:
    """Return whether a set of false literals holds the negation of a literal just `added` to it."""
    return any(literal ^ 1 in false for literal in added)


def _reaches_a_conflict(false: set[int], hints: Iterable[list[int]]) -> bool:
    """Propagate a lemma's hints in order, and return whether one has only false literals.

    A hint that is a unit adds the negation of its open literal to `false`. Any other is skipped.
    """
    for clause in hints:
        open_literals = set(clause) - false
        if not open_literals:
            return True
        if len(open_literals) == 1:
            false.add(open_literals.pop() ^ 1)
    return False
