"""A manifest's marks choose its cases, and pytest's own marks hold for a case as for a test."""

import pytest

from pytest_sscover.suite.expansion import Suite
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


MARKING = """
import pytest
MARKS = {marks}
def pytest_collection_modifyitems(items):
    for item in items:
        for start, mark in MARKS.items():
            if item.name.startswith(start):
                item.add_marker(mark)
"""
STEEP = "max_exponent: 1\ngenerate: {family: restarts, copies: [2, 4, 8, 16]}"


def run_marked(project, marks, *options):
    project.write("conftest.py", MARKING.format(marks=marks))
    return project.run(*options)


@pytest.mark.usefixtures("one_judge")
@pytest.mark.parametrize(
    ("marks", "outcomes", "status"),
    [
        ("{'': pytest.mark.xfail}", {"xfailed": 1, "xpassed": 1}, 0),
        ("{'': pytest.mark.xfail(strict=True)}", {"xfailed": 1, "failed": 1}, 1),
        ("{'wrong': pytest.mark.xfail(False, reason='')}", {"passed": 1, "failed": 1}, 1),
        ("{'wrong': pytest.mark.xfail(run=False)}", {"passed": 1, "xfailed": 1}, 0),
        ("{'wrong': pytest.mark.skip}", {"passed": 1, "skipped": 1}, 0),
    ],
    ids=["xfail", "strict", "false condition", "not run", "skip"],
)
def test_pytest_and_the_check_agree_on_marked_cases(project, sscover, marks, outcomes, status):
    project.suite("right", "wrong")
    result = run_marked(project, marks)
    assert result.parseoutcomes() == outcomes
    assert result.ret == status
    assert sscover("report", "results.jsonl", "--check").status == status


@pytest.mark.usefixtures("one_judge")
@pytest.mark.parametrize(
    ("marks", "outcomes", "status"),
    [
        ("{'growth': pytest.mark.xfail(strict=True)}", {"passed": 4, "xfailed": 1}, 0),
        ("{'restarts-copies2': pytest.mark.xfail}", {"passed": 3, "xpassed": 1, "failed": 1}, 1),
        ("{'restarts-copies16': pytest.mark.skip}", {"passed": 3, "skipped": 2}, 0),
    ],
    ids=["xfail", "xfail on a case", "skip on a case"],
)
def test_pytest_and_the_check_agree_on_a_marked_sweep(project, sscover, marks, outcomes, status):
    project.write("my.suite.yaml", STEEP)
    result = run_marked(project, marks)
    assert result.parseoutcomes() == outcomes
    assert result.ret == status
    assert sscover("report", "results.jsonl", "--check").status == status


@pytest.mark.usefixtures("one_judge")
def test_xfail_hides_no_wrong_answer_and_excuses_no_mistake_in_the_suite(project, sscover):
    project.suite("wrong")
    project.write("bad.cnf", "one 0")
    result = run_marked(project, "{'': pytest.mark.xfail(reason='my reason')}", "-rx")
    result.assert_outcomes(xfailed=1, failed=1)
    result.stdout.fnmatch_lines(["*ssc is refuted*", "XFAIL*known: false-unsat; my reason"])
    assert sscover("report", "results.jsonl", "--check").status == 1


@pytest.mark.usefixtures("one_judge")
def test_a_shard_whose_cases_are_all_skipped_is_not_absent(project, sscover):
    project.suite("right", "wrong")
    for number in (1, 2):
        options = f"--sscover-shard={number}/2", f"--sscover-results={number}.jsonl"
        assert run_marked(project, "{'wrong': pytest.mark.skip}", *options).ret == 0
    assert sscover("report", "1.jsonl", "2.jsonl", "--check", "--require-all").status == 0


@pytest.mark.usefixtures("one_judge")
def test_old_results_do_not_pass_for_a_run_that_skipped_every_case(project, sscover):
    project.suite("right")
    project.run()
    run_marked(project, "{'': pytest.mark.skip}").assert_outcomes(skipped=1)
    assert "results.jsonl is stale" in sscover("report", "results.jsonl", "--check").output
