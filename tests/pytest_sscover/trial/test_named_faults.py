"""Each fault of a case gets its own name, from the manifest to the record."""

import pytest


@pytest.mark.parametrize(
    ("formula", "settings", "faults"),
    [
        ("right", "c: 6.078125", []),  # 389 / 4**3
        ("right", "c: 6.078", ["over-budget"]),
        ("right", "c: 25\ndegree: 2", []),
        ("right", "c: 24\ndegree: 2", ["over-budget"]),
        ("right", "expect: unsat", ["bad-expectation"]),
        ("wrong", "expect: unsat\nc: 1", ["false-unsat", "over-budget", "bad-expectation"]),
        ("wrong", "options: {order: descending}", []),
        ("unsat", "options: {early_exit: true}", ["false-sat", "bad-model"]),
    ],
    ids=[
        "at the bound",
        "just over the bound",
        "within a square bound",
        "over a square bound",
        "a false expectation",
        "three at once",
        "an option that mends",
        "an option that breaks",
    ],
)
def test_each_fault_is_named_apart(bench, formula, settings, faults):
    bench.suite(formula, settings=settings)
    record = bench.record()
    assert list(record.faults) == faults
    assert record.red == bool(faults)
