"""`NAME.known.yaml`: the failures that a suite is known to have."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Literal

from pydantic import FiniteFloat

from ..core.files import write_atomically, writing
from ..core.migration import FORMER_NAMES
from ..core.record import SUITE_MISTAKES, WRONG_VERDICTS, Fault, Record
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
    digest: str
    faults: tuple[_RecordableFault, ...]
    kind: str | None = None
    """Of a crash or a bad model. With none, any will do."""
    exponent: FiniteFloat | None = None
    """Of a sweep's growth, which may be no steeper."""


class _KnownFile(Closed):
    """The whole file."""

    version: Version
    failures: list[KnownFailure] | None = None


KnownFailures = Mapping[tuple[str, str], KnownFailure]
"""By instance and solver."""


def known_path(manifest: Path) -> Path:
    return manifest.with_name(f"{suite_name(manifest)}.known.yaml")


def read_known(path: Path, shown_as: str) -> KnownFailures:
    if not path.exists():
        return {}
    document = Document(path, shown_as)
    failures: dict[tuple[str, str], KnownFailure] = {}
    for index, failure in enumerate(validated(_KnownFile, document).failures or ()):
        if failures.setdefault((failure.instance, failure.solver), failure) is not failure:
            raise document.error(["failures", index], f"{failure.instance} is listed twice")
    return failures


def held_against_known(
    record: Record, failures: KnownFailures, *, recording: bool
) -> tuple[Record, str | None]:
    """The record, marked if its failure is known, and how it departs from its entry if it does."""
    known, changed = failures.get((record.instance, record.label)), None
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
    return record.crash or ("unsound model" if "bad-model" in record.faults else None)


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
    """Whether the known fault could be there still, for want of an answer or of a reference."""
    found = _as_known(record, known)
    missing = set(known.faults) - found
    undecided = "unverified" in record.faults and found <= set(known.faults)
    hidden = undecided and bool(missing) and missing <= WRONG_VERDICTS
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
    for record in filter(_is_judged, records):
        key = record.instance, record.label
        if key in before and _is_inconclusive(record, before[key]):
            continue
        after.pop(key, None)
        if _is_recordable(record):
            entry = {"instance": key[0], "solver": key[1], "digest": record.digest}
            failure = {
                "faults": record.failures,
                "kind": _kind(record),
                "exponent": record.exponent,
            }
            after[key] = KnownFailure.model_validate(entry | failure)
    if not after:
        with writing(path):
            path.unlink(missing_ok=True)
    elif after != before:
        write_atomically(path, _lines(after))
    return sum(before.get(key) != after.get(key) for key in before.keys() | after.keys())


def _lines(failures: KnownFailures) -> Iterator[str]:
    yield "# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.\n"
    yield "version: 1\nfailures:\n"
    for key in sorted(failures):
        # JSON is YAML. One line to an entry keeps diffs and merges readable.
        entry = failures[key].model_dump(exclude_none=True)
        yield f"  - {json.dumps(entry, ensure_ascii=False)}\n"
