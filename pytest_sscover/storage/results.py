"""Reading and formatting the lines of a results file, which has one JSON record on each line."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from pydantic import TypeAdapter, ValidationError

from ..core.errors import UserError
from ..core.record import FORMAT_VERSION, Record
from .merging import one_for_each_case
from .migration import migrated
from .outputs import Kind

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
"""The numeric fields of a stored record that must be at least 0, and below `_QUANTITY_LIMIT`."""


class StoredResults(NamedTuple):
    """What a results file holds."""

    records: list[Record]
    torn: bool
    """Whether the file's last line is only the start of a record, and was left out."""


def parse_record(line: str) -> Record:
    """Return the record in a line that this release's `Record.to_json` wrote."""
    return _record_of(json.loads(line))


def _record_of(fields: dict[str, object]) -> Record:
    """Build a record from the flat fields of a line of a results file, nesting those of `ssc`."""
    return _RECORD.validate_python(fields | {"ssc": fields})


def results_lines(records: Iterable[Record]) -> Iterator[str]:
    """Return the lines of a results file for the records, each with its newline."""
    return (f"{record.to_json()}\n" for record in records)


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
    records: list[Record] = []
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        fields = _json_in(line)
        if fields is _NOT_JSON:
            is_last = not "".join(lines[number:]).strip()
            if is_last and _is_torn(line, is_first=not records):
                return StoredResults(one_for_each_case(records), torn=True)
            raise UserError(f"{path}, line {number}: not a JSON record of a results file")
        records.append(_validated_record(fields, f"{path}, line {number}"))
    return StoredResults(one_for_each_case(records), torn=False)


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


def _validated_record(fields: object, place: str) -> Record:
    """Return the record in a line's JSON value, or raise a `UserError` that starts with `place`."""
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
        return migrated(_record_of(fields))
    except ValidationError as error:
        first = error.errors()[0]
        stored_name = next(part for part in first["loc"] if part != "ssc")
        raise UserError(f"{place}: {stored_name}: {first['msg']}") from None
