"""`sscover compare` is red on what is newly red, and on a limit that is passed."""

from dataclasses import replace

import pytest

from pytest_sscover.core.record import KnownFailure, Record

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
    """The records of a sweep whose count grows as that power of N, and is limited to 2."""
    shared = {"sweep": "w", "max_exponent": 2}
    return [
        replace(
            PASS, instance=f"f{n}", size=n, operations=round(10**6 * (n / 16) ** power), **shared
        )
        for n in (4, 8, 16)
    ]


@pytest.fixture
def compare(project, sscover):
    """Stores two lists of records, and runs `sscover compare` on them."""

    def run(old, new, *options):
        for name, records in (("old", old), ("new", new)):
            project.results(name, *records)
        return sscover("compare", "old", "new", *options)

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
    ids=[
        "only slower",
        "turned wrong",
        "a new case is wrong",
        "wrong before",
        "a second fault",
        "a known failure",
        "no longer known",
        "known and passing",
        "an allowed timeout",
        "no longer allowed",
        "allowed and unverified",
        "unverified",
        "a new contradiction",
        "an old contradiction",
        "refuted by the old run",
        "steeper growth",
        "steep before",
        "nothing in common",
    ],
)
def test_what_is_newly_red(compare, old, new, status, said):
    result = compare(old, new)
    assert result.status == status
    assert said in result.output + result.errors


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
    ids=[
        "fewer",
        "more",
        "within the tolerance",
        "past the tolerance",
        "another formula",
        "count lost",
        "count lost under a tolerance",
        "another unit",
        "another unit under a tolerance",
    ],
)
def test_the_limit_on_counts(compare, change, options, status, said):
    result = compare([PASS, OTHER], [replace(PASS, **change), OTHER], *options)
    assert result.status == status
    assert said in result.output + result.errors


@pytest.mark.parametrize(
    ("old", "new"),
    [(UNCOUNTED, UNCOUNTED), (UNCOUNTED, PASS), (PASS, replace(PASS, digest="x"))],
    ids=["no counts", "no old count", "another formula"],
)
def test_a_tolerance_that_compared_nothing_is_not_green(compare, old, new):
    assert compare([old], [new]).status == 0
    result = compare([old], [new], "--tolerance=1%")
    assert result.status == 1
    assert "so nothing was compared" in result.output


@pytest.mark.parametrize(
    ("new", "status", "said"),
    [
        ([PASS, OTHER, replace(PASS, instance="k")], 0, "0 cases missing from the new run"),
        ([PASS], 1, "1 case missing from the new run"),
        ([PASS, replace(OTHER, digest="x")], 1, "1 case missing from the new run"),
    ],
    ids=["one more", "one fewer", "one changed"],
)
def test_missing_cases_are_always_told_and_red_on_request(compare, new, status, said):
    result = compare([PASS, OTHER], new)
    assert result.status == 0
    assert said in result.output + result.errors
    assert compare([PASS, OTHER], new, "--require-all").status == status


@pytest.mark.parametrize("option", ["--tolerance", "--time-tolerance"])
@pytest.mark.parametrize(("value", "warns"), [("10", True), ("10%", False), ("0.1", False)])
def test_a_tolerance_with_no_percent_sign_gets_a_warning(compare, option, value, warns):
    result = compare([PASS], [PASS], option, value)
    assert ("10 means 1000%; did you mean 10%?" in result.errors) == warns


def test_a_tolerance_with_no_percent_sign_keeps_its_meaning(compare):
    assert compare([PASS], [replace(PASS, operations=1000)], "--tolerance", "10").status == 0


@pytest.mark.parametrize(
    ("counted", "new_count", "status"),
    [("instructions", 1_000_900, 0), ("instructions", 1_001_100, 1), ("reported", 1_000_001, 1)],
)
def test_only_instructions_may_differ_as_two_runs_of_one_program_do(
    compare, counted, new_count, status
):
    old = replace(PASS, counted=counted, operations=1_000_000)
    assert compare([old], [replace(old, operations=new_count)]).status == status
