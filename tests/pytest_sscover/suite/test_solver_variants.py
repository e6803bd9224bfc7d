"""The keys `args` and `vary` make several solvers of one entry of a manifest."""

import pytest

from pytest_sscover.suite.expansion import Suite
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.utils.errors import UserError


def commands(bench, entries, *chosen):
    """Return the command of each solver that a manifest's entries give, by its label."""
    manifest = bench.write("my.suite.yaml", f"files: x\nsolver: {entries}")
    solvers = Suite(manifest, Overrides(bench.path, chosen)).solvers()
    return {solver.label: " ".join(solver.adapter.command()) for solver in solvers}


def test_vary_makes_a_solver_of_each_combination(bench):
    entry = "{name: a, command: 'cat {cnf}', args: -u, vary: [[-b, -n], ['', '-s -v']]}"
    assert commands(bench, entry) == {
        "a -b": "cat -u -b {cnf}",
        "a -b -s -v": "cat -u -b -s -v {cnf}",
        "a -n": "cat -u -n {cnf}",
        "a -n -s -v": "cat -u -n -s -v {cnf}",
    }
    assert len(commands(bench, entry, "a")) == 4
    assert len(commands(bench, entry, "a -n")) == 1


def test_args_tell_two_entries_of_one_name_apart(bench):
    entries = "[{name: a, command: cat}, {name: a, command: cat, args: [-n]}]"
    assert commands(bench, entries) == {"a": "cat", "a -n": "cat -n"}


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        pytest.param(
            "name: glucose4, args: [-x]",
            "args: only a command takes arguments",
            id="args of a library",
        ),
        pytest.param(
            "name: ssc, vary: [[a, b]]",
            "vary: only a command takes arguments",
            id="vary of an engine",
        ),
        pytest.param(
            f"name: cadical, vary: {[['a', 'b']] * 90}", "limit of 256 combinations", id="too many"
        ),
        pytest.param("name: cadical, vary: [[]]", "each list needs a choice", id="no choice"),
        pytest.param("name: cadical, vary: [-a, -b]", "expected a valid list", id="flat list"),
        pytest.param(
            "name: ssc, statistics: {n: '('}",
            "statistics.n: not a regular expression",
            id="bad pattern",
        ),
        pytest.param("name: ssc, statistics: {n: 'n'}", "expected one group", id="no group"),
    ],
)
def test_a_mistake_names_its_line(bench, keys, said):
    with pytest.raises(UserError, match=f"line 2: .*{said}"):
        commands(bench, f"{{{keys}}}")
