"""Reading and formatting the lines of a results file, which has one JSON record on each line."""

import json
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from pydantic import NonNegativeInt, TypeAdapter, ValidationError

from ..core.record import FORMAT_VERSION, CaseKey, Record
from ..utils.errors import UserError
from .merging import one_for_each_case
from .migration import migrated
from .outputs import Kind
from .pending import NOTHING_PENDING, Pending, is_stale

_RECORD = TypeAdapter(Record)
_NOT_JSON = object()
_RECORD_OPENING = '{"version": 1, "suite": '
_QUANTITY_LIMIT = 1e200
_QUANTITIES = frozenset(
    {
        "variables",
        "clauses",
        "size",
        "operations",
        "seconds",
        "cpu_seconds",
        "rows",
        "columns",
        "count_spread",
    }
)
"""The fields of a record that must be at least 0, and below `_QUANTITY_LIMIT`."""


class StoredResults(NamedTuple):
    """What a results file holds."""

    records: list[Record]
    torn: bool
    """Whether the file's last line is only the start of a record, and was left out."""
    pending: Pending
    """What the file's runs were to store, and did not."""
    stale: bool
    """Whether a later run began on the file, and ended no case."""


@dataclass(frozen=True)
class _PlanKeys:
    """The keys with which a line says what its file is to hold. Older files have neither."""

    planned: NonNegativeInt = 0
    pending: Pending | None = None


_PLAN_KEYS = TypeAdapter(_PlanKeys)


def parse_record(line: str) -> Record:
    """Return the record in a line that this release's `Record.to_json` wrote."""
    return _RECORD.validate_python(json.loads(line))


def results_line(record: Record, planned: int, pending: Pending | None = None) -> str:
    """Return one line, with its newline, of a results file that is to hold `planned` cases."""
    if pending:
        return f"{record.to_json(planned=planned, pending=pending.stored_fields())}\n"
    return f"{record.to_json(planned=planned)}\n"


def results_lines(records: Collection[Record], pending: Pending = NOTHING_PENDING) -> Iterator[str]:
    """Yield the lines of a results file that has these records, and still lacks what is pending."""
    planned = pending.planned([record.key for record in records])
    for number, record in enumerate(records, 1):
        # Only later lines can make up for what is pending, since earlier ones may be stale.
        yield results_line(record, planned, pending if number == len(records) else None)


def read_results(path: Path) -> StoredResults:
    """Read a results file of any release, and keep the prevailing record of each case.

    A last line that was cut short, as by a crash, is left out. Any other bad line, or a file that
    cannot be read, raises `UserError`.
    """
    try:
        content = path.read_bytes()
    except OSError as error:
        raise UserError(f"cannot read {path}: {error.strerror}") from None
    lines = content.decode(json.detect_encoding(content), errors="replace").split("\n")
    parsed: list[tuple[Record, _PlanKeys]] = []
    torn = False
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        fields = _json_in(line)
        if fields is not _NOT_JSON:
            parsed.append(_validated_line(fields, f"{path}, line {number}"))
            continue
        is_last = not "".join(lines[number:]).strip()
        torn = is_last and _is_torn(line, is_first=not parsed)
        if not torn:
            raise UserError(f"{path}, line {number}: not a JSON record of a results file")
    records = one_for_each_case(record for record, _ in parsed)
    return StoredResults(records, torn, _still_pending(parsed), is_stale(path))


def _still_pending(lines: Sequence[tuple[Record, _PlanKeys]]) -> Pending:
    """Return what the lines of a results file say is to come, and do not hold."""
    cases: set[CaseKey] = set()
    manifests: set[str] = set()
    for record, plan_keys in lines:
        cases.discard(record.key)
        if plan_keys.pending:
            cases |= plan_keys.pending.cases
            manifests |= plan_keys.pending.manifests
    named = Pending(frozenset(cases), frozenset(manifests))
    planned = max((plan_keys.planned for _, plan_keys in lines), default=0)
    accounted_for = named.planned([record.key for record, _ in lines])
    return replace(named, unnamed=max(planned - accounted_for, 0))


def _json_in(line: str) -> object:
    """Return the JSON value in the line, or `_NOT_JSON`."""
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return _NOT_JSON


def _is_torn(last_line: str, *, is_first: bool) -> bool:
    """Return whether a line that is not JSON is the start of a record.

    A file's first line must start just as the harness starts a record, since no other line shows
    that the file is a results file.
    """
    opening = _RECORD_OPENING if is_first else "{"
    return opening.startswith(last_line.rstrip()[: len(opening)])


def _is_results(lines: Iterator[str]) -> bool:
    """Return whether the lines are records of any release, whatever their values."""
    for number, line in enumerate(lines):
        fields = _json_in(line)
        match fields:
            case {"version": int(), "suite": _, "instance": _, "solver": _, "faults": list()}:
                continue
        is_torn = fields is _NOT_JSON and _is_torn(line, is_first=number == 0)
        return is_torn and not any(lines)  # only the last line may be torn
    return True


RESULTS = Kind("a results file", _is_results)


def _validated_line(fields: object, place: str) -> tuple[Record, _PlanKeys]:
    """Return what a line's JSON value holds, or raise a `UserError` that starts with `place`."""
    if not isinstance(fields, dict) or "version" not in fields:
        raise UserError(f"{place}: not a record of a results file, since it has no 'version'")
    if fields["version"] != FORMAT_VERSION:
        raise UserError(
            f"{place}: format version {fields['version']!r} is newer than this release reads "
            f"({FORMAT_VERSION}); upgrade pytest-sscover"
        )
    for name, value in fields.items():
        is_quantity = name in _QUANTITIES and isinstance(value, int | float)
        if is_quantity and not 0 <= value < _QUANTITY_LIMIT:
            raise UserError(f"{place}: {name}: not a possible amount")
    try:
        return migrated(_RECORD.validate_python(fields)), _PLAN_KEYS.validate_python(fields)
    except ValidationError as error:
        first = error.errors()[0]
        raise UserError(f"{place}: {first['loc'][0]}: {first['msg']}") from None
