"""What it means for one lemma of LRAT to follow. This is the definition, and is written plainly."""

from collections.abc import Iterable, Sequence

from .lrat_clauses import Clauses


def follows(clauses: Clauses, lemma: int, hints: Sequence[int], negative: Sequence[bool]) -> bool:
    """By unit propagation, or else as a resolution asymmetric tautology on its first literal.

    `lemma` and the hints are indices of clauses, and each hint is a live one.
    """
    literals = clauses.at(lemma)
    false = set(literals)
    first, cases = _split(zip(hints, negative, strict=True))
    if _is_contradictory(false, literals) or _reaches_a_conflict(false, map(clauses.at, first)):
        return True
    if not literals:
        return False
    opposite = literals[0] ^ 1
    for other in clauses.live_with(opposite, before=lemma):
        rest = [literal for literal in clauses.at(other) if literal != opposite]
        assumed = false.union(rest)
        chain = map(clauses.at, cases.get(other, ()))
        if not (_is_contradictory(assumed, rest) or _reaches_a_conflict(assumed, chain)):
            return False
    return True


def _split(hints: Iterable[tuple[int, bool]]) -> tuple[list[int], dict[int, list[int]]]:
    """The hints before the first case, and those of each case. A negative hint opens one."""
    first = chain = list[int]()
    cases: dict[int, list[int]] = {}
    for index, opens_a_case in hints:
        if opens_a_case:
            chain = cases.setdefault(index, [])
        else:
            chain.append(index)
    return first, cases


def _is_contradictory(false: set[int], added: Iterable[int]) -> bool:
    return any(literal ^ 1 in false for literal in added)


def _reaches_a_conflict(false: set[int], chain: Iterable[list[int]]) -> bool:
    """Each clause that is a unit adds to the false literals. Any other hint is passed over."""
    for clause in chain:
        if not (open_literals := set(clause) - false):
            return True
        if len(open_literals) == 1:
            false.add(open_literals.pop() ^ 1)
    return False
