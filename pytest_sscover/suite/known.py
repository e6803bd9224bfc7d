"""`NAME.known.yaml`: the failures that a suite is known to have."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal

from pydantic import FiniteFloat, NonNegativeInt

from ..core.grouping import grouped
from ..core.record import SUITE_MISTAKES, WRONG_VERDICTS, Fault, Record
from ..storage.files import write_atomically, writing
from ..storage.migration import FORMER_NAMES
from .manifest import suite_name
from .validation import Closed, Version, validated
from .yaml_document import Document

_RecordableFault = Literal[
    "false-unsat", "false-sat", "bad-model", "no-model", "bad-proof",
    "over-budget", "timeout", "memory", "unknown", "crash",
]  # fmt: skip


class KnownFailure(Closed):
    """One entry of the file."""

    instance: str
    solver: str
    """With its options."""
    run: NonNegativeInt | None = None
    """With none, the entry is for every run."""
    digest: str
    faults: tuple[_RecordableFault, ...]
    kind: str | None = None
    """Of a crash, a bad model or a bad proof. With none, any will do."""
    exponent: FiniteFloat | None = None
    """Of a sweep's growth, which may be no steeper."""


class _KnownFile(Closed):
    """The whole file."""

    version: Version
    failures: list[KnownFailure] | None = None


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
    for index, failure in enumerate(validated(_KnownFile, document).failures or ()):
        if failures.setdefault(_key(failure), failure) is not failure:
            raise document.error(["failures", index], f"{failure.instance} is listed twice")
    return failures


def _key(failure: KnownFailure) -> _Key:
    return failure.instance, failure.solver, failure.run


def _entry(failures: KnownFailures, record: Record, run: int) -> KnownFailure | None:
    case = record.instance, record.label
    return failures.get((*case, run)) or failures.get((*case, None))


def held_against_known(
    record: Record, failures: KnownFailures, *, recording: bool
) -> tuple[Record, str | None]:
    """The record, marked if its failure is known, and how it departs from its entry if it does."""
    known, changed = _entry(failures, record, record.run), None
    if recording and record.manifest:
        accepted = _is_recordable(record)
    else:
        changed = _departure(record, known) if known else None
        accepted = bool(known and record.failures and not changed and not _is_unseen(record, known))
    return (record if accepted == record.known else replace(record, known=accepted)), changed


def _is_recordable(record: Record) -> bool:
    """A mistake in the suite is to be mended, and an allowed fault needs no entry."""
    return bool(record.failures) and not record.allowed and _is_judged(record)


def _is_judged(record: Record) -> bool:
    return record.finished and SUITE_MISTAKES.isdisjoint(record.faults)


def _kind(record: Record) -> str | None:
    if "bad-model" in record.faults:
        return record.crash or "unsound model"
    return record.crash or ("unsound proof" if "bad-proof" in record.faults else None)


def _as_known(record: Record, known: KnownFailure) -> set[Fault]:
    """An entry with no kind may be from before those faults had names of their own."""
    return {
        fault if known.kind or fault in known.faults else FORMER_NAMES.get(fault, fault)
        for fault in record.failures
    }


def _is_unseen(record: Record, known: KnownFailure) -> bool:
    """Whether an allowed fault has come in place of the known one, which may be there still."""
    return record.allowed and _as_known(record, known) != set(known.faults)


def _is_inconclusive(record: Record, known: KnownFailure) -> bool:
    """Whether the known fault may be there still, for want of an answer, reference or count."""
    found = _as_known(record, known)
    missing = set(known.faults) - found
    undecided = (record.unverified or not record.truth) and found <= set(known.faults)
    unseeable = WRONG_VERDICTS | ({"over-budget"} if record.operations is None else set())
    hidden = undecided and bool(missing) and missing <= unseeable
    return known.digest == record.digest and (hidden or _is_unseen(record, known))


def _departure(record: Record, known: KnownFailure) -> str | None:
    """How the record differs from what is known, if it does."""
    was = ", ".join(known.faults)
    if record.digest not in (known.digest, None):
        return f"the formula has changed since its known failure ({was}) was recorded"
    if _as_known(record, known) != set(known.faults) and not _is_inconclusive(record, known):
        if record.failures:
            return f"the known failure was {was}, but now it is {', '.join(record.failures)}"
        return f"the known failure ({was}) now passes"
    if known.kind and _kind(record) not in (known.kind, None):
        return f"the known {was} was {known.kind}, but now it is {_kind(record)}"
    if known.exponent and record.exponent and record.exponent > known.exponent:
        return f"the known growth was N^{known.exponent:g}, but now it is N^{record.exponent:g}"
    return None


def update_known(path: Path, shown_as: str, records: Iterable[Record]) -> int:
    """Rewrite the entries of the cases that ran, keep the rest, and say how many changed."""
    before = read_known(path, shown_as)
    after = dict(before)
    for case, runs in grouped(filter(_is_judged, records), lambda r: (r.instance, r.label)).items():
        for run in (None, *range(runs[0].repeat)):
            after.pop((*case, run), None)
        after |= {_key(entry): entry for entry in _entries(before, runs)}
    if not after:
        with writing(path):
            path.unlink(missing_ok=True)
    elif after != before:
        write_atomically(path, _lines(after))
    return sum(before.get(key) != after.get(key) for key in before.keys() | after.keys())


def _entries(before: KnownFailures, runs: Sequence[Record]) -> list[KnownFailure]:
    """The entries of one solver on one formula: a single one, if all its runs fail alike."""
    by_run = {run: _entry(before, runs[0], run) for run in range(runs[0].repeat)}
    for record in runs:
        if not ((old := by_run[record.run]) and _is_inconclusive(record, old)):
            by_run[record.run] = _new_entry(record) if _is_recordable(record) else None
    numbered = [entry.model_copy(update={"run": run}) for run, entry in by_run.items() if entry]
    alike = {entry.model_copy(update={"run": None}) for entry in numbered}
    has_later_runs = (runs[0].instance, runs[0].label, len(by_run)) in before
    is_uniform = len(alike) == 1 and len(numbered) == len(by_run) and not has_later_runs
    return list(alike) if is_uniform else numbered


def _new_entry(record: Record) -> KnownFailure:
    case = {"instance": record.instance, "solver": record.label, "digest": record.digest}
    failure = {"faults": record.failures, "kind": _kind(record), "exponent": record.exponent}
    return KnownFailure.model_validate(case | failure)


def _lines(failures: KnownFailures) -> Iterator[str]:
    yield "# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.\n"
    yield "version: 1\nfailures:\n"
    for key in sorted(failures, key=lambda key: (*key[:2], key[2] or 0)):
        # JSON is YAML. One line to an entry keeps diffs and merges readable.
        entry = failures[key].model_dump(exclude_none=True)
        yield f"  - {json.dumps(entry, ensure_ascii=False)}\n"
