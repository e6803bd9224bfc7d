"""The CSV report, with a row for each record."""

import csv
import io
import shlex
from collections.abc import Sequence

from ..core.grouping import in_order, parameter_names, statistic_names
from ..core.record import Record
from ..utils.text import printable

_FIELDS = (
    "suite", "instance", "digest", "solver", "variables", "clauses", "size", "verdict",
    "reference", "operations", "bound", "seconds", "known", "faults", "proved", "proof", "manifest",
)  # fmt: skip
# These follow the counts by phase, so that the earlier columns keep their positions.
_LATER_FIELDS = (
    "cpu_seconds", "peak_memory", "timeout", "degree", "certificate", "own_proof", "allowed",
    "crash", "solver_version", "run", "clock", "command", "started", "machine",
    "counted",
)  # fmt: skip
# These follow the statistics, and only where a case is a sequence.
_SEQUENCE_FIELDS = ("calls", "failed_call")


def csv_text(records: Sequence[Record], phases: Sequence[str]) -> str:
    """Return the records as CSV, with a header.

    Each of SSC's `phases` gets a column for its operations. Each statistic that a solver reports
    gets a column too, and so does each parameter of a family.
    """
    statistics = statistic_names(records)
    last_fields: tuple[str, ...] = ()
    if any(record.calls for record in records):
        last_fields += _SEQUENCE_FIELDS
    if any(record.shuffled for record in records):
        last_fields += ("shuffled",)
    if any(record.family for record in records):
        last_fields += ("family",)
    parameters = parameter_names(records)
    field_names = _FIELDS + _LATER_FIELDS + last_fields

    header = list(_FIELDS)
    header += [f"operations_{phase}" for phase in phases]
    header += _LATER_FIELDS
    header += [f"{name}_statistic" if name in field_names else name for name in statistics]
    header += last_fields
    header += [f"parameters.{name}" for name in parameters]

    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(_escaped(heading) for heading in header)
    for record in in_order(records):
        fields = _flat_fields(record)
        row = [fields.get(name) for name in _FIELDS]
        row += [record.by_phase.get(phase) for phase in phases]
        row += [fields.get(name) for name in _LATER_FIELDS]
        row += [record.statistics.get(name) for name in statistics]
        row += [fields.get(name) for name in last_fields]
        row += [(record.parameters or {}).get(name) for name in parameters]
        writer.writerow(_escaped(value) for value in row)
    return output.getvalue()


def _flat_fields(record: Record) -> dict[str, object]:
    """Return the record's fields, with its solver, faults and command each as one string."""
    return record.stored_fields() | {
        "solver": record.label,
        "faults": " ".join(record.faults),
        "command": shlex.join(record.command),
    }


def _escaped(value: object) -> object:
    """Return a cell's value, with a quote before text that a spreadsheet would run as a formula."""
    if not isinstance(value, str):
        return value
    text = printable(value)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
