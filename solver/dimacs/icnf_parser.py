"""The grammar of iCNF, which is DIMACS with calls among the clauses.

In the older form, the header is `p inccnf`, and a call is `a LITERALS 0`. In the newer form of
lidrup-check, the header is `p icnf` or is left out. There a clause may start with `i`, and a
call starts with `q` or `a`. The answer that some solver gave is recorded after each call.
"""

import re

import numpy as np

from ..formula import Formula
from ..sequence import Call, CallSequence
from .errors import FormatError
from .parser import Parser

_HEADER = re.compile(r"p\s*(inc|i)cnf(\s+[0-9]+){0,3}", re.IGNORECASE)
_MARK = re.compile(r"(?<!\S)([aqi])(?!\S)", re.IGNORECASE)
_NEWER_LINE = re.compile(r"[iq]\s+-?[0-9]")
# A status, a model, or a core. Each fills one line, so that no rest can be taken for a clause.
_RECORDED_ANSWER = re.compile(
    r"s\s+((UN)?SATISFIABLE|UNKNOWN)|[mvuf](\s+-?[1-9][0-9]*)*\s+0", re.IGNORECASE
)
_START_OF_AN_ANSWER = re.compile(r"[smvuf](\s|$)", re.IGNORECASE)


class IcnfParser(Parser):
    """A parser that takes iCNF as well as DIMACS. The header says which it is.

    A call is read as if it were a clause, and the two are told apart at the end.
    """

    def __init__(self, *, lenient: bool) -> None:
        super().__init__(lenient=lenient)
        self._is_icnf = False
        self._call_places: list[int] = []
        """The index of each call among the builder's clauses."""

    def _content(self, text: str) -> None:
        if not self._header and _NEWER_LINE.match(text):
            self._is_icnf = True
        if _HEADER.fullmatch(text):
            self._icnf_header(text)
        elif not self._is_icnf:
            super()._content(text)
        elif _START_OF_AN_ANSWER.match(text):
            self._pass_over_answer(text)
        else:
            self._clauses_and_calls(text)

    def _icnf_header(self, text: str) -> None:
        if self._header or self._is_icnf:
            raise FormatError("a second header: keep one sequence in each file", self._line)
        self._require_header_first()
        if text[-1].isdigit():
            self.warnings.append("the counts in the header of iCNF are ignored")
        self._is_icnf = True

    def _pass_over_answer(self, text: str) -> None:
        self._require_ended("answer")
        if not _RECORDED_ANSWER.fullmatch(text):
            expected = "a recorded answer on one line, such as 's SATISFIABLE' or 'm 1 -2 0'"
            raise FormatError(f"expected {expected}, found {text[:40]!r}", self._line)

    def _clauses_and_calls(self, text: str) -> None:
        builder = self._builder
        before, *parts = _MARK.split(text)
        builder.add_words(before.split(), self._line)
        for mark, literals in zip(parts[::2], parts[1::2], strict=True):
            is_call = mark.lower() != "i"
            self._require_ended("call" if is_call else "clause")
            if is_call:
                self._call_places.append(builder.clause_count)
            builder.add_words(literals.split(), self._line)

    def _require_ended(self, what_follows: str) -> None:
        if self._builder.is_within_clause or self._is_within_call():
            cause = f"what comes before this {what_follows} does not end with 0"
            raise FormatError(cause, self._line)

    def _is_within_call(self) -> bool:
        return self._builder.clause_count in self._call_places[-1:]

    def sequence(self) -> CallSequence:
        """Return the clauses and calls that were read, once the whole text has been fed."""
        if not self._is_icnf:
            return CallSequence(self.finish(), ())
        places, builder = self._call_places, self._builder
        if self._is_within_call():
            builder.offsets.append(len(builder.literals))
            self.warnings.append("the last call does not end with 0")
        self._end_the_text()
        if not places:  # as CaDiCaL does, solve the clauses once
            places.append(builder.clause_count)
            builder.offsets.append(len(builder.literals))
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
