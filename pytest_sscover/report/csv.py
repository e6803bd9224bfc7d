"""CSV, a row for each record."""

import csv
import io
import shlex
from collections.abc import Sequence

from ..core.grouping import in_order, statistic_names
from ..core.record import Record
from ..core.text import printable

_FIELDS = (
    "suite", "instance", "digest", "solver", "variables", "clauses", "size", "verdict",
    "reference", "operations", "bound", "seconds", "known", "faults", "proved", "proof", "manifest",
)  # fmt: skip
# After the counts by phase, so that no column has to move.
_LATER_FIELDS = (
    "cpu_seconds", "peak_memory", "timeout", "degree", "certificate", "own_proof", "allowed",
    "crash", "solver_version", "run", "clock", "command", "started", "machine",
    "counted",
)  # fmt: skip
# These come last of all, and only where a case is a sequence.
_OF_SEQUENCES = ("calls", "failed_call")


def csv_text(records: Sequence[Record], phases: Sequence[str]) -> str:
    statistics = statistic_names(records)
    of_sequences = _OF_SEQUENCES if any(record.calls for record in records) else ()
    taken = _FIELDS + _LATER_FIELDS + of_sequences
    headings = (f"{name}_statistic" if name in taken else name for name in statistics)
    writer = csv.writer(output := io.StringIO())
    writer.writerow(
        [
            *_FIELDS,
            *(f"operations_{phase}" for phase in phases),
            *_LATER_FIELDS,
            *map(_inert, headings),
            *of_sequences,
        ]
    )
    for record in in_order(records):
        fields = record.stored_fields() | {
            "solver": record.label,
            "faults": " ".join(record.faults),
        }
        fields["command"] = shlex.join(record.command)
        first, later = (map(fields.get, names) for names in (_FIELDS, _LATER_FIELDS))
        by_phase, printed = (
            map(record.ssc.by_phase.get, phases),
            map(record.statistics.get, statistics),
        )
        last = map(fields.get, of_sequences)
        writer.writerow(map(_inert, (*first, *by_phase, *later, *printed, *last)))
    return output.getvalue()


def _inert(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    if not isinstance(value, str):
        return value
    text = printable(value)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
