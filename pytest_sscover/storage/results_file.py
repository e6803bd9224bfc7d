"""Writing a results file, so that no finished record is lost."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from ..core.record import CaseKey, Record, Shard
from ..utils.errors import UserError
from ..utils.text import plural
from .files import FileLock, writing
from .merging import outdates_others
from .outputs import Output, is_stream
from .pending import NOTHING_PENDING, Plan, is_stale, stale_mark
from .results import RESULTS, StoredResults, read_results, results_line, results_lines


def lock_results(path: Path) -> FileLock:
    """Lock a results file and return the lock, or raise `UserError` if another run has the lock.

    Without the lock, two runs would each replace the file with their own records.
    """
    lock = FileLock(path)
    if not is_stream(path) and not lock.acquire():
        raise UserError(
            f"another run is writing {path}. Wait for it, or give each run a results file of its "
            "own, and join them with `sscover report A B --merged ALL`"
        )
    return lock


def require_nothing_lost(target: Output, accounted_for: Iterable[Record]) -> None:
    """Raise `UserError` if writing a merged file to `target` would lose a record that is there.

    `accounted_for` has the records that the merge has read, or will write again.
    """
    if target.is_stream or not target.path.exists():
        return
    lines = {record.to_json() for record in accounted_for}
    stored = read_results(target.path).records
    lost = sum(record.to_json() not in lines for record in stored)
    if lost:
        raise UserError(
            f"{target.path} holds {plural(lost, 'record')} that the merged file would not, so it "
            "is left as it is. --merged takes the name of the file to write: choose a new one, "
            f"or name {target.path} among the results too"
        )


class ResultsFile:
    """The results file of a run, to which each record is written as soon as its case ends.

    The file's old content is left alone until the first case has ended. The file is then rewritten,
    with the names of the cases that are pending, and later records are appended. `finish` rewrites
    the file once more.
    """

    def __init__(self, path: Path, start: Path, *, resume: bool) -> None:
        """Prepare to write the file, and with `resume` read and keep the records in it.

        `start` is the folder that the run started in. The caller must hold the file's lock.
        """
        resume = resume and path.exists() and not is_stream(path)
        earlier = _earlier_results(path) if resume else None
        self.earlier = earlier.records if earlier else []
        """The records that the file held before this run, if the run is resumed."""
        self.output = Output(path, RESULTS, recognised=resume)
        self._records = {record.key: record for record in self.earlier}
        self._moved = {
            record.portable_key: record
            for record in self.earlier
            if not (start / record.manifest).exists()
        }
        """The records of a run from another folder, in which the same cases had other keys."""
        self._start = start
        self._pending = earlier.pending if earlier else NOTHING_PENDING
        self._settled: set[CaseKey] = set()
        """The cases that this run has stored, or is not to store."""
        self._planned = 0
        self._shard: Shard | None = None
        self._has_written = False
        self._was_stale = is_stale(path)
        if self.holds_only_old_results:
            with writing(path):
                stale_mark(path).touch()

    def expect(self, plan: Plan) -> None:
        """Note the cases that this run is to store, so that the file can say what it lacks."""
        self._pending = self._pending.after(plan, self._start)
        self._shard = plan.shard

    def settle(self, case: CaseKey) -> None:
        """Note that the file is whole without a planned case, as when pytest has skipped that."""
        self._settled.add(case)

    def leave_alone(self) -> None:
        """Take back the mark that the old results are stale, for a run that had nothing to do.

        Unless it resumes them, a run that skipped all its cases was still meant to replace them.
        """
        was_to_replace = bool(self._settled) and not self.earlier
        if self.holds_only_old_results and not (self._was_stale or was_to_replace):
            self._remove_stale_mark()

    def add(self, record: Record) -> None:
        """Store a record, in place of any earlier record of its case.

        If the case was cut short or had bad input, an earlier finished run or failed build is kept.
        """
        previous = self._moved_record(record) or self._records.get(record.key)
        if previous and outdates_others(previous) and not outdates_others(record):
            return
        if previous:
            self._moved.pop(record.portable_key, None)
            del self._records[previous.key]
        record = replace(record, shard=self._shard)
        self._records[record.key] = record
        self._settled.add(record.key)
        if self._has_written:
            self.output.append([results_line(record, self._planned)])
        elif self.output.is_stream or not record.interrupted:
            self._rewrite()

    @property
    def holds_only_old_results(self) -> bool:
        """Whether the file has content, and this run has yet to write to it."""
        if self._has_written or self.output.is_stream:
            return False
        return self.output.path.exists() and self.output.path.stat().st_size > 0

    def _moved_record(self, record: Record) -> Record | None:
        """Return the stored record of this case from a run in another folder, or None."""
        moved = self._moved.get(record.portable_key)
        if moved and moved.digest and record.digest and moved.digest != record.digest:
            return None  # another formula with the same name
        return moved

    def finish(self) -> None:
        """Rewrite the file, with one line for each case and only what is still pending."""
        if not self.output.is_stream:
            self._rewrite()

    def _rewrite(self) -> None:
        pending = self._pending.without(self._settled)
        self._planned = pending.planned(self._records)
        self.output.write(results_lines(self._records.values(), pending))
        self._has_written = True
        if not self.output.is_stream:
            self._remove_stale_mark()

    def _remove_stale_mark(self) -> None:
        with writing(self.output.path):
            stale_mark(self.output.path).unlink(missing_ok=True)


def _earlier_results(path: Path) -> StoredResults:
    try:
        return read_results(path)
    except UserError:
        Output(path, RESULTS)  # raises a clearer error if the file is of another kind
        raise
