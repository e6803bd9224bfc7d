"""The commands that a report prints are run as printed."""

import shlex

import pytest

from pytest_sscover.core.record import Record
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.parts.next_commands import steps
from pytest_sscover.storage.results import read_results

SEVEN = "3 0\n1 2 0\n-1 -2 0\n-2 -3 0\n"
FILES = {
    "it's here/a::b.cnf": f"p cnf 3 4\n{SEVEN}",
    "it's here/short.cnf": f"p cnf 3 5\n{SEVEN}",
    "it's here/made.py": "def seven(n): return [[n], [1, 2], [-1, -2], [-2, -n]]",
}


@pytest.mark.parametrize(
    "formulas",
    [
        "files: 'a::b.cnf'",
        "files: short.cnf\nlenient: true",
        "generate: [{family: queens, size: 4}]\noptions: {order: descending, revive: true}",
        "generate: [{family: 'made:seven', n: 3}]",
    ],
)
def test_a_stored_record_is_enough_to_explain_its_case(project, sscover, formulas):
    for name, text in {**FILES, "it's here/my.suite.yaml": formulas}.items():
        project.write(name, text)
    project.run()
    [record], _ = read_results(project.path / "results.jsonl")
    *first, _shrink = (shlex.split(step.command)[1:] for step in steps(record, SSC))
    runs = [sscover(*words) for words in first]
    assert {status for status, _, _ in runs} == {0}
    assert f"after {record.operations:,} operations" in runs[-1][1]
    assert "That is wrong" in runs[-1][1]


@pytest.mark.parametrize("origin", [{}, {"family": "queens", "manifest": "my.suite.yaml"}])
def test_no_command_is_guessed(origin):
    assert steps(Record(suite="s", instance="i", solver="ssc", faults=(), **origin), SSC) == []
