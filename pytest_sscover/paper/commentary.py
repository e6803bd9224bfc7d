"""What a report says of SSC, and of no other solver."""

from collections.abc import Sequence

from ..core.bundled import solver
from ..core.record import Record
from ..core.table import Table
from .claims import claim_tables, folded_claim_tables
from .statements import by_ssc


class SscCommentary:
    """The `report.commentary.Commentary` on our own engines."""

    phases: Sequence[str] = tuple(phase.value for phase in solver.meter.Phase)

    def covers(self, record: Record) -> bool:
        return record.solver in solver.engines.ENGINES

    def algorithm(self, record: Record) -> str:
        return "SSC" if by_ssc(record) else record.label

    def caveat(self, record: Record) -> str | None:
        """A run on which SSC happens to be right must not read as a proof of it."""
        return "SSC is wrong on other formulas" if by_ssc(record) else None

    def headline(self, refuting: Record) -> str | None:
        """A variant's failure says nothing of the algorithm as we read it."""
        return "SSC does not decide SAT" if by_ssc(refuting) and not refuting.options else None

    def explain_command(self, record: Record, formula: str) -> str | None:
        if not by_ssc(record):
            return None
        flags = (
            f" --{name.replace('_', '-')}" + ("" if value is True else f" {value}")
            for name, value in record.options.items()
        )
        return f"sscover explain {formula}{''.join(flags)}"

    def claims(self, records: Sequence[Record], *, verbose: bool) -> list[Table]:
        tables = (claim_tables if verbose else folded_claim_tables)(records)
        return [table for table in tables if table.rows]


SSC = SscCommentary()
