"""Building clauses from text that holds nothing but numbers."""

import re
from array import array

import numpy as np

from ..formula import MAX_VARIABLE
from .errors import FormatError
from .scanner import scan

# Below this many characters, numpy costs more than it saves.
_WORTH_NUMPY = 100
_LITERAL = re.compile(r"0+|[+-]?0*([1-9][0-9]*)")


class ClauseBuilder:
    """A builder that cuts literals into clauses at each 0. A clause may arrive in many pieces."""

    def __init__(self) -> None:
        self.literals = array("i")
        self.offsets = array("q", [0])
        self.highest = 0

    @property
    def clause_count(self) -> int:
        """The number of clauses so far that have their terminating 0."""
        return len(self.offsets) - 1

    @property
    def is_within_clause(self) -> bool:
        """Whether the last literals still wait for their terminating 0."""
        return len(self.literals) > self.offsets[-1]

    def add_plain(self, text: str, line: int) -> None:
        """Add lines that hold only digits, minus signs and ASCII white space."""
        if text.isspace():
            return
        if len(text) < _WORTH_NUMPY or not self._add_bulk(text):
            for number, content in enumerate(text.split("\n"), line):
                self.add_words(content.split(), number)

    def add_words(self, words: list[str], line: int) -> None:
        """Add literals one by one. That is slow, but an error can name the word at fault."""
        self._add([_literal(word, line) for word in words])

    def _add(self, literals: list[int]) -> None:
        self.highest = max(self.highest, max(map(abs, literals), default=0))
        for literal in literals:
            if literal:
                self.literals.append(literal)
            else:
                self.offsets.append(len(self.literals))

    def _add_bulk(self, text: str) -> bool:
        if (numbers := scan(text)) is None:
            return False
        highest = max(int(numbers.max()), -int(numbers.min()))
        if highest > MAX_VARIABLE:
            return False
        self.highest = max(self.highest, highest)
        is_literal = numbers != 0
        zeros = (~is_literal).nonzero()[0]
        self.offsets.frombytes((zeros - np.arange(zeros.size) + len(self.literals)).tobytes())
        self.literals.frombytes(numbers.astype(np.int32).compress(is_literal).tobytes())
        return True


def _literal(word: str, line: int) -> int:
    if not (match := _LITERAL.fullmatch(word)):
        raise FormatError(f"expected a literal or 0, found {word[:40]!r}", line)
    digits = match[1] or "0"
    if len(digits) > len(str(MAX_VARIABLE)) or int(digits) > MAX_VARIABLE:
        raise FormatError(f"variable {digits[:40]} is past the limit of {MAX_VARIABLE:,}", line)
    return -int(digits) if word[0] == "-" else int(digits)
