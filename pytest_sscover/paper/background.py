"""The sentences and tables that a report gives about SSC, and no other solver."""

from collections.abc import Sequence

from ..core.record import Record
from ..utils.bundled import solver
from ..utils.table import Table
from ..utils.text import plural
from .claims import claim_tables, folded_claim_tables
from .statements import by_ssc


class SscBackground:
    """What reports say about the engines. It follows the protocol `Background`."""

    phases: Sequence[str] = tuple(phase.value for phase in solver.meter.Phase)

    def covers(self, record: Record) -> bool:
        return record.solver in solver.engines.ENGINES

    def algorithm(self, record: Record) -> str:
        return "SSC" if by_ssc(record) else record.label

    def caveat(self, record: Record) -> str | None:
        # A run on which SSC happens to be right must not read as a proof that SSC is correct.
        return "SSC is wrong on other formulas" if by_ssc(record) else None

    def headline(self, refuting: Record) -> str | None:
        # A failure with other options says nothing of the default reading of the paper.
        return "SSC does not decide SAT" if by_ssc(refuting) and not refuting.options else None

    def bound_sentences(self, records: Sequence[Record]) -> list[str]:
        """Return a sentence on how often `ssc` took more than c*N^3 operations.

        Two values of c are tried. Theorem 7.3 claims c = 1. Theorem 6.7 claims some c, which
        docs/costs.md derives.
        """
        # The key without the number of the run, so that a repeated case counts once.
        ratios = {
            record.key[:-1]: _operations_over_cube(record)
            for record in records
            if _is_count_of_ssc(record)
        }
        if not ratios:
            return []
        derived = solver.bounds.TOTAL
        formulas = plural(len(ratios), "formula")
        over_one = sum(ratio > 1 for ratio in ratios.values())
        over_derived = sum(ratio > derived for ratio in ratios.values())
        if not over_one:
            return [f"ssc stayed within N^3 operations (c = 1) on {len(ratios):,} of {formulas}"]
        result = f"failed on {over_derived:,}" if over_derived else f"held on all {len(ratios):,}"
        return [
            f"ssc took more than N^3 operations (c = 1) on {over_one:,} of {formulas}, "
            f"and the derived bound of {derived}*N^3 (c = {derived}) {result}"
        ]

    def explains_excess(self, record: Record) -> bool:
        return _is_count_of_ssc(record) and (record.c, record.degree) == (1, 3)

    def explain_command(self, record: Record, formula: str) -> str | None:
        if not by_ssc(record):
            return None
        words = ["sscover explain", formula]
        for name, value in record.options.items():
            flag = f"--{name.replace('_', '-')}"
            words.append(flag if value is True else f"{flag} {value}")
        return " ".join(words)

    def claims(self, records: Sequence[Record], *, verbose: bool) -> list[Table]:
        tables = claim_tables(records) if verbose else folded_claim_tables(records)
        return [table for table in tables if table.rows]


def _is_count_of_ssc(record: Record) -> bool:
    """Return whether a record holds the operations that `ssc` counted, with default options."""
    return record.label == "ssc" and record.counted == "reported" and record.operations is not None


def _operations_over_cube(record: Record) -> float:
    size = max(record.size or 0, 1)
    return (record.operations or 0) / size**3


SSC = SscBackground()
"""The background that every report uses."""
