"""The format of a results file: one JSON line per record."""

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
_OPENING = '{"version": 1, "suite": '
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


class StoredResults(NamedTuple):
    """What a results file holds."""

    records: list[Record]
    torn: bool
    """Whether its last line is only the start of a record, and was left out."""


def parse_record(line: str) -> Record:
    return _record_of(json.loads(line))


def _record_of(fields: dict[str, object]) -> Record:
    """Build a record from its stored fields, which are flat. `Record.ssc` picks out its own."""
    return _RECORD.validate_python(fields | {"ssc": fields})


def results_lines(records: Iterable[Record]) -> Iterator[str]:
    return (f"{record.to_json()}\n" for record in records)


def read_results(path: Path) -> StoredResults:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise UserError(f"cannot read {path}: {error.strerror}") from None
    lines = content.decode(json.detect_encoding(content), errors="replace").split("\n")
    records: list[Record] = []
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        if (fields := _json_in(line)) is _NOT_JSON:
            if _is_torn(line, is_first=not records) and not "".join(lines[number:]).strip():
                return StoredResults(one_for_each_case(records), torn=True)
            raise UserError(f"{path}, line {number}: not a JSON record of a results file")
        records.append(_checked(fields, f"{path}, line {number}"))
    return StoredResults(one_for_each_case(records), torn=False)


def _json_in(line: str) -> object:
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return _NOT_JSON


def _is_torn(last_line: str, *, is_first: bool) -> bool:
    """Whether a line that is not JSON is the start of a record. Alone, it must be one of ours."""
    opening = _OPENING if is_first else "{"
    return opening.startswith(last_line.rstrip()[: len(opening)])


def _is_results(lines: Iterator[str]) -> bool:
    """Whether the lines are records of any release, whatever their values."""
    for number, line in enumerate(lines):
        match fields := _json_in(line):
            case {"version": int(), "suite": _, "instance": _, "solver": _, "faults": list()}:
                continue
        return fields is _NOT_JSON and _is_torn(line, is_first=not number) and not any(lines)
    return True


RESULTS = Kind("a results file", _is_results)


def _checked(fields: object, place: str) -> Record:
    if not isinstance(fields, dict) or "version" not in fields:
        raise UserError(f"{place}: not a record of a results file, since it has no 'version'")
    if fields["version"] != FORMAT_VERSION:
        raise UserError(
            f"{place}: format version {fields['version']!r} is newer than this release reads "
            f"({FORMAT_VERSION}); upgrade pytest-sscover"
        )
    for name, value in fields.items():
        if name in _QUANTITIES and isinstance(value, int | float) and not 0 <= value < 1e200:
            raise UserError(f"{place}: {name}: not a possible amount")
    try:
        return migrated(_record_of(fields))
    except ValidationError as error:
        first = error.errors()[0]
        stored_name = next(part for part in first["loc"] if part != "ssc")
        raise UserError(f"{place}: {stored_name}: {first['msg']}") from None
