"""The grammar of iCNF: DIMACS with the header `p inccnf`, and calls `a LITERALS 0` among it."""

import re

import numpy as np

from ..formula import Formula
from ..sequence import Call, CallSequence
from .errors import FormatError
from .parser import Parser

_HEADER = re.compile(r"p\s*inccnf(\s+[0-9]+){0,3}", re.IGNORECASE)
_CALL = re.compile(r"(?<!\S)a(?!\S)", re.IGNORECASE)


class IcnfParser(Parser):
    """A parser that takes iCNF as well as DIMACS. The header says which it is.

    A call is read as if it were a clause, and the two are told apart at the end.
    """

    def __init__(self, *, lenient: bool) -> None:
        super().__init__(lenient=lenient)
        self._icnf_header_line: int | None = None
        self._call_places: list[int] = []
        """The index of each call among the builder's clauses."""

    def _content(self, text: str) -> None:
        if _HEADER.fullmatch(text):
            self._icnf_header(text)
        elif self._icnf_header_line:
            self._clauses_and_calls(text)
        else:
            super()._content(text)

    def _icnf_header(self, text: str) -> None:
        if self._header or self._icnf_header_line:
            raise FormatError("a second header: keep one sequence in each file", self._line)
        self._require_header_first()
        if text[-1].isdigit():
            self.warnings.append("the counts in the header 'p inccnf' are ignored")
        self._icnf_header_line = self._line

    def _clauses_and_calls(self, text: str) -> None:
        builder = self._builder
        before, *calls = _CALL.split(text)
        builder.add_words(before.split(), self._line)
        for call in calls:
            if builder.is_within_clause or self._is_within_call():
                raise FormatError("what comes before this call does not end with 0", self._line)
            self._call_places.append(builder.clause_count)
            builder.add_words(call.split(), self._line)

    def _is_within_call(self) -> bool:
        return self._builder.clause_count in self._call_places[-1:]

    def sequence(self) -> CallSequence:
        """Return the clauses and calls that were read, once the whole text has been fed."""
        if not self._icnf_header_line:
            return CallSequence(self.finish(), ())
        places, builder = self._call_places, self._builder
        if not places:
            cause = "no call follows, so nothing would be solved: add the line 'a 0'"
            raise FormatError(cause, self._icnf_header_line)
        if self._is_within_call():
            builder.offsets.append(len(builder.literals))
            self.warnings.append("the last call does not end with 0")
        self._end_the_text()
        if builder.clause_count > places[-1] + 1:
            self.warnings.append("the clauses after the last call are ignored")
        ends = builder.offsets[: places[-1] + 2]
        return _parted(Formula.from_arrays(builder.literals[: ends[-1]], ends, 0), places)


def _parted(lines: Formula, call_places: list[int]) -> CallSequence:
    """Take the calls out from among the clauses."""
    calls = (Call(place - index, lines.clause(place)) for index, place in enumerate(call_places))
    is_clause = np.ones(lines.clause_count, np.bool_)
    is_clause[call_places] = False
    widths = lines.flat.widths()
    literals = lines.literals[is_clause.repeat(widths)]
    offsets = np.append(0, widths[is_clause].cumsum())
    variables = int(abs(lines.literals).max(initial=0))
    return CallSequence(Formula.from_arrays(literals, offsets, variables), tuple(calls))
