"""What a run of the algorithm reports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from .meter import Operations

Step = Literal["empty-clause", "cleaning", "compatibility", "backtracking"]


class TooLargeError(MemoryError):
    """The matrices of `ssc-literal` would not fit in memory."""


@dataclass(frozen=True, slots=True)
class Reason:
    """Why the algorithm said "no", in the formula's own variable and clause numbers."""

    step: Step
    vertex: int | None
    """The vertex that could not be removed. For an incompatible set, it is the last one tried."""
    clause: int

    def __str__(self) -> str:
        match self.step:
            case "empty-clause":
                return f"clause {self.clause} is empty"
            case "cleaning":
                return (
                    f"cleaning (Alg 3): removing the useless vertex v{self.vertex} would leave "
                    f"clause {self.clause} with no main vertex"
                )
            case "compatibility":
                return (
                    f"compatibility (Alg 4): clause {self.clause} is falsified, none of its "
                    f"vertices is removable (the last was v{self.vertex}), and no unformed "
                    "vertex can cover it"
                )
            case "backtracking":
                return f"backtracking: every choice failed, the last at clause {self.clause}"


@dataclass(frozen=True, slots=True)
class Result:
    """The algorithm's verdict on a formula, and its cost. As a bool, it is `satisfiable`."""

    satisfiable: bool
    """The algorithm's verdict, which may be wrong unless `proved`."""
    proved: bool
    """Whether the verdict rests on a sound argument, and not only on the algorithm's claim."""
    reason: Reason | None
    """Where the algorithm stopped if it said "no", and otherwise None."""
    final_assignment: frozenset[int] = field(repr=False)
    """The variables that were true when the algorithm stopped, whatever its verdict."""
    variables: int
    """How many variables the formula declares."""
    size: int
    """N(f): the number of literals, without repeats and tautologies."""
    rows: int
    """The paper's n: the number of variables that occur outside tautologies."""
    columns: int
    """The paper's m: the number of clauses that are not tautologies."""
    operations: Operations = field(repr=False)
    facts: Mapping[str, int] = field(default_factory=dict, repr=False)
    """Further numbers that the paper's claims speak of. Empty if no engine had to run."""

    def __bool__(self) -> bool:
        return self.satisfiable

    @property
    def true_variables(self) -> frozenset[int] | None:
        """The variables that are true in the model, or None if the verdict is "no"."""
        return self.final_assignment if self.satisfiable else None

    @property
    def model(self) -> list[int] | None:
        """A signed literal for every declared variable, or None if the verdict is "no"."""
        if not self.satisfiable:
            return None
        true = self.final_assignment
        return [v if v in true else -v for v in range(1, self.variables + 1)]


@dataclass(frozen=True, slots=True)
class Obstacle:
    """Why an engine said "no": a `Reason` in the matrix's rows and columns."""

    step: Step
    row: int
    column: int


@dataclass(frozen=True, slots=True)
class EngineResult:
    """What an engine returns: a verdict in the matrix's rows, from which a `Result` is made."""

    live_rows: Sequence[int]
    proved: bool
    obstacle: Obstacle | None = None
