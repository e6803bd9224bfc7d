"""Failures with one cause are told once, and no other is folded in."""

import pytest

from pytest_sscover.analysis.assessment import assess
from pytest_sscover.core.record import Record
from pytest_sscover.report.check import check_text

CRASH = {"faults": ("crash",), "crash": "exit 3", "solver": "mine"}


def records(*changes):
    """A crash for each dict of changed fields, on ever smaller formulas."""
    return [
        Record(suite="s", instance=f"f{number}", size=100 - number, **CRASH | fields)
        for number, fields in enumerate(changes)
    ]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("variable 7 is out of range", "variable 12 is out of range"),
        ("cannot open /tmp/sscover-a/b/f.cnf", "cannot open /tmp/sscover-c/d/f.cnf"),
        ("bad pointer 0xfa1\ns SATISFIABLE\nv 1 0", "bad pointer 0xbe2\ns UNSATISFIABLE"),
        ("c reducing\nno licence", "c restarting\nno licence"),
    ],
    ids=["a number", "a temporary path", "an address and a verdict", "a comment"],
)
def test_what_differs_with_the_formula_is_one_cause(first, second):
    [cause] = assess(records({"output": first}, {"output": second})).causes
    assert cause.smallest.instance == "f1"
    assert len(cause.others) == 1


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({}, {"crash": "exit 4"}),
        ({}, {"solver": "other"}),
        ({}, {"command": ("mine", "--other")}),
        ({}, {"faults": ("false-sat", "crash")}),
        ({"crash_site": "a.c:1"}, {"crash_site": "a.c:2"}),
        ({"output": "no licence\nAborted"}, {"output": "no options\nAborted"}),
        ({"output": "c no licence"}, {"output": "c no options"}),
        ({"output": "fatal error 17"}, {"output": "fatal error 42"}),
        ({"output": "Died at a.pl line 1."}, {"output": "Died at a.pl line 2."}),
        ({"faults": ("bad-input",)}, {"faults": ("bad-input",)}),
    ],
    ids=[
        "status",
        "solver",
        "command",
        "faults",
        "site",
        "message",
        "a comment alone",
        "error code",
        "line number",
        "bad input",
    ],
)
def test_a_different_fault_is_never_folded_in(first, second):
    assert len(assess(records(first, second)).causes) == 2


def bad_input(**fields):
    return {"faults": ("bad-input",), "crash": None, "family": "gen"} | fields


@pytest.mark.parametrize(
    ("second", "causes"),
    [
        (bad_input(output="n = 12 is too small", solver="other"), 1),
        (bad_input(output="no licence"), 2),
        (bad_input(output="n = 7 is too small", family="other"), 2),
        (bad_input(output="n = 7 is too small", family=None), 2),
    ],
    ids=["another size and solver", "another error", "another family", "a file"],
)
def test_an_error_of_a_family_is_one_cause(second, causes):
    failures = records(bad_input(output="n = 7 is too small"), second)
    assert len(assess(failures).causes) == causes


def test_the_check_shows_a_rare_fault_behind_many_of_one_cause():
    cut_short = {"faults": ("interrupted",), "crash": None}
    assessment = assess(records(*[{}] * 30, {"crash": "SIGSEGV"}, cut_short))
    assert check_text(assessment, [], verbose=False).splitlines() == [
        "FAIL s: f29[mine]: crash; and 29 more cases alike",
        "FAIL s: f30[mine]: crash",
        "STOP s: f31[mine]: interrupted",
        "Check failed: 31 failures and 1 interrupted in 32 cases.",
    ]
    assert check_text(assessment, [], verbose=True).count("FAIL") == 31
