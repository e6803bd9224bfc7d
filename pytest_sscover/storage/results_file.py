"""Writing a results file, so that no finished record is lost."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from ..core.errors import UserError
from ..core.record import Record
from ..core.text import plural
from .files import FileLock
from .merging import outdates_others
from .outputs import Output, is_stream
from .results import RESULTS, read_results, results_lines


def lock_results(path: Path) -> FileLock:
    """Two writers would each replace the file with their own records."""
    lock = FileLock(path)
    if not is_stream(path) and not lock.acquire():
        raise UserError(
            f"another run is writing {path}. Wait for it, or give each run a results file of its "
            "own, and join them with `sscover report A B --merged ALL`"
        )
    return lock


def require_nothing_lost(target: Output, accounted_for: Iterable[Record]) -> None:
    """A merged file may replace only records that it has read, or that it will hold again."""
    if target.is_stream or not target.path.exists():
        return
    lines = {record.to_json() for record in accounted_for}
    if lost := sum(record.to_json() not in lines for record in read_results(target.path).records):
        raise UserError(
            f"{target.path} holds {plural(lost, 'record')} that the merged file would not, so it "
            "is left as it is. --merged takes the name of the file to write: choose a new one, "
            f"or name {target.path} among the results too"
        )


class ResultsFile:
    """The results file of a run. Until the first case has ended, its old content is left alone."""

    def __init__(self, path: Path, start: Path, *, resume: bool) -> None:
        """`start` is the folder that the run started in. The caller holds the file's lock."""
        resume = resume and path.exists() and not is_stream(path)
        self.earlier = _earlier_records(path) if resume else []
        self.output = Output(path, RESULTS, recognised=resume)
        self._records = {record.key: record for record in self.earlier}
        # Written by a run that started elsewhere, so a case of this run has another key.
        self._moved = {r.name: r for r in self.earlier if not (start / r.manifest).exists()}
        self._started = self._superseded = False

    def add(self, record: Record) -> None:
        previous = self._moved_here(record) or self._records.get(record.key)
        if previous and outdates_others(previous) and not outdates_others(record):
            return
        if previous:
            self._moved.pop(record.name, None)
            del self._records[previous.key]
            self._superseded = True
        self._records[record.key] = record
        if self._started or self.output.is_stream:
            self.output.append(results_lines([record]))
        elif "interrupted" not in record.faults:
            self._rewrite()

    @property
    def holds_only_old_results(self) -> bool:
        """Whether the file has content, and this run has yet to write to it."""
        if self._started or self.output.is_stream:
            return False
        return self.output.path.exists() and self.output.path.stat().st_size > 0

    def _moved_here(self, record: Record) -> Record | None:
        """Its earlier record under another key. One of another formula only shares its name."""
        moved = self._moved.get(record.name)
        differs = moved and moved.digest and record.digest and moved.digest != record.digest
        return None if differs else moved

    def finish(self) -> None:
        """Leave one line for each case."""
        if self._superseded or not self._started:
            self._rewrite()

    def _rewrite(self) -> None:
        if not self.output.is_stream:
            self.output.write(results_lines(self._records.values()))
        self._started = True


def _earlier_records(path: Path) -> Sequence[Record]:
    try:
        return read_results(path).records
    except UserError:
        Output(path, RESULTS)  # if it is a file of another kind, that is the better message
        raise
