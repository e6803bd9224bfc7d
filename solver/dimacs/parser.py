"""The grammar of DIMACS CNF: header, comments, clauses and trailer."""

import re
from typing import NamedTuple

import numpy as np

from ..formula import MAX_VARIABLE, Formula
from .errors import LENIENT_REMARK, FormatError
from .literals import ClauseBuilder
from .scanner import count_lines

_PLAIN = "0123456789- \t\n"
_NOT_PLAIN = re.compile(r"[^0-9 \t\n-]")
# A comment starts a line or a word, or follows a terminator. The header's "cnf" is not one.
_COMMENT = re.compile(r"^c|(?:^|(?<=\s)|(?<=\b0))(?:c(?!nf)|#|%(?=\s*\S))", re.IGNORECASE)
_HEADER = re.compile(r"p\s*cnf\s+([0-9]{1,30})\s+([0-9]{1,30})(\s.*\S\s+0)?", re.IGNORECASE)
# A stray byte-order mark, a zero-width space, Latin-1's no-break space, and a typeset minus.
_LOOKALIKES = str.maketrans({"\ufeff": " ", "\u200b": " ", "\udca0": " ", "\u2212": "-"})
_TRAILERS = ("%", "\x1a")  # SATLIB's, and the end-of-file mark of DOS
_OTHER_FORMATS = {
    r"p\s*wcnf\b|h\s": "this is weighted CNF (WCNF)",
    r"p\s*(inc|i)cnf\b": "this is a sequence of calls (iCNF)",
    r"a\s+-?[0-9]": "this is a quantifier (QDIMACS), or a call without the header 'p inccnf'",
    r"e\s+[0-9]": "this is a quantifier (QDIMACS)",
    r"x[\s0-9-]|p\s*xnf\b": "this is an XOR constraint",
    r"p\s*(cnf\+|knf)|k\s+[0-9]": "this is a cardinality constraint",
}


class _Header(NamedTuple):
    variables: int
    clauses: int
    line: int


class Parser:
    """A parser of DIMACS, which is fed blocks of whole lines and then asked to `finish`.

    For speed, a run of lines that hold only numbers goes to the `ClauseBuilder` in one piece.
    """

    def __init__(self, *, lenient: bool) -> None:
        self._lenient = lenient
        self._builder = ClauseBuilder()
        self._header: _Header | None = None
        self._line = 1
        self._ended = False
        self._text_after_end = False
        self.warnings: list[str] = []

    def feed(self, block: str) -> None:
        """Parse the next block of whole lines."""
        start = 0
        if not (block.isascii() and not block.encode().translate(None, _PLAIN.encode())):
            while not self._ended and (odd := _NOT_PLAIN.search(block, start)):
                line_start = block.rfind("\n", 0, odd.start()) + 1
                line_end = block.find("\n", odd.start()) + 1 or len(block)
                self._plain_lines(block[start:line_start])
                self._other_line(block[line_start:line_end].translate(_LOOKALIKES).strip())
                start = line_end
        self._plain_lines(block[start:])

    def _plain_lines(self, text: str) -> None:
        if self._ended:
            self._text_after_end |= bool(re.search(r"(?m)^[ \t]*-?[1-9]", text))
        elif text:
            self._builder.add_plain(text, self._line)
            self._line += count_lines(text)

    def _other_line(self, text: str) -> None:
        if comment := _COMMENT.search(text):
            text = text[: comment.start()].rstrip()
        if text.endswith(_TRAILERS):
            text = text[:-1]
            # Before the formula has begun, a lone % is a blank comment.
            self._ended = bool(text or self._header or self._builder.clause_count)
        self._content(text)
        self._line += 1

    def _content(self, text: str) -> None:
        """Take what is left of a line without its comment."""
        if text[:1].isalpha():
            text = self._header_line(text)
        self._builder.add_words(text.split(), self._line)

    def _header_line(self, text: str) -> str:
        """Parse a line that starts with a letter, and return any clauses that follow the header."""
        for pattern, description in _OTHER_FORMATS.items():
            if re.match(pattern, text, re.IGNORECASE):
                raise FormatError(f"{description}, and only plain CNF is supported", self._line)
        if not re.match(r"p(\s|cnf|$)", text, re.IGNORECASE):
            return text
        if re.fullmatch(r"p\s*cnf", text, re.IGNORECASE):
            return ""  # with no counts, it tells no more than a missing header
        if not (match := _HEADER.fullmatch(text)):
            cause = f"expected the header 'p cnf VARIABLES CLAUSES', found {text[:40]!r}"
            raise FormatError(cause, self._line)
        if self._header:
            cause = f"a second header, after the one on line {self._header.line}"
            raise FormatError(f"{cause}: keep one formula in each file", self._line)
        self._require_header_first()
        self._header = _Header(int(match[1]), int(match[2]), self._line)
        if self._header.variables > MAX_VARIABLE:
            cause = f"{self._header.variables} variables is past the limit of {MAX_VARIABLE:,}"
            raise FormatError(cause, self._line)
        return match[3] or ""

    def _require_header_first(self) -> None:
        if self._builder.clause_count or self._builder.literals:
            raise FormatError("the header comes after the first clause: move it up", self._line)

    def _end_the_text(self) -> None:
        builder = self._builder
        if builder.is_within_clause:
            builder.offsets.append(len(builder.literals))
            self.warnings.append("the last clause does not end with 0")
        if self._text_after_end:
            self.warnings.append(
                f"the numbers after the end mark on line {self._line - 1} are ignored"
            )

    def finish(self) -> Formula:
        """Return the formula once the whole text has been fed, after holding it to its header."""
        builder = self._builder
        self._end_the_text()
        if self._header:
            self._hold_against(self._header)
        elif builder.clause_count:
            cause = "there is no 'p cnf' header with counts"
            self.warnings.append(f"{cause}, so a missing clause would go unseen")
        else:
            raise FormatError("the file is empty: it has no 'p cnf' header and no clause")
        declared = self._header.variables if self._header else 0
        return Formula.from_arrays(
            builder.literals, builder.offsets, max(declared, builder.highest)
        )

    def _hold_against(self, header: _Header) -> None:
        offsets, highest = self._builder.offsets, self._builder.highest
        found = self._builder.clause_count
        counts = f"the header declares {_many(header.clauses, 'clause')}, but {found} "
        counts += "was found" if found == 1 else "were found"
        if found < header.clauses:
            counts += "; the file may be cut short, or lack some terminating zeros"
            if not self._lenient:
                mend = "set `lenient: true`, or pass --lenient (to pytest, --sscover-lenient)"
                raise FormatError(f"{counts}. To read it as it is, {mend}", header.line)
            self.warnings.append(f"{counts}, {LENIENT_REMARK}")
        elif offsets[header.clauses] < offsets[-1]:
            empty = (
                "" if np.diff(offsets).all() else ", an empty one too, which no model can satisfy"
            )
            self.warnings.append(f"{counts}; all are kept{empty}")
        elif found > header.clauses:
            del offsets[header.clauses + 1 :]
            self.warnings.append("a stray 0 after the last declared clause is ignored")
        if highest > header.variables:
            declared = _many(header.variables, "variable")
            self.warnings.append(f"the header declares {declared}, but variable {highest} occurs")


def _many(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
