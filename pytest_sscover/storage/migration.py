"""Reading what earlier releases stored. No other module knows the older forms of a record."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from ..core.faults import ALLOWABLE, Fault, Reason
from ..core.record import KnownFailure, Record

FORMER_NAMES: Mapping[Fault, Fault] = {
    "no-model": "bad-model",
    "memory": "crash",
    "unknown": "crash",
    "checker-failed": "bad-proof",
}
"""For each fault that was split from another in a later release, its name in older records."""

_NO_MODEL = "it printed no model"


def migrated(record: Record) -> Record:
    """Return the record as this release would have written it, as far as its fields tell."""
    if record.details.get("bad-model", "").startswith(_NO_MODEL):
        record = _with_fault_renamed(record, "bad-model", "no-model")
    # The first release checked every model, but had no field to say so.
    is_solved_as_sat = record.verdict == "sat" and record.solved
    if _is_of_first_release(record) and record.fingerprint and is_solved_as_sat:
        record = replace(record, certificate="model")
    # Earlier releases stored that a failure was excused, and not by what.
    if record.allowed and not record.allow:
        allowed_faults = sorted(ALLOWABLE.intersection(record.faults))
        record = replace(record, allow=tuple(allowed_faults))
    if record.known and record.failures and not record.known_failure:
        known = KnownFailure(digest=record.digest, faults=record.failures)
        record = replace(record, known_failure=known)
    return record


def with_former_names(other: Record, reasons: Iterable[Reason], own: Record | None) -> list[Reason]:
    """Return why the record `own` failed, with the faults named as the record `other` names them.

    Some faults had other names in earlier releases. A fault among `reasons` gets its former name
    only if `other` is old enough to use that name, and does use it.
    """
    # An older record has a lack of memory as a crash of the same kind.
    is_same_crash = bool(own and own.ran_out_of_memory and own.crash == other.crash)
    if _is_of_first_release(other) or is_same_crash:
        old_names = set(other.faults)
    elif not other.started:  # this field was added together with `checker-failed`
        old_names = {fault for fault in other.faults if fault == "bad-proof"}
    else:
        old_names = set()
    renames: dict[Reason, Reason] = {
        new: old for new, old in FORMER_NAMES.items() if old in old_names
    }
    return [renames.get(reason, reason) for reason in reasons]


def _with_fault_renamed(record: Record, old: Fault, new: Fault) -> Record:
    faults = record.explained_faults()
    return record.with_faults(
        {(new if fault == old else fault): detail for fault, detail in faults.items()}
    )


def _is_of_first_release(record: Record) -> bool:
    return record.timeout is None
