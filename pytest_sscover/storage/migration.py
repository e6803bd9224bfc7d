"""The one place that knows what earlier releases stored."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from ..core.record import ALLOWABLE, Fault, KnownFailure, Reason, Record

FORMER_NAMES: Mapping[Fault, Fault] = {
    "no-model": "bad-model",
    "memory": "crash",
    "unknown": "crash",
    "checker-failed": "bad-proof",
}
"""For each fault that is younger than the format, the name that it was stored under before."""

_NO_MODEL = "it printed no model"


def migrated(record: Record) -> Record:
    """The record as this release would have written it, as far as its fields tell."""
    if record.details.get("bad-model", "").startswith(_NO_MODEL):
        faults = record.explained_faults().items()
        record = record.with_faults({"no-model" if f == "bad-model" else f: d for f, d in faults})
    # The first release checked every model, but had no field to say so.
    if _is_of_first_release(record) and record.fingerprint and record.solved:
        record = replace(record, certificate="model") if record.verdict == "sat" else record
    # Earlier releases stored that a failure was excused, and not by what.
    if record.allowed and not record.allow:
        record = replace(record, allow=tuple(sorted(ALLOWABLE.intersection(record.faults))))
    if record.known and record.failures and not record.known_failure:
        known = KnownFailure(digest=record.digest, faults=record.failures)
        record = replace(record, known_failure=known)
    return record


def as_named_in(other: Record, reasons: Iterable[Reason], own: Record | None) -> list[Reason]:
    """The faults of `own`, under their former names where the older record `other` has those."""
    was_a_crash = bool(own and own.ran_out_of_memory and own.crash == other.crash)
    is_old = _is_of_first_release(other) or was_a_crash
    # `started` is a field as young as `checker-failed`.
    former = [f for f in other.faults if is_old or (f == "bad-proof" and not other.started)]
    names: dict[Reason, Reason] = {new: old for new, old in FORMER_NAMES.items() if old in former}
    return [names.get(reason, reason) for reason in reasons]


def _is_of_first_release(record: Record) -> bool:
    return record.timeout is None
