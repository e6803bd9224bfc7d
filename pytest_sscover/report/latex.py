"""The rankings and the tables by parameter in LaTeX, for the package booktabs."""

from collections.abc import Iterable, Iterator

from ..storage.outputs import LATEX_OPENING
from ..utils.table import Table
from .parts.ranking_tables import family_tables, ranking_table
from .parts.summary import Summary

_ESCAPES = {
    **{character: f"\\{character}" for character in "#$%&_{}"},
    **{character: f"{{{character}}}" for character in "[]*"},  # they could continue a \\
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
}
# The letters beyond ASCII that pdfLaTeX sets with no further package.
_LETTERS = frozenset(map(chr, range(0xC0, 0x100))) - set("ÐðÞþ")


def latex_lines(summary: Summary) -> Iterator[str]:
    """Yield the lines of a LaTeX file with the report's tables, newlines included."""
    yield f"{LATEX_OPENING} Put \\usepackage{{booktabs}} in the preamble.\n"
    tables = [
        table
        for ranking in summary.rankings_for_a_paper
        for table in (ranking_table(ranking), *family_tables(ranking))
    ]
    for table in (*tables, *summary.parameter_tables()):
        yield from (f"{line}\n" for line in _table_lines(table))


def _table_lines(table: Table) -> list[str]:
    columns = range(len(table.header))
    alignments = "".join("r" if column in table.numeric else "l" for column in columns)
    caption = _escaped(f"{table.title}. {table.note}".strip())
    return [
        r"\begin{table}",
        r"\centering\footnotesize",
        rf"\caption{{{caption}}}\smallskip",
        rf"\begin{{tabular}}{{{alignments}}}",
        r"\toprule",
        _row(table.header),
        r"\midrule",
        *(_row(row) for row in table.rows),
        r"\bottomrule",
        r"\end{tabular}",
        r"\end{table}",
    ]


def _row(texts: Iterable[str]) -> str:
    return " & ".join(_escaped(text) for text in texts) + r" \\"


def _escaped(text: str) -> str:
    """Escape text so that LaTeX prints it literally, and joins no hyphens into a dash."""
    supported = "".join(_supported(character) for character in text)
    escaped = "".join(_ESCAPES.get(character, character) for character in supported)
    # One pass leaves pairs behind in a run of three or more hyphens.
    return escaped.replace("--", "-{}-").replace("--", "-{}-")


def _supported(character: str) -> str:
    """Return the character if pdfLaTeX can set it, and otherwise its Python escape sequence."""
    if character.isascii() or character in _LETTERS:
        return character
    return ascii(character).strip("'")
