"""What a report says of SSC, and of no other solver."""

from collections.abc import Sequence

from ..core.bundled import solver
from ..core.record import Record
from ..core.table import Table
from ..core.text import plural
from .claims import claim_tables, folded_claim_tables
from .statements import by_ssc


class SscBackground:
    """The `analysis.background.Background` of our own engines."""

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

    def on_the_bound(self, records: Sequence[Record]) -> list[str]:
        """Theorem 7.3 claims c = 1, and Theorem 6.7 some c, which docs/costs.md derives."""
        own = list(filter(_is_count_of_ssc, records))
        if not own:
            return []
        cubes = {r.key[:-1]: (r.operations or 0) / max(r.size or 0, 1) ** 3 for r in own}.values()
        derived, formulas = solver.bounds.TOTAL, plural(len(cubes), "formula")
        over_one, over_derived = (sum(cube > c for cube in cubes) for c in (1, derived))
        if not over_one:
            return [f"ssc stayed within N^3 operations (c = 1) on {len(cubes):,} of {formulas}"]
        how = f"failed on {over_derived:,}" if over_derived else f"held on all {len(cubes):,}"
        return [
            f"ssc took more than N^3 operations (c = 1) on {over_one:,} of {formulas}, "
            f"and the derived bound of {derived}*N^3 (c = {derived}) {how}"
        ]

    def explains_excess(self, record: Record) -> bool:
        return _is_count_of_ssc(record) and (record.c, record.degree) == (1, 3)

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


def _is_count_of_ssc(record: Record) -> bool:
    return record.label == "ssc" and record.counted == "reported" and record.operations is not None


SSC = SscBackground()
