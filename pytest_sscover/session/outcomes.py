"""What pytest is to show for a case or a sweep that has been assessed."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

import pytest

from ..analysis.assessment import Assessment, assess, with_failures_recorded
from ..analysis.sweeps import Sweep
from ..core.record import Record
from ..core.text import printable
from ..paper.background import SSC
from ..report.failure_message import failure_message, growth_message


class Outcome(NamedTuple):
    """How an item ends, and the message or the reason that goes with that."""

    kind: Literal["passed", "failed", "xfailed", "skipped"]
    text: str = ""


def assess_in_run(
    config: pytest.Config, records: Iterable[Record], evidence: Iterable[Record] = ()
) -> Assessment:
    """The verdict in a pytest run, where --sscover-record makes the failures known."""
    assessment = assess(records, evidence)
    if config.option.sscover_record and not config.option.sscover_strict:
        return with_failures_recorded(assessment)
    return assessment


def case_outcome(record: Record) -> Outcome:
    if record.red:
        return Outcome("failed", failure_message(record, SSC))
    return _green_outcome(record)


def growth_outcome(sweep: Sweep) -> Outcome:
    if not sweep.growth:
        return Outcome("skipped", f"growth {sweep.doubt}")
    if sweep.red:
        return Outcome("failed", growth_message(sweep.growth))
    return _green_outcome(sweep.growth)


def _green_outcome(record: Record) -> Outcome:
    if record.is_of_twin and record.failures:
        return Outcome("xfailed", f"at that revision: {', '.join(record.failures)}")
    if record.known:
        return Outcome("xfailed", f"known: {', '.join(record.failures)}")
    if record.allowed:
        return Outcome("skipped", f"allowed: {', '.join(record.failures)}")
    if record.faults:
        return Outcome("skipped", printable(f"unverified: {record.details.get('unverified')}"))
    return Outcome("passed")
