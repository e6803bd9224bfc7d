"""The keys `args` and `vary`."""

import pytest

from pytest_sscover.core.errors import UserError
from pytest_sscover.suite.manifest import Suite
from pytest_sscover.suite.overrides import Overrides


def solvers(project, entries, *chosen):
    manifest = project.write("my.suite.yaml", f"files: x\nsolver: {entries}")
    found = Suite(manifest, Overrides(project.path, chosen)).solvers()
    return {solver.label: " ".join(solver.adapter.command()) for solver in found}


def test_vary_makes_a_solver_of_each_combination(project):
    entry = "{name: a, command: 'cat {cnf}', args: -u, vary: [[-b, -n], ['', '-s -v']]}"
    assert solvers(project, entry) == {
        "a -b": "cat -u -b {cnf}",
        "a -b -s -v": "cat -u -b -s -v {cnf}",
        "a -n": "cat -u -n {cnf}",
        "a -n -s -v": "cat -u -n -s -v {cnf}",
    }
    assert [len(solvers(project, entry, name)) for name in ("a", "a -n")] == [4, 1]


def test_args_tell_two_entries_of_one_name_apart(project):
    entries = "[{name: a, command: cat}, {name: a, command: cat, args: [-n]}]"
    assert solvers(project, entries) == {"a": "cat", "a -n": "cat -n"}


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ("name: glucose4, args: [-x]", "args: only a command takes arguments"),
        ("name: ssc, vary: [[a, b]]", "vary: only a command takes arguments"),
        (f"name: cadical, vary: {[['a', 'b']] * 90}", "limit of 256 combinations"),
        ("name: cadical, vary: [[]]", "each list needs a choice"),
        ("name: cadical, vary: [-a, -b]", "expected a valid list"),
        ("name: ssc, statistics: {n: '('}", "statistics.n: not a regular expression"),
        ("name: ssc, statistics: {n: 'n'}", "expected one group"),
    ],
)
def test_a_mistake_names_its_line(project, keys, said):
    with pytest.raises(UserError, match=f"line 2: .*{said}"):
        solvers(project, f"{{{keys}}}")
