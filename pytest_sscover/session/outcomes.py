"""The outcome that pytest is to show for a case, or for a limit on growth."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

import pytest

from ..analysis.assessment import Assessment, assess, with_failures_recorded
from ..analysis.sweeps import Sweep
from ..core.record import Record
from ..paper.background import SSC
from ..report.failure_message import failure_message, growth_message
from ..utils.text import printable


class Outcome(NamedTuple):
    """The way in which an item ends, with its failure message or its reason for a skip."""

    kind: Literal["passed", "failed", "xfailed", "skipped"]
    text: str = ""


def assess_in_run(
    config: pytest.Config, records: Iterable[Record], evidence: Iterable[Record] = ()
) -> Assessment:
    """Decide which records are red, under the run's options.

    With --sscover-record, the failures count as known ones, unless --sscover-strict is given too.
    The records in `evidence` may show a formula's true verdict, and are not judged themselves.
    """
    assessment = assess(records, evidence)
    if config.option.sscover_record and not config.option.sscover_strict:
        return with_failures_recorded(assessment)
    return assessment


def case_outcome(record: Record) -> Outcome:
    """Return the outcome of a case, from its assessed record."""
    if record.red:
        return Outcome("failed", failure_message(record, SSC))
    return _green_outcome(record)


def case_outcome_so_far(record: Record) -> Outcome:
    """Return the outcome of a case, while later cases have yet to run."""
    if record.why_red.keys() <= {"unverified", "no-count"}:
        # A later case may yet verify the answer or excuse the count, so -x must not stop here.
        record = record.with_fields(why_red={})
    return case_outcome(record)


def outcome_of_checks(records: Sequence[Record]) -> Outcome | None:
    """Return the failure or skip that a test gets from the fixture's final records, if any."""
    outcomes = {outcome.kind: outcome for outcome in map(case_outcome, reversed(records))}
    if "xfailed" in outcomes:  # the test has expected that, and keeps its own outcome
        outcomes.pop("skipped", None)
    return outcomes.get("failed") or outcomes.get("skipped")


def growth_outcome(sweep: Sweep) -> Outcome:
    """Return the outcome of a sweep's limit on growth: a skip if it was not judged."""
    if not sweep.growth:
        return Outcome("skipped", f"growth {sweep.doubt}")
    if sweep.red:
        return Outcome("failed", growth_message(sweep, sweep.growth))
    return _green_outcome(sweep.growth)


def _green_outcome(record: Record) -> Outcome:
    """Return the outcome of a green record: a pass, or for an excused fault an xfail or a skip."""
    if record.is_of_twin and record.failures:
        return Outcome("xfailed", f"at that revision: {', '.join(record.failures)}")
    if record.known:
        return Outcome("xfailed", f"known: {', '.join(record.failures)}")
    if record.allowed:
        return Outcome("skipped", f"allowed: {', '.join(record.failures)}")
    if record.faults:
        return Outcome("skipped", printable(f"unverified: {record.details.get('unverified')}"))
    return Outcome("passed")
