"""The table of what is red in a set of records, and why."""

import json
from dataclasses import replace

import pytest

from pytest_sscover.analysis.assessment import assess, with_failures_recorded
from pytest_sscover.core.record import KnownFailure, Record
from pytest_sscover.storage.results import read_results

RIGHT = Record(
    suite="s", manifest="s.suite.yaml", instance="f", digest="d", solver="a", verdict="sat",
    reference="sat", faults=(),
)  # fmt: skip
WRONG = replace(RIGHT, verdict="unsat", faults=("false-unsat",))
LATE = replace(RIGHT, verdict=None, reference=None, faults=("timeout",))
CRASH = replace(RIGHT, verdict=None, faults=("crash",), crash="SIGSEGV")
CUT = replace(LATE, faults=("interrupted",))
NO = replace(RIGHT, verdict="unsat", reference=None, faults=("unverified",))
YES = replace(NO, verdict="sat")
MODEL = replace(YES, solver="b", certificate="model", faults=())
PROOF = replace(NO, solver="b", certificate="proof", own_proof="checked", faults=())
UNBOUNDED = {"counted": "instructions", "size": 2, "operations": 9999}
GROWTH = "growth-of-w-within-2"


def known(record, *faults, **entry):
    """The record, with a known failure that lists these faults."""
    return replace(record, known_failure=KnownFailure(**{"digest": "d", "faults": faults} | entry))


def required(record, **changes):
    """The record, from a run in which every case must be verified."""
    return replace(record, require_verified=True, **changes)


def on(day, record, **changes):
    """The record, as if its case had started on that day of a month."""
    return replace(record, started=f"2026-01-0{day}", **changes)


def sweep(power, known_power=None, **changes):
    """Four cases whose counts grow as N to the `power`. A `known_power` is a known failure."""
    fields = {"sweep": "w", "max_exponent": 2, "sweep_cases": 4} | changes
    cases = [
        replace(RIGHT, instance=f"f{n}", digest=f"d{n}", size=n, operations=n**power, **fields)
        for n in (4, 8, 16, 32)
    ]
    if not known_power:
        return cases
    entry = with_failures_recorded(assess(sweep(known_power))).records[0].known_growth
    return [replace(case, known_growth=entry) for case in cases]


def reds(records):
    """For each red record: its solver, or the name of its growth, and its reasons."""
    return {
        record.instance if record.instance == GROWTH else record.solver: " ".join(record.why_red)
        for record in assess(records).red
    }


TABLE = {
    "right": ([RIGHT], {}),
    "wrong": ([WRONG], {"a": "false-unsat"}),
    "interrupted": ([CUT], {"a": "interrupted"}),
    "against its own reference": ([replace(WRONG, digest=None, faults=())], {"a": "false-unsat"}),
    # What is allowed
    "timeout": ([LATE], {"a": "timeout"}),
    "allowed": ([replace(LATE, allow=("timeout",))], {}),
    "another is allowed": ([replace(LATE, allow=("memory",))], {"a": "timeout"}),
    "allowed and wrong": (
        [replace(WRONG, faults=("false-unsat", "timeout"), allow=("timeout",))],
        {"a": "false-unsat"},
    ),
    "stale excuses": ([replace(LATE, allowed=True, known=True)], {"a": "timeout"}),
    "stale reasons": ([replace(RIGHT, why_red={"contradiction": ""})], {}),
    # Known failures
    "known": ([known(WRONG, "false-unsat")], {}),
    "known, and passes": ([known(RIGHT, "false-unsat")], {"a": "out-of-date"}),
    "known otherwise": ([known(WRONG, "crash")], {"a": "false-unsat out-of-date"}),
    "known of another formula": (
        [known(WRONG, "false-unsat", digest="e")],
        {"a": "false-unsat out-of-date"},
    ),
    "known kind": ([known(CRASH, "crash", kind="SIGSEGV")], {}),
    "another kind": ([known(CRASH, "crash", kind="exit 1")], {"a": "crash out-of-date"}),
    "known, and unverified": ([known(NO, "false-unsat")], {}),
    "known, and stopped before its answer": ([known(LATE, "false-unsat", "timeout")], {}),
    "known, and interrupted": ([known(CUT, "timeout")], {"a": "interrupted"}),
    "known under the default c": ([known(replace(RIGHT, **UNBOUNDED), "over-budget")], {}),
    "known as wrong under the default c": (
        [known(replace(WRONG, **UNBOUNDED), "false-unsat", "over-budget")],
        {},
    ),
    "known over a given c, and passes": (
        [known(replace(RIGHT, **UNBOUNDED, bound=10**6), "over-budget")],
        {"a": "out-of-date"},
    ),
    # Records of one formula
    "refuted by a model": ([NO, MODEL], {"a": "false-unsat"}),
    "refuted by a proof": ([YES, PROOF], {"a": "false-sat"}),
    "refuted in another suite": ([NO, replace(RIGHT, suite="t")], {"a": "false-unsat"}),
    "refuted, and known": ([required(known(NO, "false-unsat")), MODEL], {}),
    "a model outranks a proof": ([replace(MODEL, solver="a"), PROOF], {"b": "false-unsat"}),
    "a model outranks a reference": (
        [replace(YES, reference="unsat", faults=("false-sat",)), MODEL],
        {},
    ),
    "a proof outranks the manifest": (
        [replace(NO, faults=("false-unsat", "unverified")), PROOF],
        {"a": "bad-expectation"},
    ),
    "contradiction": ([NO, replace(YES, solver="b")], dict.fromkeys("ab", "contradiction")),
    "no contradiction across formulas": ([NO, replace(YES, solver="b", digest="e")], {}),
    # What must be verified
    "unverified": ([NO], {}),
    "required": ([required(NO)], {"a": "unverified"}),
    "confirmed by a proof": ([required(NO), PROOF], {}),
    "confirmed by a model": ([required(YES), MODEL], {}),
    "confirmed by an echo": ([required(NO), replace(NO, solver="b")], {"a": "unverified"}),
    "confirmed, and uncounted": (
        [required(NO, counted="instructions"), PROOF],
        {"a": "unverified"},
    ),
    "confirmed, and unchecked": ([required(NO, own_proof="unchecked"), PROOF], {"a": "unchecked"}),
    "confirmed, and known as wrong": ([known(NO, "false-unsat"), PROOF], {"a": "out-of-date"}),
    "nothing to verify": (
        [required(LATE, faults=("timeout", "unverified"), allow=("timeout",))],
        {},
    ),
    # Records of one case
    "a new failure": ([on(1, RIGHT), on(2, WRONG)], {"a": "false-unsat"}),
    "a mend": ([on(1, WRONG), on(2, RIGHT)], {}),
    "at the same time": ([on(1, WRONG), on(1, RIGHT)], {"a": "false-unsat"}),
    "undated": ([RIGHT, on(1, WRONG)], {"a": "false-unsat"}),
    "time zones": (
        [
            replace(RIGHT, started="2026-01-01T12:00:00+05:00"),
            replace(WRONG, started="2026-01-01T08:00:00Z"),
        ],
        {"a": "false-unsat"},
    ),
    "resumed as known": (
        [on(1, WRONG), on(1, known(WRONG, "false-unsat"), resumed="2027-01-01")],
        {},
    ),
    "unfinished": ([on(1, RIGHT), on(2, CUT)], {}),
    "superseded evidence": ([on(1, RIGHT), on(2, NO)], {"a": "false-unsat"}),
    "a surplus run": ([on(2, RIGHT), on(1, WRONG, run=1, repeat=2)], {}),
    "an added run": ([on(1, RIGHT), on(2, WRONG, run=1, repeat=2)], {"a": "false-unsat"}),
    # Growth
    "within its limit": (sweep(2), {}),
    "too steep": (sweep(3), {GROWTH: "over-budget"}),
    "with no limit": (sweep(3, max_exponent=None), {}),
    "a part of the sweep": (sweep(3)[:3], {}),
    "of unknown length": (sweep(3, sweep_cases=None)[:3], {GROWTH: "over-budget"}),
    "known growth": (sweep(3, known_power=3), {}),
    "steeper than known": (sweep(4, known_power=3), {GROWTH: "over-budget out-of-date"}),
    "known growth that passes": (sweep(2, known_power=3), {GROWTH: "out-of-date"}),
    "known since": ([*sweep(3)[:3], on(1, sweep(3, known_power=3)[3])], {}),
}


@pytest.mark.parametrize(("records", "expected"), TABLE.values(), ids=TABLE)
def test_what_is_red(records, expected):
    assert reds(records) == expected
    assert reds(reversed(records)) == expected
    assert reds(assess(records).records) == expected


def test_a_limit_that_was_not_judged_says_why():
    [part] = assess(sweep(3)[:3]).sweeps
    assert part.doubt == "not judged: only 3 of its 4 cases ran"


def test_evidence_is_not_judged():
    assert assess([MODEL], evidence=[NO]).red == []


@pytest.mark.parametrize(
    "records",
    [[WRONG], [NO, MODEL], [known(RIGHT, "crash")], sweep(3)],
    ids=["wrong", "refuted", "out of date", "too steep"],
)
def test_recording_makes_the_failures_known(records):
    recorded = with_failures_recorded(assess(records))
    assert reds(records) != {}
    assert reds(recorded.records) == {}


@pytest.mark.parametrize(
    "records",
    [[CUT], [required(NO)], [NO, replace(YES, solver="b")], [replace(WRONG, manifest="")]],
    ids=["interrupted", "unverified", "contradiction", "no manifest"],
)
def test_what_cannot_be_recorded_stays_red(records):
    assert with_failures_recorded(assess(records)).red != []


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"faults": ["timeout"], "allowed": True}, {}),
        ({"faults": ["false-unsat"], "known": True}, {}),
        ({"faults": ["false-unsat"], "allowed": True}, {"a": "false-unsat"}),
    ],
    ids=["allowed", "known", "a wrong answer is never allowed"],
)
def test_an_older_record_keeps_its_excuse(tmp_path, fields, expected):
    case = {"version": 1, "suite": "s", "instance": "f", "solver": "a"}
    path = tmp_path / "results.jsonl"
    path.write_text(json.dumps(case | fields))
    assert reds(read_results(path).records) == expected
