"""The table of the faults that `classify` finds in each observation."""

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
    """Return the observation of a "sat", whose model was checked with the given result."""
    return Observation(verdict="sat", model=model, reference=reference, **more)


def no(proof, reference=None, **more):
    """Return the observation of an "unsat", whose proof was checked with the given result."""
    return Observation(verdict="unsat", proof=proof, reference=reference, **more)


def after(*earlier, **more):
    """Return the observation of a sequence in which a right call follows the earlier ones."""
    return yes(GOOD, call=len(earlier) + 1, earlier_calls=earlier, **more)


def in_words(value):
    """Return a readable id for an observation, or for what is required of it."""
    match value:
        case Observation():
            checks = {"model": value.model, "proof": value.proof, "core": value.core_check}
            words = [value.verdict or "no verdict"]
            words += [f"{name} {check.result}" for name, check in checks.items() if check]
            words += [stop.reason for stop in value.stops]
            words += [f"after ({in_words(call)})" for call in value.earlier_calls]
            if value.reference:
                words.append(f"reference {value.reference.verdict or 'silent'}")
            if value.operations:
                words.append(f"{value.operations:g} operations")
            return ", ".join(words)
        case dict():
            return ", ".join(f"{name}={setting}" for name, setting in value.items())
    return value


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


@pytest.mark.parametrize(("seen", "required", "faults"), TABLE, ids=in_words)
def test_classify(seen, required, faults):
    assert list(classify(seen, Requirements(**required))) == faults.split()


def test_a_verdict_that_another_case_refutes_is_no_longer_unverified():
    before = ("bad-proof", "timeout", "unverified")
    record = Record(suite="s", instance="i", solver="a", verdict="unsat", faults=before)
    assert list(reclassify(record, "sat", "b has a model")) == ["false-unsat", "timeout"]


@pytest.mark.parametrize(
    ("exponent", "limit", "steepens", "faults"),
    [
        (2.054, 2, False, []),
        (2.06, 2, False, ["over-budget"]),
        (2.35, 2.3, False, []),
        (2.004, 2, True, []),
        (2.01, 2, True, ["over-budget"]),
    ],
)
def test_growth_is_judged_as_it_is_shown_with_an_allowance(exponent, limit, steepens, faults):
    assert list(classify_growth(exponent, "", limit, steepens=steepens)) == faults
