"""`write_dimacs`: the plainest form of the format, which every solver reads."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from ..formula import Formula, FormulaLike, as_formula


def write_dimacs(formula: FormulaLike, target: str | os.PathLike[str] | IO[str]) -> None:
    """Write a header and one clause per line, to a path or a text stream."""
    lines = dimacs_lines(as_formula(formula))
    if isinstance(target, str | os.PathLike):
        with Path(target).open("w", encoding="ascii", newline="\n") as file:
            file.writelines(lines)
    else:
        target.writelines(lines)


def dimacs_lines(formula: Formula) -> Iterator[str]:
    yield f"p cnf {formula.variables} {len(formula.clauses)}\n"
    for clause in formula.clauses:
        yield "%d " * len(clause) % clause + "0\n"
