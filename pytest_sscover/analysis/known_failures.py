"""A record, held against the known failure that it carries."""

import math
from dataclasses import replace

from ..core.record import SHOWN_BY_THE_REFERENCE, SUITE_MISTAKES, Fault, KnownFailure, Record
from ..core.text import joined
from ..storage.migration import FORMER_NAMES
from .growth import Fit, may_have_fixed_cost


def is_known(record: Record) -> bool:
    """Whether the record fails just as it is known to."""
    known = _applicable(record)
    if not (known and record.failures and record.finished):
        return False
    return not (departure(record) or _is_unseen(record, known))


def departure(record: Record) -> str | None:
    """How the record differs from its known failure, if it has one and does."""
    known = _applicable(record)
    if not (known and record.finished):
        return None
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


def can_be_recorded(record: Record) -> bool:
    """Whether the record speaks of the solver. A mistake in the suite is to be mended instead."""
    is_on_trial = bool(record.manifest) and not record.is_of_twin
    return is_on_trial and record.finished and SUITE_MISTAKES.isdisjoint(record.faults)


def failure_to_record(record: Record) -> KnownFailure | None:
    """The known failure that a case has after --sscover-record. An allowed fault needs none."""
    known = _applicable(record)
    if not can_be_recorded(record) or (known and _is_inconclusive(record, known)):
        return known
    if record.allowed or not record.failures:
        return None
    return KnownFailure(
        digest=record.digest,
        faults=record.failures,
        kind=_kind(record),
        exponent=record.exponent,
        fit="curve" if record.exponent and may_have_fixed_cost(record) else None,
    )


def carried_over(growth: Record, fit: Fit, limit: float) -> KnownFailure | None:
    """The known failure of a sweep's growth, in the terms of today's fit.

    An entry may hold the slope of a line where we now fit a curve. While that line still fails as
    it was known to, nothing has changed, whatever the curve says.
    """
    known = growth.known_failure
    if not (known and fit.curve) or known.fit or known.digest != growth.digest:
        return known
    if not limit < round(fit.slope, 2) <= (known.exponent or math.inf):
        return known
    return failure_to_record(replace(growth, known_failure=None))


def _applicable(record: Record) -> KnownFailure | None:
    """The known failure, less an `over-budget` from when instructions had a default c."""
    known = record.known_failure
    if not (known and record.unbounded):
        return known
    faults = tuple(fault for fault in known.faults if fault != "over-budget")
    return replace(known, faults=faults) if faults else None


def _kind(record: Record) -> str | None:
    if record.failed_call and record.wrong:  # no later call was judged, so it excuses this one only
        return joined(f"in call {record.failed_call}", record.crash)
    if "bad-model" in record.faults:
        return record.crash or "unsound model"
    return record.crash or ("unsound proof" if "bad-proof" in record.faults else None)


def _as_known(record: Record, known: KnownFailure) -> set[Fault]:
    """The record's failures, under the names that they may have had when the entry was made.

    An entry with a kind is younger than those names, but may call a lack of memory a crash.
    """
    is_old = not known.kind or (record.ran_out_of_memory and record.crash == known.kind)
    return {
        FORMER_NAMES.get(fault, fault) if is_old and fault not in known.faults else fault
        for fault in record.failures
    }


def _is_unseen(record: Record, known: KnownFailure) -> bool:
    """Whether an allowed fault has come in place of the known one, which may be there still."""
    return record.allowed and _as_known(record, known) != set(known.faults)


def _is_inconclusive(record: Record, known: KnownFailure) -> bool:
    """Whether the known fault may be there still, for want of an answer, reference or count."""
    found = _as_known(record, known)
    missing = set(known.faults) - found
    unsettled = record.unverified or (bool(found) and not record.truth)
    undecided = unsettled and found <= set(known.faults)
    unseeable = SHOWN_BY_THE_REFERENCE | ({"over-budget"} if record.operations is None else set())
    hidden = undecided and bool(missing) and missing <= unseeable
    return known.digest == record.digest and (hidden or _is_unseen(record, known))
