"""`write_dimacs`: the plainest form of the format, which every solver reads."""

import os
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import IO

from ..formula import Formula, FormulaLike, as_formula
from ..sequence import CallSequence


def write_dimacs(formula: FormulaLike, target: str | os.PathLike[str] | IO[str]) -> None:
    """Write a header and one clause per line, to a path or a text stream."""
    chunks = dimacs_chunks(as_formula(formula))
    if isinstance(target, str | os.PathLike):
        with Path(target).open("wb") as file:
            file.writelines(chunks)
    else:
        target.writelines(map(bytes.decode, chunks))


def dimacs_chunks(formula: Formula) -> Iterator[bytes]:
    """Return the formula's DIMACS text in pieces. Stored digests depend on every byte."""
    from .numerals import clause_lines  # numpy is slow to import

    header = f"p cnf {formula.variables} {formula.clause_count}\n"
    return chain([header.encode()], map(clause_lines, formula.flat.blocks()))


def icnf_chunks(sequence: CallSequence) -> Iterator[bytes]:
    """Yield the sequence's iCNF text line by line. Stored digests depend on every byte."""
    from .numerals import clause_lines

    blocks = map(clause_lines, sequence.formula.flat.blocks())
    clauses = chain.from_iterable(block.splitlines(keepends=True) for block in blocks)
    yield b"p inccnf\n"
    added = 0
    for clause_count, assumptions in sequence.calls:
        yield from islice(clauses, clause_count - added)
        yield " ".join(["a", *map(str, assumptions), "0\n"]).encode()
        added = clause_count
