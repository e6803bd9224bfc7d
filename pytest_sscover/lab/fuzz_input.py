"""One input for a solver: a formula or a sequence, its spelling, and the options beside it."""

from collections.abc import Container
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from ..core.bundled import solver
from .formulas import CALL, Clauses, highest_variable, is_call, literal_count
from .spelling import spelt

# Within these, even trying every assignment is quick.
TINY_VARIABLES, _TINY_LITERALS = 12, 600


@dataclass(frozen=True)
class FuzzInput:
    """A formula, its spelling, and the options that the solver gets with it."""

    clauses: Clauses
    unused: int = 0
    """How many variables the header declares past the highest that occurs."""
    quirks: tuple[str, ...] = ()
    """Of its spelling."""
    options: tuple[str, ...] = ()
    """For a command. One may be several words."""
    calls: tuple[solver.sequence.Call, ...] = ()
    """The calls between the clauses, if it is a sequence."""

    @classmethod
    def blank(cls, *, sequence: bool) -> Self:
        """The input with no clauses. As a sequence, it has one call."""
        return cls((), calls=(solver.sequence.Call(0),) if sequence else ())

    @property
    def noun(self) -> str:
        return "sequence" if self.calls else "formula"

    @property
    def suffix(self) -> str:
        """The end of its file's name."""
        return ".icnf" if self.calls else ".cnf"

    @cached_property
    def lines(self) -> Clauses:
        """The clauses, with each call in its place among them."""
        lines: list[tuple[int, ...]] = []
        added = 0
        for clause_count, assumptions in self.calls:
            lines += *self.clauses[added:clause_count], (CALL, *assumptions)
            added = clause_count
        return *lines, *self.clauses[added:]

    def with_lines(self, lines: Clauses) -> Self:
        """The input that has those clauses and calls, and is otherwise the same."""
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
        return highest_variable(self.lines) + self.unused

    @property
    def size(self) -> int:
        """The number of its literals, with those that are assumed."""
        return literal_count(self.lines) - len(self.calls)

    @property
    def tiny(self) -> bool:
        return self.variables <= TINY_VARIABLES and literal_count(self.lines) <= _TINY_LITERALS

    def run_like(self, other: "FuzzInput") -> "FuzzInput":
        """This formula with the other's spelling and options, and one call if the other has any."""
        calls = (solver.sequence.Call(len(self.clauses)),) if other.calls else ()
        return replace(self, quirks=other.quirks, options=other.options, calls=calls)

    def without(self, dropped: Container[str]) -> "FuzzInput":
        """Without these quirks and options."""
        quirks = tuple(quirk for quirk in self.quirks if quirk not in dropped)
        options = tuple(option for option in self.options if option not in dropped)
        return replace(self, quirks=quirks, options=options)

    def sequence(self) -> solver.sequence.CallSequence:
        return solver.sequence.CallSequence(
            solver.Formula(self.clauses, self.variables), self.calls
        )

    def text(self) -> str:
        if self.calls:
            return b"".join(solver.dimacs.writer.icnf_chunks(self.sequence())).decode()
        return spelt(self.clauses, self.variables, self.quirks)
