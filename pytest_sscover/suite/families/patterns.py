"""Patterns of clauses, which give a formula for each number k, and the text that spells them.

This pattern sets the first variable of the row `a`, and then forces each of the others in turn:

    (a[1])
    each i: (-a[i] a[i+1])

Each line is a *block* of clauses. It stands once, or with `each i:` once for each i from 1 to
k - 1. A *term* is one literal of a row, or a range of them such as `a[i+1..k]`.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from .base import Clauses, Generated, ParameterError, require_at_least

PATTERN_FAMILY = "clause-pattern"
"""The name of the family in a manifest."""
INDICES = ("1", "i", "i+1", "k")
"""The places in a row that a term can name, in ascending order."""

_EACH = re.compile(r"each\s+i\s*:")
_INDEX = r"\s*(1|i\s*\+\s*1|i|k)\s*"
_TERM = re.compile(rf"([-¬]?)([a-z])\[{_INDEX}(?:\.\.{_INDEX})?\]")
_OPENING = re.compile(r"\(")
_CLOSING = re.compile(r"\)")
_END_OF_BLOCK = re.compile(r";|$")
_BLANKS = re.compile(r"\s*")
_A_TERM = "a literal such as a[1], -b[i], c[i+1] or a[k], or a range such as a[1..k]"


class Term(NamedTuple):
    """The literals of one sign that a clause takes from a row, from `first` to `last`."""

    negated: bool
    row: str
    first: str
    last: str

    def __str__(self) -> str:
        place = self.first if self.first == self.last else f"{self.first}..{self.last}"
        return f"{'-' * self.negated}{self.row}[{place}]"

    @property
    def uses_i(self) -> bool:
        """Whether the term depends on i, and so can stand only in a repeated block."""
        return "i" in self.first + self.last

    def places(self, i: int, k: int) -> range:
        """Return the places of the term's variables in their row, counted from 1."""
        values = {"1": 1, "i": i, "i+1": i + 1, "k": k}
        return range(values[self.first], values[self.last] + 1)


Clause = tuple[Term, ...]


class Block(NamedTuple):
    """Some clauses that stand once, or are repeated for each i below k."""

    repeated: bool
    clauses: tuple[Clause, ...]

    def __str__(self) -> str:
        clauses = " ".join(f"({' '.join(map(str, clause))})" for clause in self.clauses)
        return f"each i: {clauses}" if self.repeated else clauses

    @property
    def terms(self) -> list[Term]:
        """The terms of all the block's clauses."""
        return [term for clause in self.clauses for term in clause]

    def literal_count(self, k: int) -> int:
        """Return the number of literals that the block spells out."""
        # A term's width is linear in i, so the first and the last copy give its mean.
        two_widths = sum(
            term.places(i, k).stop - term.places(i, k).start
            for term in self.terms
            for i in (1, k - 1)
        )
        return two_widths * (k - 1 if self.repeated else 1) // 2


Pattern = tuple[Block, ...]


def clause_pattern(text: str, k: int) -> Generated:
    """The clauses of a pattern such as `(a[1]); each i: (-a[i] a[i+1])`, on rows of k variables."""
    require_at_least(2, k=k)
    pattern = parse_pattern(text)
    rows = rows_of(pattern)

    def literals(clause: Clause, i: int) -> Iterator[int]:
        for term in clause:
            before_row = rows.index(term.row) * k
            sign = -1 if term.negated else 1
            yield from (sign * (before_row + place) for place in term.places(i, k))

    def clauses() -> Clauses:
        for block in pattern:
            for i in range(1, k if block.repeated else 2):
                for clause in block.clauses:
                    # N leaves out repeats and tautologies, so they would make any solver look slow.
                    distinct = dict.fromkeys(literals(clause, i))
                    if len(set(map(abs, distinct))) == len(distinct):
                        yield list(distinct)

    return Generated(len(rows) * k, literal_count(pattern, k), clauses())


def rows_of(pattern: Pattern) -> list[str]:
    """Return the letters of the pattern's rows, in the order in which they are numbered."""
    return sorted({term.row for block in pattern for term in block.terms})


def literal_count(pattern: Pattern, k: int) -> int:
    """Return the number of literals that the pattern spells out, which is at least N."""
    return sum(block.literal_count(k) for block in pattern)


def pattern_text(pattern: Pattern, separator: str = "; ") -> str:
    """Return the pattern's standard text. A separator is a semicolon or a line end."""
    return separator.join(map(str, pattern))


@lru_cache
def parse_pattern(text: str) -> Pattern:
    """Return the pattern that the text spells, or raise a `ParameterError` that names the place."""
    lines = (_Line(line, number) for number, line in enumerate(text.splitlines(), 1))
    pattern = tuple(block for line in lines for block in line.blocks())
    if not pattern:
        raise ParameterError("text", "the pattern has no clause; write one such as (a[1] -b[k])")
    return pattern


class _Line:
    """A reader of one line of a pattern's text."""

    def __init__(self, text: str, number: int) -> None:
        self._text = text.rstrip()
        self._number = number
        self._column = 0
        self._start_of_token = 0

    def blocks(self) -> Iterator[Block]:
        """Yield the blocks of the line, which semicolons separate."""
        while self._column < len(self._text):
            if not self._take(_END_OF_BLOCK):
                yield self._block()

    def _block(self) -> Block:
        repeated = bool(self._take(_EACH))
        clauses = [self._clause(repeated=repeated)]
        while not self._take(_END_OF_BLOCK):
            clauses.append(self._clause(repeated=repeated))
        return Block(repeated, tuple(clauses))

    def _clause(self, *, repeated: bool) -> Clause:
        if not self._take(_OPENING):
            raise self._unexpected("a clause in round brackets")
        terms = [self._term(_A_TERM, repeated=repeated)]
        while not self._take(_CLOSING):
            terms.append(self._term(f"')', or {_A_TERM}", repeated=repeated))
        return tuple(terms)

    def _term(self, expected: str, *, repeated: bool) -> Term:
        match = self._take(_TERM)
        if not match:
            raise self._unexpected(expected)
        sign, row, first, last = ("".join(part.split()) for part in match.groups(""))
        term = Term(bool(sign), row, first, last or first)
        if INDICES.index(term.first) > INDICES.index(term.last):
            raise self._error(f"the range of {term} runs backwards")
        if term.uses_i and not repeated:
            raise self._error(f"{term} uses i, so its block must start with 'each i:'")
        return term

    def _take(self, token: re.Pattern[str]) -> re.Match[str] | None:
        """Pass over any blanks, and then over the token if that comes next."""
        blanks = _BLANKS.match(self._text, self._column)
        assert blanks
        self._start_of_token = blanks.end()
        match = token.match(self._text, self._start_of_token)
        self._column = (match or blanks).end()
        return match

    def _unexpected(self, expected: str) -> ParameterError:
        rest = self._text[self._start_of_token :].split()
        found = f"{rest[0]!r:.40}" if rest else "the end of the line"
        return self._error(f"expected {expected}, found {found}")

    def _error(self, cause: str) -> ParameterError:
        place = f"line {self._number}, column {self._start_of_token + 1} of the pattern"
        return ParameterError("text", f"{place}: {cause}")
