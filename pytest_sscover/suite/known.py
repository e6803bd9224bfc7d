"""`NAME.known.yaml`: the failures that a suite is known to have."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal

from pydantic import FiniteFloat, NonNegativeInt

from ..analysis.known_failures import can_be_recorded, failure_to_record
from ..analysis.sweeps import growth_name
from ..core.grouping import grouped
from ..core.record import KnownFailure, Record
from ..storage.files import write_atomically, writing
from .manifest import suite_name
from .validation import ClosedModel, Version, validated
from .yaml_document import Document

_RecordableFault = Literal[
    "false-unsat", "false-sat", "bad-model", "bad-core", "no-model", "bad-proof",
    "over-budget", "timeout", "memory", "unknown", "crash",
]  # fmt: skip


class _Entry(ClosedModel):
    """One entry of the file: a case, and the fields of its `KnownFailure`."""

    instance: str
    solver: str
    """With its options."""
    run: NonNegativeInt | None = None
    """With none, the entry is for every run."""
    digest: str
    faults: tuple[_RecordableFault, ...]
    kind: str | None = None
    exponent: FiniteFloat | None = None
    fit: Literal["curve"] | None = None


class _KnownFile(ClosedModel):
    """The whole file."""

    version: Version
    failures: list[_Entry] | None = None


_Key = tuple[str, str, int | None]
KnownFailures = Mapping[_Key, KnownFailure]
"""By instance, solver and run."""


def known_path(manifest: Path) -> Path:
    return manifest.with_name(f"{suite_name(manifest)}.known.yaml")


def read_known(path: Path, shown_as: str) -> KnownFailures:
    if not path.exists():
        return {}
    document = Document(path, shown_as)
    failures: dict[_Key, KnownFailure] = {}
    for index, entry in enumerate(validated(_KnownFile, document).failures or ()):
        key = entry.instance, entry.solver, entry.run
        if key in failures:
            raise document.error(["failures", index], f"{entry.instance} is listed twice")
        failures[key] = KnownFailure(**entry.model_dump(exclude={"instance", "solver", "run"}))
    return failures


def _entry(failures: KnownFailures, record: Record, run: int) -> KnownFailure | None:
    case = record.instance, record.label
    return failures.get((*case, run)) or failures.get((*case, None))


def with_known_failures(record: Record, failures: KnownFailures) -> Record:
    """The record with the entries that bear on it: its own, and that of its sweep's growth."""
    of_growth = (
        failures.get((growth_name(record), record.label, None)) if record.max_exponent else None
    )
    own = _entry(failures, record, record.run)
    return replace(record, known_failure=own, known_growth=of_growth)


def update_known(path: Path, shown_as: str, records: Iterable[Record]) -> int:
    """Rewrite the entries of the cases that ran, keep the rest, and say how many changed."""
    before = read_known(path, shown_as)
    after = dict(before)
    cases = grouped(filter(can_be_recorded, records), lambda r: (r.instance, r.label))
    for case, runs in cases.items():
        for run in (None, *range(runs[0].repeat)):
            after.pop((*case, run), None)
        after |= {(*case, run): failure for run, failure in _by_run(before, runs).items()}
    if not after:
        with writing(path):
            path.unlink(missing_ok=True)
    elif after != before:
        write_atomically(path, _lines(after))
    return sum(before.get(key) != after.get(key) for key in before.keys() | after.keys())


def _by_run(before: KnownFailures, runs: Sequence[Record]) -> dict[int | None, KnownFailure]:
    """The failures of one solver on one formula: a single one, if all its runs fail alike."""
    by_run = {run: _entry(before, runs[0], run) for run in range(runs[0].repeat)}
    for record in runs:
        by_run[record.run] = failure_to_record(replace(record, known_failure=by_run[record.run]))
    has_later_runs = (runs[0].instance, runs[0].label, len(by_run)) in before
    if by_run[0] and len(set(by_run.values())) == 1 and not has_later_runs:
        return {None: by_run[0]}
    return {run: failure for run, failure in by_run.items() if failure}


def _lines(failures: KnownFailures) -> Iterator[str]:
    yield "# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.\n"
    yield "version: 1\nfailures:\n"
    for key in sorted(failures, key=lambda key: (*key[:2], key[2] or 0)):
        instance, solver, run = key
        fields = {"instance": instance, "solver": solver, "run": run, **vars(failures[key])}
        entry = _Entry.model_validate(fields).model_dump(exclude_none=True)
        # JSON is YAML. One line to an entry keeps diffs and merges readable.
        yield f"  - {json.dumps(entry, ensure_ascii=False)}\n"
