"""`sscover compare` is red on what is newly red, and on a gate that is not met."""

from dataclasses import replace

import pytest

from pytest_sscover.core.record import KnownFailure, Record
from pytest_sscover.storage.results import results_lines

PASS = Record(
    suite="s", instance="i", digest="d", solver="mine", size=10, verdict="sat", reference="sat",
    operations=100, faults=(),
)  # fmt: skip
OTHER = replace(PASS, instance="j", digest="e")
WRONG = replace(PASS, verdict="unsat", faults=("false-unsat",))
KNOWN = replace(WRONG, known_failure=KnownFailure(digest="d", faults=("false-unsat",)))
ALLOWED = replace(PASS, verdict=None, operations=None, faults=("timeout",), allow=("timeout",))
YES = replace(PASS, reference=None, faults=("unverified",))
NO = replace(YES, verdict="unsat")
RIVAL = replace(YES, solver="rival")
UNCOUNTED = replace(PASS, operations=None)


def sweep(power):
    shared = {"sweep": "w", "max_exponent": 2}
    return [
        replace(
            PASS, instance=f"f{n}", size=n, operations=round(10**6 * (n / 16) ** power), **shared
        )
        for n in (4, 8, 16)
    ]


@pytest.fixture
def compare(project, sscover):
    def run(old, new, *options):
        for name, records in (("old", old), ("new", new)):
            project.write(name, "".join(results_lines(records)))
        status, printed, errors = sscover("compare", "old", "new", *options)
        return status, printed + errors

    return run


@pytest.mark.parametrize(
    ("old", "new", "status", "said"),
    [
        ([PASS], [replace(PASS, seconds=9.0)], 0, "0 changes"),
        ([PASS], [WRONG], 1, "verdict sat -> unsat"),
        ([PASS], [PASS, replace(WRONG, instance="j")], 1, "FAIL s: j[mine]: new fault false-unsat"),
        ([WRONG], [WRONG], 0, "0 changes"),
        ([WRONG], [replace(WRONG, faults=("false-unsat", "crash"))], 1, "new fault crash"),
        ([PASS], [KNOWN], 0, "new fault false-unsat, which is not red"),
        ([KNOWN], [WRONG], 1, "newly red, false-unsat"),
        ([KNOWN], [replace(PASS, known_failure=KNOWN.known_failure)], 1, "now passes"),
        ([PASS], [ALLOWED], 0, "new fault timeout, which is not red"),
        ([ALLOWED], [replace(ALLOWED, allow=())], 1, "newly red, timeout"),
        ([ALLOWED], [replace(ALLOWED, reference=None)], 0, "0 changes"),
        ([replace(PASS, digest=None)], [YES], 0, "new fault unverified, which is not red"),
        ([YES, RIVAL], [NO, RIVAL], 1, "newly red, contradiction"),
        ([NO, RIVAL], [NO, RIVAL], 0, "0 changes"),
        ([PASS], [NO], 1, "new fault false-unsat"),
        (sweep(2), sweep(3), 1, "FAIL s: growth-of-w-within-2[mine]: new fault over-budget"),
        (sweep(3), sweep(3), 0, "0 changes"),
        ([PASS], [replace(PASS, suite="t")], 2, "in common: 1 case missing from the new run"),
    ],
)
def test_what_is_newly_red(compare, old, new, status, said):
    found, printed = compare(old, new)
    assert found == status
    assert said in printed


@pytest.mark.parametrize(
    ("change", "options", "status", "said"),
    [
        ({"operations": 99}, [], 0, "100 -> 99 (-1.00%)"),
        ({"operations": 101}, [], 1, "FAIL s: i[mine]: operations 100 -> 101"),
        ({"operations": 110}, ["--tolerance=10%"], 0, "+10.00%"),
        ({"operations": 111}, ["--tolerance=0.1"], 1, "+11.00%"),
        ({"operations": 999, "digest": "x"}, [], 0, "the formula changed"),
        ({"operations": None}, [], 0, "100 -> none"),
        ({"operations": None}, ["--tolerance=0"], 1, "it has lost its count"),
        ({"counted": "instructions"}, [], 0, "counted reported -> instructions"),
        ({"counted": "instructions"}, ["--tolerance=1%"], 1, "FAIL s: i[mine]: counted"),
    ],
)
def test_the_gate_on_counts(compare, change, options, status, said):
    found, printed = compare([PASS, OTHER], [replace(PASS, **change), OTHER], *options)
    assert found == status
    assert said in printed


@pytest.mark.parametrize(
    ("old", "new"), [(UNCOUNTED, UNCOUNTED), (UNCOUNTED, PASS), (PASS, replace(PASS, digest="x"))]
)
def test_a_gate_that_compared_nothing_is_not_green(compare, old, new):
    assert compare([old], [new])[0] == 0
    status, printed = compare([old], [new], "--tolerance=1%")
    assert status == 1
    assert "so nothing was compared" in printed


@pytest.mark.parametrize(
    ("new", "status", "said"),
    [
        ([PASS, OTHER, replace(PASS, instance="k")], 0, "0 cases missing from the new run"),
        ([PASS], 1, "1 case missing from the new run"),
        ([PASS, replace(OTHER, digest="x")], 1, "1 case missing from the new run"),
    ],
)
def test_missing_cases_are_always_told_and_red_on_request(compare, new, status, said):
    found, printed = compare([PASS, OTHER], new)
    assert found == 0
    assert said in printed
    assert compare([PASS, OTHER], new, "--require-all")[0] == status
