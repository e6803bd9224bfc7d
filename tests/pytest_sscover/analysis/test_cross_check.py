"""Records are held against each other, before the exit status is set."""

from dataclasses import replace

import pytest

from pytest_sscover.analysis.cross_check import contradictions, cross_checked
from pytest_sscover.core.record import Record

PASS = Record(
    suite="s", instance="i", digest="d", solver="a", verdict="sat", reference="sat", faults=()
)
NO = replace(PASS, verdict="unsat", reference=None, faults=("unverified",))
YES = replace(NO, solver="b", verdict="sat")


@pytest.mark.parametrize(
    ("record", "other", "faults"),
    [
        (NO, replace(YES, certificate="model", faults=()), ("false-unsat",)),
        (YES, replace(NO, certificate="proof", faults=()), ("false-sat",)),
        (replace(NO, reference="unsat", faults=()), PASS, ("false-unsat",)),
        (PASS, replace(NO, certificate="proof", faults=()), ()),
        (NO, replace(PASS, digest="another"), ("unverified",)),
        (NO, YES, ("unverified",)),
    ],
    ids=[
        "a model refutes",
        "a proof refutes",
        "a reference's model refutes",
        "a proof does not outrank a model",
        "another formula",
        "no evidence",
    ],
)
def test_what_another_record_shows(record, other, faults):
    [checked] = cross_checked([record], [other])
    assert checked.faults == faults
    assert cross_checked([checked], [other]) == [checked]


def test_only_what_nothing_settles_is_a_contradiction():
    assert list(contradictions([NO, YES])) == [NO.key, YES.key]
    assert contradictions(cross_checked([NO, YES], [PASS])) == {}
    assert contradictions([replace(NO, faults=("false-unsat", "unverified")), YES]) == {}
