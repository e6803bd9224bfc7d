"""`NAME.known.yaml`: the failures that a suite is known to have."""

import json
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Literal

from ..core.files import write_atomically, writing
from ..core.record import SUITE_MISTAKES, WRONG_VERDICTS, Record
from .manifest import suite_name
from .validation import Closed, Version, validated
from .yaml_document import Document

_RecordableFault = Literal[
    "false-unsat", "false-sat", "bad-model", "over-budget", "timeout", "crash"
]


class KnownFailure(Closed):
    instance: str
    solver: str
    """With its switches."""
    digest: str
    faults: tuple[_RecordableFault, ...]


class _KnownFile(Closed):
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


def recordable(record: Record) -> bool:
    """A mistake in the suite is to be mended, not accepted."""
    return bool(record.failures) and SUITE_MISTAKES.isdisjoint(record.faults)


def is_inconclusive(record: Record, known: KnownFailure) -> bool:
    """Whether the known fault could be there still, unseen for want of a reference."""
    unseen = WRONG_VERDICTS if "unverified" in record.faults else frozenset()
    missing = set(known.faults) - set(record.failures)
    same = known.digest == record.digest and set(record.failures) <= set(known.faults)
    return same and bool(missing) and missing <= unseen


def departure(record: Record, known: KnownFailure) -> str | None:
    """How the record differs from what is known, if it does."""
    was = ", ".join(known.faults)
    if record.digest not in (known.digest, None):
        return f"the formula has changed since its known failure ({was}) was recorded"
    if set(record.failures) == set(known.faults) or is_inconclusive(record, known):
        return None
    if record.failures:
        return f"the known failure was {was}, but now it is {', '.join(record.failures)}"
    return f"the known failure ({was}) now passes"


def update_known(path: Path, shown_as: str, records: Iterable[Record]) -> int:
    """Rewrite the entries of the cases that ran, keep the rest, and say how many changed."""
    before = read_known(path, shown_as)
    after = dict(before)
    for record in records:
        key = record.instance, record.label
        undecided = key in before and is_inconclusive(record, before[key])
        if undecided or not SUITE_MISTAKES.isdisjoint(record.faults):
            continue
        after.pop(key, None)
        if record.failures:
            fields = {"instance": key[0], "solver": key[1], "digest": record.digest}
            after[key] = KnownFailure.model_validate({**fields, "faults": record.failures})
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
        yield f"  - {json.dumps(failures[key].model_dump(), ensure_ascii=False)}\n"
