"""The rankings as LaTeX tables, for the package booktabs."""

from collections.abc import Iterable, Iterator

from ..core.table import Table
from ..storage.outputs import LATEX_OPENING
from .parts.ranking_tables import family_tables, ranking_table
from .parts.summary import Summary

_SPELT_OUT = {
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
    yield f"{LATEX_OPENING} Put \\usepackage{{booktabs}} in the preamble.\n"
    for ranking in summary.rankings:
        for table in (ranking_table(ranking), *family_tables(ranking)):
            yield from (f"{line}\n" for line in _table_lines(table))


def _table_lines(table: Table) -> Iterator[str]:
    columns = "".join("r" if i in table.numeric else "l" for i in range(len(table.header)))
    caption = _escaped(f"{table.title}. {table.note}".strip())
    yield from (r"\begin{table}", r"\centering\footnotesize", rf"\caption{{{caption}}}\smallskip")
    yield from (rf"\begin{{tabular}}{{{columns}}}", r"\toprule", _row(table.header), r"\midrule")
    yield from map(_row, table.rows)
    yield from (r"\bottomrule", r"\end{tabular}", r"\end{table}")


def _row(texts: Iterable[str]) -> str:
    return " & ".join(map(_escaped, texts)) + r" \\"


def _escaped(text: str) -> str:
    """Any other character is given by its code, and two hyphens stay two."""
    plain = "".join(c if c.isascii() or c in _LETTERS else ascii(c)[1:-1] for c in text)
    spelt = "".join(_SPELT_OUT.get(character, character) for character in plain)
    return spelt.replace("--", "-{}-").replace("--", "-{}-")
