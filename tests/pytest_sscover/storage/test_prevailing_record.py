"""Which of several records of one case is kept."""

from dataclasses import replace

import pytest

from pytest_sscover.core.record import Record
from pytest_sscover.storage.merging import one_for_each_case, worst

PASS = Record(
    suite="s", instance="i", digest="d", solver="a", verdict="sat", reference="sat", faults=()
)
NO = replace(PASS, verdict="unsat", reference=None, faults=("unverified",))
WRONG = replace(PASS, verdict="unsat", faults=("false-unsat",))
CUT = replace(PASS, verdict=None, faults=("interrupted",))
UNREAD = replace(CUT, faults=("bad-input",))


@pytest.mark.parametrize(
    ("runs", "standing"),
    [
        ([[WRONG], [PASS]], PASS),
        ([[PASS], [WRONG]], WRONG),
        ([[WRONG, PASS]], WRONG),
        ([[PASS, NO]], NO),
        ([[PASS], [CUT], [UNREAD]], PASS),
        ([[UNREAD, PASS, CUT]], PASS),
        ([[CUT], [UNREAD]], UNREAD),
    ],
    ids=[
        "a later pass",
        "a later failure",
        "a failure in the same run",
        "a doubt in the same run",
        "later runs that never ended",
        "unfinished in the same run",
        "the last of the unfinished",
    ],
)
def test_the_record_that_prevails(runs, standing):
    assert one_for_each_case(map(worst, runs)) == [standing]
