"""A range stands for a list of numbers."""

import pytest

from pytest_sscover.suite.expansion import Suite
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.utils.errors import UserError


def names(bench, parameters):
    """The names of the formulas that a user's family gets from these parameters."""
    bench.write("m.py", "")
    path = bench.write("my.suite.yaml", f"generate:\n  family: m:f\n  {parameters}")
    cases = Suite(path, Overrides(bench.path)).cases()
    return " ".join(case.instance.removeprefix("m:f-") for case in cases)


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ("p: {from: 0.1, to: 0.5, step: 0.1}", "p0.1 p0.2 p0.3 p0.4 p0.5"),
        ("p: {from: 1.0, to: 2.2, step: 0.5}", "p1 p1.5 p2"),
        ("p: {from: -1, to: 1}", "p-1 p0 p1"),
        ("p: {from: 1e3, to: 1e3}", "p1000"),
        ("p: [{from: 4, to: 5}, 4.26]", "p4 p5 p4.26"),
        ("seeds: {from: 10, to: 12}", "seed10 seed11 seed12"),
    ],
    ids=["tenths", "past the last step", "no step", "one value", "in a list", "seeds"],
)
def test_a_range_gives_clean_names(bench, parameters, expected):
    assert names(bench, parameters) == expected


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ("p: {from: 0, to: 100000}", "generate.p: the range passes the limit of 100,000"),
        ("p: {from: 0, to: 1e300, step: 1e-300}", "the range passes the limit"),
        ("seeds: {from: 0, to: 1e18}", "generate.seeds: the range passes the limit"),
        ("p: {from: 1, to: 2, step: 0}", "generate.p.step: expected a step above 0"),
        ("p: {from: 2, to: 1}", "the range is empty"),
        ("p: {from: 1}", "generate.p.to: expected a number"),
        ("p: {from: true, to: .inf}", "generate.p.from: expected a number"),
        ("p: {from: 1, to: 2, stepp: 1}", "did you mean 'step'"),
        ("seeds: {from: 0, to: 1, step: 0.5}", "expected how many seeds"),
    ],
)
def test_a_bad_range_is_refused_at_its_line(bench, parameters, message):
    with pytest.raises(UserError, match=f"line 3: .*{message}"):
        names(bench, parameters)
