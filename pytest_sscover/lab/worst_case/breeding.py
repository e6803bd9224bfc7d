"""Making patterns: at random, by changing or crossing others, and by leaving a part out."""

from collections.abc import Iterator, Sequence
from random import Random
from string import ascii_lowercase
from typing import TypeVar

from ...suite.families.patterns import (
    Block,
    Clause,
    Pattern,
    Term,
    clause_pattern,
    pattern_text,
    rows_of,
)

T = TypeVar("T")

_ROWS = "abcde"
_MOST_BLOCKS = 4
_MOST_CLAUSES = 5
_MOST_TERMS = 4
_WEIGHT_OF_PLACE = {
    ("i", "i"): 8,
    ("i+1", "i+1"): 4,
    ("1", "1"): 2,
    ("k", "k"): 2,
    ("1", "k"): 0.5,
    ("i+1", "k"): 0.5,
}
_INDEX_WITHOUT_I = {"i": "1", "i+1": "k"}


class Breeder:
    """A seeded source of patterns, with up to four blocks of up to five short clauses."""

    def __init__(self, rng: Random) -> None:
        self._rng = rng

    def new(self) -> Pattern:
        """Return a random pattern."""
        return _tidied([self._block() for _ in range(self._rng.randint(1, 3))])

    def mutated(self, pattern: Pattern) -> Pattern:
        """Return the pattern after one to three random changes."""
        for _ in range(self._rng.choice((1, 1, 2, 3))):
            pattern = _tidied(self._changed_pattern(pattern))
        return pattern

    def crossed(self, pattern: Pattern, other: Pattern) -> Pattern:
        """Return the pattern with a block of the other put in, on the same rows or on new ones."""
        block = self._rng.choice(other)
        if self._rng.random() < 0.5:
            block = _on_rows(block, dict(zip(_ROWS, self._rng.sample(_ROWS, k=5), strict=True)))
        return _tidied(self._with_part(pattern, block, _MOST_BLOCKS))

    def _changed_pattern(self, pattern: Pattern) -> Sequence[Block]:
        if self._rng.random() < 0.15:
            return self._rearranged(pattern, self._block(), _MOST_BLOCKS)
        index = self._rng.randrange(len(pattern))
        return _replaced(pattern, index, self._changed_block(pattern[index]))

    def _changed_block(self, block: Block) -> Block:
        repeated, clauses = block
        draw = self._rng.random()
        if draw < 0.05:
            return Block(not repeated, clauses)
        if draw < 0.4:
            return Block(repeated, self._rearranged(clauses, self._clause(), _MOST_CLAUSES))
        index = self._rng.randrange(len(clauses))
        return Block(repeated, _replaced(clauses, index, self._changed_clause(clauses[index])))

    def _changed_clause(self, clause: Clause) -> Clause:
        new = self._term()
        if self._rng.random() < 0.35:
            return self._rearranged(clause, new, _MOST_TERMS)
        index = self._rng.randrange(len(clause))
        old = clause[index]
        changes = (
            old._replace(negated=not old.negated),
            old._replace(row=new.row),
            old._replace(first=new.first, last=new.last),
        )
        return _replaced(clause, index, self._rng.choice(changes))

    def _rearranged(self, parts: tuple[T, ...], new: T, most: int) -> tuple[T, ...]:
        """Return the parts with the new one put in, or with one of them dropped or moved."""
        draw = self._rng.random()
        if draw < 0.45 or len(parts) == 1:
            return self._with_part(parts, new, most)
        index = self._rng.randrange(len(parts))
        others = _replaced(parts, index)
        return others if draw < 0.85 else self._with_part(others, parts[index], most)

    def _with_part(self, parts: tuple[T, ...], new: T, most: int) -> tuple[T, ...]:
        """Return the parts with the new one at a random place. It displaces one if need be."""
        if len(parts) == most:
            return _replaced(parts, self._rng.randrange(most), new)
        index = self._rng.randint(0, len(parts))
        return (*parts[:index], new, *parts[index:])

    def _block(self) -> Block:
        clauses = tuple(self._clause() for _ in range(self._rng.randint(1, 3)))
        return Block(repeated=self._rng.random() < 0.75, clauses=clauses)

    def _clause(self) -> Clause:
        if self._rng.random() < 0.15:
            return self._link()
        return tuple(self._term() for _ in range(self._rng.choice((1, 2, 2, 3))))

    def _link(self) -> Clause:
        """Return an implication between neighbours in a row, which is a chain once repeated."""
        negated, row, *_ = self._term()
        return Term(negated, row, "i", "i"), Term(not negated, row, "i+1", "i+1")

    def _term(self) -> Term:
        [place] = self._rng.choices(list(_WEIGHT_OF_PLACE), list(_WEIGHT_OF_PLACE.values()))
        # The first rows are the likeliest, so that clauses often share variables.
        row = min(self._rng.choices(_ROWS, k=2))
        return Term(self._rng.random() < 0.5, row, *place)


def is_mostly_dropped(pattern: Pattern) -> bool:
    """Return whether most of what a pattern spells out is tautologies and repeated literals.

    Its formulas would be dear to build while N is still small, and so could never be confirmed.
    """
    formula = clause_pattern(pattern_text(pattern), k=12)
    return 2 * sum(map(len, formula.clauses)) < formula.literals


def smaller_patterns(pattern: Pattern) -> list[Pattern]:
    """Return the pattern without each of its blocks, repetitions, clauses and terms in turn."""
    smaller = []
    for index, block in enumerate(pattern):
        if len(pattern) > 1:
            smaller.append(_replaced(pattern, index))
        if block.repeated:
            smaller.append(_replaced(pattern, index, _without_i(block._replace(repeated=False))))
        blocks = (block._replace(clauses=clauses) for clauses in _smaller_clauses(block.clauses))
        smaller += [_replaced(pattern, index, new) for new in blocks]
    return [each for each in smaller if not is_mostly_dropped(each)]


def with_first_letters(pattern: Pattern) -> Pattern:
    """Return the pattern with its rows named a, b, c and so on, which gives the same formulas."""
    letters = dict(zip(rows_of(pattern), ascii_lowercase, strict=False))
    return tuple(_on_rows(block, letters) for block in pattern)


def _smaller_clauses(clauses: tuple[Clause, ...]) -> Iterator[tuple[Clause, ...]]:
    for index, clause in enumerate(clauses):
        if len(clauses) > 1:
            yield _replaced(clauses, index)
        if len(clause) > 1:
            yield from (_replaced(clauses, index, _replaced(clause, n)) for n in range(len(clause)))


def _replaced(parts: tuple[T, ...], index: int, *new: T) -> tuple[T, ...]:
    """Return the parts with the new ones, if any, in the place of the part at `index`."""
    return (*parts[:index], *new, *parts[index + 1 :])


def _on_rows(block: Block, new_rows: dict[str, str]) -> Block:
    clauses = tuple(
        tuple(term._replace(row=new_rows[term.row]) for term in clause) for clause in block.clauses
    )
    return block._replace(clauses=clauses)


def _tidied(blocks: Sequence[Block]) -> Pattern:
    """Return the blocks as a valid pattern, in which only a repeated block uses i."""
    return tuple(block if block.repeated else _without_i(block) for block in blocks)


def _without_i(block: Block) -> Block:
    def fixed(term: Term) -> Term:
        first, last = (_INDEX_WITHOUT_I.get(index, index) for index in (term.first, term.last))
        return term._replace(first=first, last=last)

    return block._replace(clauses=tuple(tuple(map(fixed, clause)) for clause in block.clauses))
