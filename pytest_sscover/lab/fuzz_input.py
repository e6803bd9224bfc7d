"""One input for the fuzzer or the shrinker: its clauses, calls, quirks and solver options."""

from collections.abc import Container
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from ..utils.bundled import solver
from .formulas import CALL, Clauses, highest_variable, is_call, literal_count
from .spelling import spelt

TINY_VARIABLES = 12
"""The most variables with which an input counts as so tiny that any solver should answer it."""
NEGATIVE_LITERALS = "negative literals"
"""The quirk in which a library is asked the value of each negative literal too."""
_TINY_LITERALS = 600


@dataclass(frozen=True)
class FuzzInput:
    """A formula or a sequence, with its quirks and the solver's extra options."""

    clauses: Clauses
    unused: int = 0
    """The number of variables that the DIMACS header declares past the highest that occurs."""
    quirks: tuple[str, ...] = ()
    """The unusual but valid ways in which the solver is used.

    A *quirk* is one of the `SPELLINGS`, such as "tabs", or else `NEGATIVE_LITERALS`.
    """
    options: tuple[str, ...] = ()
    """The options that the solver gets with this input.

    For a command, each is one or more arguments. For any other solver, each is one or more
    environment variables, as `NAME=VALUE`. Both are quoted as for a shell.
    """
    calls: tuple[solver.sequence.Call, ...] = ()
    """The calls of a sequence. A plain formula has none."""

    @classmethod
    def blank(cls, *, sequence: bool) -> Self:
        """Return an input with no clauses. With `sequence`, it has one call."""
        return cls((), calls=(solver.sequence.Call(0),) if sequence else ())

    @property
    def spellings(self) -> tuple[str, ...]:
        """The quirks that are spellings. With none, the input's file is plain DIMACS."""
        return tuple(quirk for quirk in self.quirks if quirk != NEGATIVE_LITERALS)

    @property
    def noun(self) -> str:
        """The word for the input in messages: "formula" or "sequence"."""
        return "sequence" if self.calls else "formula"

    @property
    def suffix(self) -> str:
        """The suffix for a file that holds the input: ".cnf" or ".icnf"."""
        return ".icnf" if self.calls else ".cnf"

    @cached_property
    def lines(self) -> Clauses:
        """The input's clauses, with each call in its place among them, as in an iCNF file."""
        lines: list[tuple[int, ...]] = []
        added = 0
        for clause_count, assumptions in self.calls:
            lines += self.clauses[added:clause_count]
            lines.append((CALL, *assumptions))
            added = clause_count
        return (*lines, *self.clauses[added:])

    def with_lines(self, lines: Clauses) -> Self:
        """Return a copy of the input with the clauses and calls in `lines`."""
        clauses: list[tuple[int, ...]] = []
        calls = []
        for line in lines:
            if is_call(line):
                calls.append(solver.sequence.Call(len(clauses), line[1:]))
            else:
                clauses.append(line)
        return replace(self, clauses=tuple(clauses), calls=tuple(calls))

    @cached_property
    def variables(self) -> int:
        """The number of variables that the input declares, used or not."""
        return highest_variable(self.lines) + self.unused

    @property
    def size(self) -> int:
        """The number of literals in the clauses and the assumptions."""
        return literal_count(self.lines) - len(self.calls)

    @property
    def tiny(self) -> bool:
        """Whether the input is so small that even trying every assignment is quick."""
        return self.variables <= TINY_VARIABLES and literal_count(self.lines) <= _TINY_LITERALS

    def run_like(self, other: "FuzzInput") -> "FuzzInput":
        """Return this formula with the quirks and the solver options of the input `other`.

        If `other` is a sequence, so is the result, with one call after all the clauses.
        """
        calls = (solver.sequence.Call(len(self.clauses)),) if other.calls else ()
        return replace(self, quirks=other.quirks, options=other.options, calls=calls)

    def without(self, dropped: Container[str]) -> "FuzzInput":
        """Return the input without the quirks and solver options that `dropped` names."""
        quirks = tuple(quirk for quirk in self.quirks if quirk not in dropped)
        options = tuple(option for option in self.options if option not in dropped)
        return replace(self, quirks=quirks, options=options)

    def sequence(self) -> solver.sequence.CallSequence:
        """Return the input's clauses and any calls as a `CallSequence`."""
        formula = solver.Formula(self.clauses, self.variables)
        return solver.sequence.CallSequence(formula, self.calls)

    def text(self) -> str:
        """Return the text of the input's file: iCNF, or DIMACS with the input's spellings."""
        if self.calls:
            chunks = solver.dimacs.writer.icnf_chunks(self.sequence())
            return b"".join(chunks).decode()
        return spelt(self.clauses, self.variables, self.spellings)
