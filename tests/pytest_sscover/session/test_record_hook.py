"""The hook `pytest_sscover_record` gets each case's record, whose type is public."""

import re
from dataclasses import fields

import pytest

from pytest_sscover import Record

NOTING = """
def pytest_sscover_record(record):
    with open("seen", "a") as file:
        print(record.instance, record.solver, record.verdict, *record.why_red, file=file)
"""


@pytest.mark.usefixtures("one_judge")
def test_the_hook_gets_each_record_once_and_as_it_is_in_the_end(project):
    project.write("conftest.py", NOTING)
    project.suite("wrong", settings="solver: [ssc, ssc-backtrack]\nreference_timeout: 1e-9")
    project.run()
    assert (project.path / "seen").read_text().splitlines() == [
        "wrong.cnf ssc unsat false-unsat",  # which only the later case showed
        "wrong.cnf ssc-backtrack sat",
    ]


@pytest.mark.usefixtures("one_judge")
def test_a_hook_that_fails_is_an_error_and_costs_no_result(project):
    project.write("conftest.py", "def pytest_sscover_record(record):\n    record.verdikt")
    project.suite("right")
    result = project.run()
    assert result.ret == pytest.ExitCode.USAGE_ERROR
    result.stdout.fnmatch_lines(["ERROR: the hook *conftest.py, line 2: AttributeError*"])
    assert project.faults() == {"right.cnf": []}


def test_the_type_has_the_fields_that_the_manual_lists(root):
    first_cells = re.findall(r"(?m)^\|([^|]+)\|", (root / "docs/results.md").read_text())
    documented = set(re.findall(r"`(\w+)`", "".join(first_cells))) - {"planned", "pending"}
    assert {field.name for field in fields(Record)} - documented == {
        "version",
        "exponent",
        "imports",
    }
    assert documented <= {field.name for field in fields(Record)}
