"""Comparing a record with the known failure that it carries.

A known failure excuses a case only while the case fails in the same way on the same formula. Any
other outcome, a pass too, makes the known failure out of date. The exception is a run that could
not have shown the known fault, which is inconclusive and leaves the known failure as it is.

The known failure of a mark `xfail` names no formula and no fault, and so excuses any.
"""

import math
from dataclasses import replace

from ..core.faults import SHOWN_BY_THE_REFERENCE, SUITE_MISTAKES, Fault
from ..core.record import STRICT_XFAIL, KnownFailure, Record
from ..storage.migration import FORMER_NAMES
from ..utils.text import join_remarks
from .growth import Fit, may_have_fixed_cost


def is_known(record: Record) -> bool:
    """Return whether the record fails just as its known failure says."""
    known = _applicable_known_failure(record)
    if not (known and record.failures and record.finished):
        return False
    if known.is_mark:
        return SUITE_MISTAKES.isdisjoint(record.faults)
    return not (difference_from_known(record) or _is_masked(record, known))


def difference_from_known(record: Record) -> str | None:
    """Return a sentence on how the record departs from its known failure, or None for no change."""
    known = _applicable_known_failure(record)
    if not (known and record.finished):
        return None
    if known.is_mark:
        must_fail = known == STRICT_XFAIL and not record.faults
        return "it passes, so remove its strict mark xfail" if must_fail else None
    known_faults = ", ".join(known.faults)
    if record.digest not in (known.digest, None):
        return f"the formula has changed since its known failure ({known_faults}) was recorded"
    if _faults_differ(record, known) and not _is_inconclusive(record, known):
        if record.failures:
            failures = ", ".join(record.failures)
            return f"the known failure was {known_faults}, but now it is {failures}"
        return f"the known failure ({known_faults}) now passes"
    if known.kind and _kind(record) not in (known.kind, None):
        return f"the known {known_faults} was {known.kind}, but now it is {_kind(record)}"
    if known.exponent and record.exponent and record.exponent > known.exponent:
        return f"the known growth was N^{known.exponent:g}, but now it is N^{record.exponent:g}"
    return None


def can_be_recorded(record: Record) -> bool:
    """Return whether the record's outcome may change a manifest's known failures.

    The case must have finished, and not be a twin's. A mistake in the suite says nothing about the
    solver, and is to be mended instead.
    """
    is_on_trial = bool(record.manifest) and not record.is_of_twin
    return is_on_trial and record.finished and SUITE_MISTAKES.isdisjoint(record.faults)


def failure_to_record(record: Record) -> KnownFailure | None:
    """Return the known failure, if any, that --sscover-record would store for the record's case.

    A fault that the manifest allows needs no known failure.
    """
    known = _applicable_known_failure(record)
    if not can_be_recorded(record) or (
        known and (known.is_mark or _is_inconclusive(record, known))
    ):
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


def known_growth_for_fit(growth: Record, fit: Fit, limit: float) -> KnownFailure | None:
    """Return the known failure of a limit on growth, in the terms of `fit`.

    An earlier release may have stored it under another rule: for the slope of a line where `fit`
    has a curve, or for an exponent within today's allowance. While the sweep still fails by that
    rule as it was known to, nothing has changed, whatever today's verdict is.
    """
    known = growth.known_failure
    if not known or known.digest != growth.digest:
        return known
    is_line_for_a_curve = fit.curve is not None and not known.fit
    exponent = fit.slope if is_line_for_a_curve else fit.exponent
    fails_as_known = limit < round(exponent, 2) <= (known.exponent or math.inf)
    if fails_as_known and (is_line_for_a_curve or not growth.faults):
        return failure_to_record(replace(growth, known_failure=None))
    return known


def _applicable_known_failure(record: Record) -> KnownFailure | None:
    """Return the record's known failure, without `over-budget` if the case has no bound.

    That fault can only have been stored by an earlier release, which bounded the count of
    instructions by default.
    """
    known = record.known_failure
    if not (known and record.unbounded) or known.is_mark:
        return known
    faults = tuple(fault for fault in known.faults if fault != "over-budget")
    return replace(known, faults=faults) if faults else None


def _kind(record: Record) -> str | None:
    """Return the words that tell a record's failure from others of its fault, such as SIGSEGV."""
    if record.failed_call and record.wrong:
        # No later call was judged, so the known failure may excuse this call only.
        return join_remarks(f"in call {record.failed_call}", record.crash)
    if record.crash:
        return record.crash
    if "bad-model" in record.faults:
        return "unsound model"
    if "bad-proof" in record.faults:
        return "unsound proof"
    return None


def _failures_as_named_in(known: KnownFailure, record: Record) -> set[Fault]:
    """Return the record's faults under the names that an older known failure may use for them.

    Some faults had other names in earlier releases. A known failure with a `kind` is younger than
    those names, but may still call a lack of memory a crash.
    """
    may_use_former_names = not known.kind or (
        record.ran_out_of_memory and record.crash == known.kind
    )
    if not may_use_former_names:
        return set(record.failures)
    return {
        fault if fault in known.faults else FORMER_NAMES.get(fault, fault)
        for fault in record.failures
    }


def _faults_differ(record: Record, known: KnownFailure) -> bool:
    return _failures_as_named_in(known, record) != set(known.faults)


def _is_masked(record: Record, known: KnownFailure) -> bool:
    """Return whether an allowed fault, such as a timeout, came in place of the known fault."""
    return record.allowed and _faults_differ(record, known)


def _is_inconclusive(record: Record, known: KnownFailure) -> bool:
    """Return whether a run could not have shown whether the case's known failure is still there.

    That is so if the run lacks the answer, the true verdict or the count that it takes.
    """
    if known.digest != record.digest:
        return False
    if _is_masked(record, known):
        return True
    failures = _failures_as_named_in(known, record)
    is_unsettled = record.unverified or (bool(failures) and not record.truth)
    undetectable = set(SHOWN_BY_THE_REFERENCE)
    if record.operations is None:
        undetectable.add("over-budget")
    known_faults = set(known.faults)
    return is_unsettled and failures < known_faults and known_faults - failures <= undetectable
