"""A sweep holds only formulas that differ in size and seed, so an easy one hides no steep one."""

import pytest

from pytest_sscover.analysis.assessment import assess
from pytest_sscover.suite.expansion import Suite
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.utils.errors import UserError

MODULE = """
def f(n, sign=1, **others):
    return [[sign * v] for v in range(1, n + 1)]
def solve(clauses, meter):
    n = len(clauses)
    meter.add({1: 10**6 * n, -1: n**4}[clauses[0][0]])
    return [clause[0] for clause in clauses]
"""
BOTH_SIGNS = "sign: [-1, 1], n: [4, 8, 16, 32]"


def write_suite(folder, *entries, max_exponent=3):
    """Write a manifest whose entries are of the family `m:f`, and return its path."""
    folder.write("m.py", MODULE)
    lines = [
        "solver: {name: mine, python: 'm:solve'}",
        "c: 1e9",
        f"max_exponent: {max_exponent}",
        "generate:",
        *(f"- {{family: 'm:f', {entry}}}" for entry in entries),
    ]
    return folder.write("my.suite.yaml", "\n".join(lines))


def cases_of(bench, *entries):
    return Suite(write_suite(bench, *entries), Overrides(bench.path)).cases()


SPLITS = {
    "one list": (["n: [4, 8], k: 3, seeds: 2"], {"m:f": 4}),
    "more sizes": (["n: [4, 8], k: 3", "n: [16, 32], k: 3", "n: 64, k: 3"], {"m:f": 5}),
    "an entry for each size": (["n: 4, seeds: 2", "n: 8, seeds: 1"], {"m:f": 3}),
    "text": (["n: [4, 8], kind: [a, b]"], {"m:f-kinda": 2, "m:f-kindb": 2}),
    "a quoted number": (["n: [4, 8], k: ['1', '2']"], {"m:f-k1": 2, "m:f-k2": 2}),
    "a truth value": (["n: [4, 8], x: [true, false]"], {"m:f-xTrue": 2, "m:f-xFalse": 2}),
    "a number in each entry": (["n: [4, 8], k: 3", "n: [4, 8], k: 4"], {"m:f-k3": 2, "m:f-k4": 2}),
    "a number in one entry": (["n: [4, 8], k: 3", "n: [4, 8]"], {"m:f-k3": 2, "m:f-default": 2}),
    "a size for each entry": (["n: [4, 8], k: 3", "n: 5, k: [3, 4]"], {"m:f-k3": 2, "m:f-n5": 2}),
    "other limits": (["n: [4, 8], k: 3", "n: [4, 8], k: 4, max_exponent: 2"], {"m:f": 2}),
    "grows": (["n: [4, 8], k: [3, 4], grows: n"], {"m:f-k3": 2, "m:f-k4": 2}),
    "two that grow": (["n: [4, 8], k: [3, 4], grows: [n, k]"], {"m:f": 4}),
    "text that grows": (["n: 4, graph: [small, large], grows: graph"], {"m:f": 2}),
}


@pytest.mark.parametrize(("entries", "sweeps"), SPLITS.values(), ids=SPLITS)
def test_the_sweeps_of_a_family(bench, entries, sweeps):
    cases = cases_of(bench, *entries)
    assert {case.sweep: case.sweep_cases for case in cases} == sweeps
    assert {case.possible_sizes for case in cases} == {()}


def test_grows_splits_a_built_in_family_too(bench):
    entry = "{family: pigeonhole, holes: [2, 3], pigeons: [1, 4], grows: holes}"
    suite = Suite(bench.write("my.suite.yaml", f"generate: {entry}"), Overrides(bench.path))
    assert {case.sweep for case in suite.cases()} == {"pigeonhole-pigeons1", "pigeonhole-pigeons4"}


def test_grows_must_name_a_parameter(bench):
    with pytest.raises(UserError, match=r"line 5: generate\.grows: .*did you mean 'sign'"):
        cases_of(bench, f"{BOTH_SIGNS}, grows: sing")


def test_a_family_keeps_a_number_that_is_called_grows(bench, quick_sscover):
    [case] = cases_of(bench, "n: 4, grows: 2")
    assert case.source.parameters == {"grows": 2, "n": 4}
    assert quick_sscover("generate", "m:f", "n=4", "grows=2").status == 0


def test_an_easy_entry_hides_no_steep_one(bench):
    write_suite(bench, "sign: -1, n: [4, 8, 16, 32]", "n: [64, 128, 256, 512]")
    [growth] = assess(bench.records()).red
    assert growth.instance == "growth-of-m:f-sign-1-within-3"
    assert growth.exponent == 4


@pytest.mark.parametrize(
    ("entries", "max_exponent", "reasons"),
    [
        ([BOTH_SIGNS], 3, ["unchecked"]),
        ([BOTH_SIGNS], 4, []),
        ([f"n: {n}, k: {n}" for n in (4, 8, 16, 32)], 3, ["unchecked"]),
    ],
    ids=["one part is steep", "every part holds", "no part can be fitted"],
)
def test_an_unclear_size_is_told_and_hides_nothing(bench, entries, max_exponent, reasons):
    write_suite(bench, *entries, max_exponent=max_exponent)
    records = bench.records()
    [growth] = assess(records).growth
    assert list(growth.why_red) == reasons
    assert "name it in `grows`" in " ".join(bench.report(*records).split())


@pytest.mark.usefixtures("one_judge")
def test_a_known_failure_of_the_whole_family_stays_green_until_it_is_recorded_again(project):
    small = "sign: -1, n: [4, 8, 16, 32]"
    large = "sign: -1, n: [64, 128, 256]"
    write_suite(project, small, large)
    project.run("--sscover-record")
    known = project.path / "my.known.yaml"
    assert '"growth-of-m:f-within-3"' in known.read_text()

    write_suite(project, small, f"{large}, k: 1")  # the same formulas, in two sweeps
    project.run().assert_outcomes(passed=7, xfailed=1)
    project.run("--sscover-strict").assert_outcomes(passed=7, failed=2)

    project.run("--sscover-record")
    assert '"growth-of-m:f-within-3"' not in known.read_text()
    project.run().assert_outcomes(passed=7, xfailed=2)
