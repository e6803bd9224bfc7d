"""A manifest's marks choose its cases, and pytest's own marks hold for a case as for a test."""

import pytest

from pytest_sscover.suite.manifest import Suite
from pytest_sscover.suite.overrides import Overrides

TWO_ENTRIES = """
marks: queens
max_exponent: 3
generate:
  - {family: queens, size: [4, 5]}
  - {family: queens, size: 6, marks: [nightly]}
"""


@pytest.mark.parametrize(
    ("expression", "names"),
    [
        ("queens and not nightly", ["queens-size4[ssc]", "queens-size5[ssc]"]),
        ("nightly", ["queens-size6[ssc]", "growth-of-queens-within-3[ssc]"]),
    ],
)
def test_marks_choose_cases_under_strict_markers(project, expression, names):
    project.write("my.suite.yaml", TWO_ENTRIES)
    result = project.run("--collect-only", "-q", "--strict-markers", "-m", expression)
    assert result.ret == 0
    assert [line.partition("::")[2] for line in result.outlines if "::" in line] == names


def test_a_family_keeps_numbers_that_are_called_marks(bench, quick_sscover):
    bench.write("golomb.py", "def ruler(marks): return [[marks]]")
    path = bench.write("my.suite.yaml", "generate: {family: 'golomb:ruler', marks: [4]}")
    [case] = Suite(path, Overrides(bench.path)).cases()
    assert case.instance == "golomb:ruler-marks4"
    assert case.marks == ()
    assert quick_sscover("generate", "golomb:ruler", "marks=4").status == 0
