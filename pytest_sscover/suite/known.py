"""Reading and rewriting of `NAME.known.yaml`, which lists the known failures of a suite."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple

from pydantic import FiniteFloat, NonNegativeInt

from ..analysis.known_failures import can_be_recorded, failure_to_record
from ..analysis.sweeps import growth_name
from ..core.faults import SolverFault
from ..core.grouping import grouped
from ..core.record import KnownFailure, Record
from ..storage.files import write_atomically, writing
from .case import Case
from .expansion import suite_name, with_sweep_cases
from .manifests.validation import ClosedModel, Version, validated
from .manifests.yaml_document import Document
from .sweep_split import unsplit_name


class _Entry(ClosedModel):
    """One entry of a known-failure file: a case, and the fields of its `KnownFailure`."""

    instance: str
    solver: str
    """The solver's label: its name with its options."""
    run: NonNegativeInt | None = None
    """The number of the run that fails, or None if the entry is for every run."""
    digest: str
    faults: tuple[SolverFault, ...]
    kind: str | None = None
    exponent: FiniteFloat | None = None
    fit: Literal["curve"] | None = None


class _KnownFile(ClosedModel):
    """The contents of a known-failure file."""

    version: Version
    failures: list[_Entry] | None = None


class _Key(NamedTuple):
    """The case that a known failure belongs to."""

    instance: str
    solver: str
    """The solver's label: its name with its options."""
    run: int | None
    """The number of the run, or None for every run."""


KnownFailures = Mapping[_Key, KnownFailure]
"""The known failures of one suite, by instance, solver and run."""


def known_path(manifest: Path) -> Path:
    """Return the path of the known-failure file that belongs to a manifest."""
    return manifest.with_name(f"{suite_name(manifest)}.known.yaml")


def read_known(path: Path, shown_as: str) -> KnownFailures:
    """Read a known-failure file. A missing file lists no failures.

    A mistake in the file raises `UserError`, which calls the file `shown_as`.
    """
    if not path.exists():
        return {}
    document = Document(path, shown_as)
    entries = validated(_KnownFile, document).failures or ()
    failures: dict[_Key, KnownFailure] = {}
    for index, entry in enumerate(entries):
        key = _Key(entry.instance, entry.solver, entry.run)
        if key in failures:
            raise document.error(["failures", index], f"{entry.instance} is listed twice")
        fields = entry.model_dump(exclude=set(_Key._fields))
        failures[key] = KnownFailure(**fields)
    return failures


def with_known_failures(record: Record, failures: KnownFailures) -> Record:
    """Return the record with the known failures of its case, and of its limit on growth."""
    known_growth = None
    if record.max_exponent:
        known_growth = failures.get(_Key(growth_name(record), record.label, None))
    known_failure = _look_up(failures, _Key(record.instance, record.label, record.run))
    return record.with_fields(known_failure=known_failure, known_growth=known_growth)


def with_known_sweeps(cases: Sequence[Case], failures: KnownFailures) -> list[Case]:
    """Return the cases, with a family as one sweep wherever it has a known failure as one.

    Such a failure was stored before the family was split, and can be checked only on the whole.
    """

    def rejoined(case: Case) -> Case:
        record = case.blank_record()
        if _key_of_whole_family(record) not in failures:
            return case
        return replace(case, sweep=unsplit_name(record.family))

    return with_sweep_cases([rejoined(case) if case.max_exponent else case for case in cases])


def _key_of_whole_family(case: Record) -> _Key | None:
    """Return the key for the growth of a case's family as one sweep, if the family is split."""
    name = unsplit_name(case.family)
    if not (name and case.max_exponent) or name == case.sweep:
        return None
    return _Key(growth_name(replace(case, sweep=name)), case.label, None)


def update_known(path: Path, shown_as: str, records: Sequence[Record]) -> int:
    """Rewrite the known failures of the cases that ran, and return how many changed.

    The file's entries for other cases are kept. A file with no entry left is removed.
    """
    before = read_known(path, shown_as)
    replaced = _replaced_by_parts(records)
    after = {key: failure for key, failure in before.items() if key not in replaced}
    recordable = filter(can_be_recorded, records)
    runs_by_case = grouped(recordable, lambda record: (record.instance, record.label))
    for (instance, label), runs in runs_by_case.items():
        for run in (None, *range(runs[0].repeat)):
            after.pop(_Key(instance, label, run), None)
        after |= _new_entries(before, runs)
    if not after:
        with writing(path):
            path.unlink(missing_ok=True)
    elif after != before:
        write_atomically(path, _lines(after))
    return sum(before.get(key) != after.get(key) for key in before.keys() | after.keys())


def _replaced_by_parts(records: Sequence[Record]) -> set[_Key | None]:
    """Return the keys for the growth of whole families whose sweeps are now recorded apart."""
    recorded = {(record.instance, record.label) for record in records}
    return {
        _key_of_whole_family(record)
        for record in records
        if record.max_exponent and (growth_name(record), record.label) in recorded
    }


def _look_up(failures: KnownFailures, key: _Key) -> KnownFailure | None:
    """Return the known failure of one run of a repeated case, or else that of all its runs."""
    return failures.get(key) or failures.get(key._replace(run=None))


def _new_entries(before: KnownFailures, runs: Sequence[Record]) -> KnownFailures:
    """Return the entries for one solver on one formula: a single entry if all runs fail alike.

    A run that has no record in `runs` keeps its known failure from `before`.
    """
    first = runs[0]

    def key(run: int | None) -> _Key:
        return _Key(first.instance, first.label, run)

    by_run = {run: _look_up(before, key(run)) for run in range(first.repeat)}
    for record in runs:
        with_known = replace(record, known_failure=by_run[record.run])
        by_run[record.run] = failure_to_record(with_known)
    are_alike = len(set(by_run.values())) == 1
    has_later_runs = key(len(by_run)) in before  # recorded with a higher `repeat`
    if by_run[0] and are_alike and not has_later_runs:
        return {key(None): by_run[0]}
    return {key(run): failure for run, failure in by_run.items() if failure}


def _lines(failures: KnownFailures) -> Iterator[str]:
    yield "# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.\n"
    yield "version: 1\nfailures:\n"
    for key in sorted(failures, key=lambda key: (key.instance, key.solver, key.run or 0)):
        fields = key._asdict() | vars(failures[key])
        entry = _Entry.model_validate(fields).model_dump(exclude_none=True)
        # JSON is YAML. One line to an entry keeps diffs and merges readable.
        yield f"  - {json.dumps(entry, ensure_ascii=False)}\n"
