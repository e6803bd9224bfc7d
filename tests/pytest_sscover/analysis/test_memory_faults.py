"""What a lack of memory means for known failures, comparisons and resuming."""

from dataclasses import replace

import pytest

from pytest_sscover.analysis.assessment import assess
from pytest_sscover.analysis.changes import CompareLimits, compare
from pytest_sscover.core.record import KnownFailure, Record

RAN_OUT = Record(
    suite="s", instance="f", solver="a", digest="d", timeout=1, faults=("memory",), crash="SIGABRT"
)


@pytest.mark.parametrize(
    ("faults", "kind", "red"),
    [
        (("crash",), None, False),
        (("crash",), "SIGABRT", False),
        (("memory",), "SIGABRT", False),
        (("crash",), "SIGSEGV", True),
    ],
    ids=["any crash", "the same signal", "stored as memory", "another signal"],
)
def test_a_known_failure_that_was_stored_as_a_crash(faults, kind, red):
    known = KnownFailure(digest="d", faults=faults, kind=kind)
    [record] = assess([replace(RAN_OUT, known_failure=known)]).records
    assert record.red == red


@pytest.mark.parametrize(("kind", "regressions"), [("SIGABRT", 0), ("SIGSEGV", 1)])
def test_the_new_name_alone_is_no_regression(kind, regressions):
    old = replace(RAN_OUT, faults=("crash",), crash=kind)
    assert compare([old], [RAN_OUT], CompareLimits()).regressions == regressions


def test_it_is_not_resumed_since_the_machine_may_have_been_full():
    assert not replace(RAN_OUT, fingerprint="f").reusable
    assert replace(RAN_OUT, fingerprint="f", crash=None).reusable
