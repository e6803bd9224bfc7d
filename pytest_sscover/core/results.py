"""The results file: one JSON line per record."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from .errors import UserError
from .outputs import RESULTS, Output
from .record import FORMAT_VERSION, Record

_RECORD = TypeAdapter(Record)
_QUANTITIES = frozenset(
    {"variables", "clauses", "size", "operations", "seconds", "rows", "columns"}
)


def parse_record(line: str) -> Record:
    return _RECORD.validate_python(json.loads(line))


def results_lines(records: Iterable[Record]) -> Iterator[str]:
    return (f"{record.to_json()}\n" for record in records)


def latest(records: Iterable[Record]) -> list[Record]:
    """The last record of each case."""
    return list({record.key: record for record in records}.values())


def read_results(path: Path) -> tuple[list[Record], bool]:
    """The file's records, and whether a last line was torn and so left out."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise UserError(f"cannot read {path}: {error.strerror}") from None
    lines = content.decode(json.detect_encoding(content), errors="replace").split("\n")
    records: list[Record] = []
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            fields = json.loads(line)
        except (ValueError, RecursionError):
            if line.startswith("{") and not "".join(lines[number:]).strip():
                return latest(records), True
            raise UserError(f"{path}, line {number}: not a JSON record of a results file") from None
        records.append(_checked(fields, f"{path}, line {number}"))
    return latest(records), False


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
        return _RECORD.validate_python(fields)
    except ValidationError as error:
        first = error.errors()[0]
        raise UserError(f"{place}: {first['loc'][0]}: {first['msg']}") from None


class ResultsFile:
    """Appends each record as it comes. Until the first does, the old content is left alone."""

    def __init__(self, path: Path, start: Path, *, resume: bool) -> None:
        """`start` is the folder that the run started in."""
        self.output = Output(path, RESULTS)
        resume = resume and path.exists() and not self.output.is_log
        self.earlier = read_results(path)[0] if resume else []
        self._records = {record.key: record for record in self.earlier}
        # Written by a run that started elsewhere, so a case of this run has another key.
        self._moved = {r.name: r for r in self.earlier if not (start / r.manifest).exists()}
        self._started = self._superseded = False

    def add(self, record: Record) -> None:
        previous = self._moved.pop(record.name, None) or self._records.get(record.key)
        if previous == record:
            return
        if not self._started:
            self._rewrite()
        if previous:
            del self._records[previous.key]
            self._superseded = True
        self._records[record.key] = record
        self.output.append(results_lines([record]))

    def finish(self) -> None:
        """Leave one line for each case."""
        if self._superseded or not self._started:
            self._rewrite()

    def _rewrite(self) -> None:
        if not self.output.is_log:
            self.output.write(results_lines(self._records.values()))
        self._started = True
