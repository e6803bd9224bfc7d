"""The one way in which knowledge of a particular solver reaches a report."""

from collections.abc import Sequence
from typing import Protocol

from ..core.record import Record
from ..core.table import Table


class Background(Protocol):
    """What is known of some solvers from outside the run. `paper` has the one for our engines."""

    phases: Sequence[str]
    """The keys of `SscMeasurements.by_phase` that have a column in the CSV."""

    def covers(self, record: Record) -> bool:
        """Whether the record's solver is one of them."""

    def algorithm(self, record: Record) -> str:
        """A name that is shared by the solvers which run the same algorithm."""

    def caveat(self, record: Record) -> str | None:
        """A sentence, if the record's solver is known to be wrong on other formulas."""

    def headline(self, refuting: Record) -> str | None:
        """A sentence on what follows from this wrong answer."""

    def on_the_bound(self, records: Sequence[Record]) -> list[str]:
        """Sentences that say, once, how these solvers kept the bound that is claimed for them."""

    def explains_excess(self, record: Record) -> bool:
        """Whether those sentences cover this record's being over its budget."""

    def explain_command(self, record: Record, formula: str) -> str | None:
        """A command that tells the run step by step. `formula` is quoted for a shell."""

    def claims(self, records: Sequence[Record], *, verbose: bool) -> list[Table]:
        """Published claims, held against the records."""
