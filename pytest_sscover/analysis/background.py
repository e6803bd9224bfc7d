"""The interface that gives a report outside facts on solvers, such as a paper's claims."""

from collections.abc import Sequence
from typing import Protocol

from ..core.record import Record
from ..utils.table import Table


class Background(Protocol):
    """Knowledge of some solvers from outside the run, such as the claims of a paper.

    `paper.background` implements this protocol for the engines.
    """

    phases: Sequence[str]
    """The phases of SSC whose operations each get a column in the CSV report."""

    def covers(self, record: Record) -> bool:
        """Return whether this background knows the record's solver."""

    def algorithm(self, record: Record) -> str:
        """Return the name of the algorithm of the record's solver. Several solvers may share it."""

    def caveat(self, record: Record) -> str | None:
        """Return a warning sentence if the record's solver is known to be wrong elsewhere."""

    def headline(self, refuting: Record) -> str | None:
        """Return a headline on what the solver's wrong answer in `refuting` shows, if any."""

    def bound_sentences(self, records: Sequence[Record]) -> list[str]:
        """Return sentences on whether solvers kept the bound that is claimed for them."""

    def explains_excess(self, record: Record) -> bool:
        """Return whether `bound_sentences` accounts for this record's fault `over-budget`."""

    def explain_command(self, record: Record, formula: str) -> str | None:
        """Return a shell command that explains the record's run step by step, if there is one.

        `formula` is the path of the formula, already quoted for a shell.
        """

    def claims(self, records: Sequence[Record], *, verbose: bool) -> list[Table]:
        """Return tables that check the published claims about the solvers against the records."""
