"""One input for a solver: a formula, how it is written, and the options that go with it."""

from collections.abc import Container
from dataclasses import dataclass, replace

from ..core.bundled import solver
from .formulas import Clauses, highest_variable, literal_count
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

    @property
    def variables(self) -> int:
        return highest_variable(self.clauses) + self.unused

    @property
    def tiny(self) -> bool:
        return self.variables <= TINY_VARIABLES and literal_count(self.clauses) <= _TINY_LITERALS

    def run_like(self, other: "FuzzInput") -> "FuzzInput":
        return replace(self, quirks=other.quirks, options=other.options)

    def without(self, dropped: Container[str]) -> "FuzzInput":
        """Without these quirks and options."""
        quirks = tuple(quirk for quirk in self.quirks if quirk not in dropped)
        options = tuple(option for option in self.options if option not in dropped)
        return replace(self, quirks=quirks, options=options)

    def formula(self) -> solver.Formula:
        return solver.Formula(self.clauses, self.variables)

    def text(self) -> str:
        return spelt(self.clauses, self.variables, self.quirks)
