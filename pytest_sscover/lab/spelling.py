"""Spellings of a formula that DIMACS allows, and that CaDiCaL, MiniSat and PicoSAT all read.

A *spelling* is one way to write DIMACS that departs from the plain one, such as with tabs. It
applies throughout the file, so that it means the same for a formula that has been shrunk.
"""

from collections.abc import Collection

from .formulas import Clauses

# Each comment would change the formula if a parser took it for a clause or a header.
_COMMENTS = ("c", "c 1 0 -1 0", "c p cnf 1 1", "c 0")
# Past the usual sizes of a buffer for one line.
_LONG_COMMENT = "c " + "1 0 -1 0 " * 1000

SPELLINGS = (
    "comments first",
    "a long comment",
    "comments between clauses",
    "blank lines",
    "clauses on one line",
    "a line for each literal",
    "tabs",
    "extra spaces",
    "CRLF",
    "no final newline",
)
"""The names of all the spellings, as messages show them."""
_REFUSED_BY_CRYPTOMINISAT = ("clauses on one line", "a line for each literal", "tabs")
COMMON_SPELLINGS = tuple(name for name in SPELLINGS if name not in _REFUSED_BY_CRYPTOMINISAT)
"""The spellings that every program in the adapters' catalogue can read."""


def spelt(clauses: Clauses, variables: int, spellings: Collection[str]) -> str:
    """Return a formula as DIMACS text, with the given spellings. `variables` is for the header."""
    gap = "\t" if "tabs" in spellings else " "
    margin = "  " if "extra spaces" in spellings else ""
    rows = [[*map(str, clause), "0"] for clause in clauses]
    if rows and "clauses on one line" in spellings:
        rows = [[word for row in rows for word in row]]

    lines = [*_COMMENTS] if "comments first" in spellings else []
    if "a long comment" in spellings:
        lines.append(_LONG_COMMENT)
    lines.append(f"p cnf {variables} {len(clauses)}")
    for number, row in enumerate(rows):
        if "comments between clauses" in spellings:  # MiniSat takes none inside a clause
            lines.append(_COMMENTS[(number + 1) % len(_COMMENTS)])
        if "blank lines" in spellings:
            lines.append("")
        pieces = row if "a line for each literal" in spellings else [(gap + margin).join(row)]
        lines += (margin + piece + margin for piece in pieces)

    newline = "\r\n" if "CRLF" in spellings else "\n"
    text = newline.join(lines)
    if rows and "no final newline" in spellings:  # CaDiCaL needs a newline after the header
        return text
    return text + newline
