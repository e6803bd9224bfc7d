"""The table of what each observation means."""

import pytest

from pytest_sscover.core.classify import Requirements, classify, classify_growth, reclassify
from pytest_sscover.core.observation import Check, Observation, ReferenceResult, Stop
from pytest_sscover.core.record import Record

SAT, UNSAT, SILENT = map(ReferenceResult, ("sat", "unsat", None))
GOOD, BAD, MISSING, UNCHECKED = map(Check, ("checked", "rejected", "missing", "unchecked"))
LATE, FULL, UNSURE, DEAD = (
    (Stop(reason, "why"),) for reason in ("time limit", "memory limit", "gave up", "failure")
)


def yes(model, reference=None, **more):
    return Observation(verdict="sat", model=model, reference=reference, **more)


def no(proof, reference=None, **more):
    return Observation(verdict="unsat", proof=proof, reference=reference, **more)


def after(*earlier, **more):
    """A sequence whose last call is right."""
    return yes(GOOD, call=len(earlier) + 1, earlier_calls=earlier, **more)


TABLE = [
    (yes(GOOD), {}, ""),
    (yes(GOOD, SILENT), {}, ""),
    (yes(GOOD, UNSAT), {}, ""),
    (yes(BAD, SAT), {}, "bad-model"),
    (yes(BAD, UNSAT), {}, "false-sat bad-model"),
    (yes(BAD, SILENT), {}, "bad-model unverified"),
    (yes(MISSING, SAT), {}, "no-model"),
    (yes(MISSING, SAT), {"needs_model": False}, ""),
    (yes(MISSING, UNSAT), {"needs_model": False}, "false-sat"),
    (yes(MISSING, SAT, stops=LATE), {}, "timeout"),
    (yes(None), {}, "unverified"),
    (no(None, UNSAT), {}, ""),
    (no(None, SAT), {}, "false-unsat"),
    (no(None, SAT, stops=FULL), {}, "false-unsat memory"),
    (no(None, SILENT), {}, "unverified"),
    (no(None), {}, "unverified"),
    (no(GOOD), {}, ""),
    (no(GOOD, SILENT), {}, ""),
    (no(GOOD, SAT), {}, "false-unsat"),
    (no(BAD, UNSAT), {}, "bad-proof"),
    (no(BAD, SAT), {}, "false-unsat"),
    (no(Check("no verdict"), UNSAT), {}, "checker-failed"),
    (no(Check("no verdict"), SAT), {}, "false-unsat"),
    (
        yes(BAD, ReferenceResult(None, proof=Check("no verdict"))),
        {},
        "bad-model unverified checker-failed",
    ),
    (no(UNCHECKED, UNSAT), {}, ""),
    (no(UNCHECKED, SILENT), {}, "unverified"),
    (no(None, UNSAT, core_check=BAD), {}, "bad-core"),
    (no(None, SILENT, core_check=BAD), {}, "bad-core unverified"),
    (no(None, SAT, core_check=BAD), {}, "false-unsat"),
    (after(no(None, UNSAT)), {"calls": 2}, ""),
    (after(no(None, UNSAT)), {"calls": 2, "expect": "sat"}, ""),
    (after(no(None, SILENT)), {"calls": 2}, "unverified"),
    (after(no(None), yes(BAD, call=2)), {"calls": 3}, "bad-model unverified"),
    (after(no(None, SAT), yes(BAD, SAT, call=2)), {"calls": 3}, "false-unsat"),
    (after(yes(MISSING, SAT), stops=LATE), {"calls": 2}, "no-model timeout"),
    (no(None, SILENT), {"expect": "sat"}, "false-unsat unverified"),
    (no(None, SILENT), {"expect": "unsat"}, "unverified"),
    (no(None, UNSAT), {"expect": "sat"}, "bad-expectation"),
    (yes(GOOD, operations=16), {"size": 2, "c": 2}, ""),
    (yes(GOOD, operations=17), {"size": 2, "c": 2}, "over-budget"),
    (yes(GOOD, operations=10**30 + 1), {"size": 10**10}, "over-budget"),
    (yes(GOOD, operations=10**30), {"c": None}, ""),
    (yes(GOOD, operations=19, count_spread=0.2), {"size": 2, "c": 2}, ""),
    (yes(GOOD, operations=20, count_spread=0.2), {"size": 2, "c": 2}, "over-budget"),
    (yes(GOOD, uncounted="it hung"), {}, "unverified"),
    (Observation(stops=LATE), {}, "timeout"),
    (Observation(stops=UNSURE, reference=SAT), {}, "unknown"),
    (Observation(stops=DEAD, reference=SILENT), {}, "crash"),
    (Observation(stops=LATE, reference=SILENT), {}, "timeout"),
    (no(None, SILENT, stops=LATE), {}, "timeout unverified"),
    (Observation(input_error="cut short", stops=DEAD), {}, "bad-input"),
    (Observation(interruption="Ctrl-C"), {}, "interrupted"),
]


@pytest.mark.parametrize(("seen", "required", "faults"), TABLE)
def test_classify(seen, required, faults):
    assert list(classify(seen, Requirements(**required))) == faults.split()


def test_a_verdict_that_another_case_refutes_is_no_longer_unverified():
    before = ("bad-proof", "timeout", "unverified")
    record = Record(suite="s", instance="i", solver="a", verdict="unsat", faults=before)
    assert list(reclassify(record, "sat", "b has a model")) == ["false-unsat", "timeout"]


def test_growth_is_judged_as_it_is_shown():
    assert [list(classify_growth(slope, "", 2)) for slope in (2.004, 2.006)] == [
        [],
        ["over-budget"],
    ]
