"""Finding what some results files lack: cases of a run that did not finish, and whole shards."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from ..core.grouping import grouped
from ..core.record import UNDATED, Record
from ..storage.pending import Pending
from ..storage.results import StoredResults


def still_pending(files: Mapping[Path, StoredResults]) -> dict[Path, Pending]:
    """Return what each unfinished file lacks, less the cases that a later run has made up for."""
    records = [record for file in files.values() for record in file.records]
    pending_by_path = {}
    for path, file in files.items():
        pending = file.pending
        if file.stale:
            pending |= Pending(frozenset(record.key for record in file.records))
        if pending:
            end = max((record.date for record in file.records), default=UNDATED)
            later = (record.key for record in records if record.finished and record.date > end)
            pending_by_path[path] = pending.without(later)
    return {path: pending for path, pending in pending_by_path.items() if pending}


def absent_shards(stored: Sequence[Record], prevailing: Sequence[Record]) -> Iterator[str]:
    """Yield each shard, such as "2/8", that has cases, of which none is among the `stored` records.

    A split run counts only if some of its records are `prevailing`, and not all superseded.
    """
    current_splits = {record.shard.split for record in prevailing if record.shard}
    shards = dict.fromkeys(record.shard for record in stored if record.shard)
    for split, present in grouped(shards, lambda shard: shard.split).items():
        if split in current_splits:
            absent = set(present[0].with_cases) - {shard.number for shard in present}
            yield from (f"{number}/{present[0].of}" for number in sorted(absent))
