"""The fixture `sscover` puts a formula of a user's test through the same trial as a case."""

import textwrap
from collections import Counter

import pytest

from pytest_sscover.suite.expansion import Suite
from pytest_sscover.suite.manifests.keywords import Keywords
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.utils.errors import UserError

OPENING = """
import pytest
RIGHT = [[1, 2], [-2]]
WRONG = [[3], [1, 2], [-1, -2], [-2, -3]]
"""


def write_tests(project, code):
    project.write("test_mine.py", OPENING + textwrap.dedent(code))


def check_status(sscover):
    return sscover("report", "results.jsonl", "--check").status


@pytest.mark.usefixtures("one_judge")
def test_a_check_fails_as_a_case_does_and_joins_the_results(project, sscover):
    project.formulas("unsat")
    write_tests(
        project,
        """
        def test_right(sscover):
            assert sscover.check(RIGHT, c=100).bound == 2700
            assert sscover.check("unsat.cnf", options={"revive": True}).verdict == "unsat"

        @pytest.mark.parametrize("solver", ["ssc", "ssc-backtrack"])
        def test_wrong(sscover, solver):
            sscover.check(WRONG, solver=solver)
        """,
    )
    result = project.run()
    result.assert_outcomes(passed=2, failed=1)
    result.stdout.fnmatch_lines([
        "*false-unsat: a satisfiable formula was called unsatisfiable",
        "*  model      1 -2 3",
        "The smallest formula that refutes ssc is test_wrong[[]ssc], N = 7.",
    ])  # fmt: skip
    assert project.faults() == {
        "test_right": [],
        "test_right#2": [],
        "test_wrong[ssc]": ["false-unsat"],
        "test_wrong[ssc-backtrack]": [],
    }
    assert "FAIL test_mine.py: test_wrong" in sscover("report", "results.jsonl", "--check").output


def test_hypothesis_shrinks_a_failed_check_under_xdist(project):
    write_tests(
        project,
        """
        from hypothesis import given, settings, strategies as st

        @settings(max_examples=5, derandomize=True, database=None, deadline=1)
        @given(extra=st.integers(4, 9))
        def test_any(sscover, extra):
            sscover.check([*WRONG, [extra]])
        """,
    )
    result = project.pytester.runpytest_subprocess("-n1", "--sscover-results=results.jsonl")
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["*false-unsat*", "*extra=4*", "*ssc is refuted*"])
    result.stdout.no_fnmatch_line("*Deadline*")
    assert project.faults()["test_any#2"] == ["false-unsat"]


@pytest.mark.usefixtures("one_judge")
@pytest.mark.parametrize(
    ("mark", "body", "outcome", "status"),
    [
        ("xfail", "sscover.check(WRONG)", "xfailed", 0),
        ("xfail(strict=True)", "sscover.check(RIGHT)", "failed", 1),
        ("xfail", "sscover.check('missing.cnf')", "failed", 1),
        ("skip", "sscover.check(WRONG)", "skipped", 0),
        ("", "with pytest.raises(pytest.fail.Exception): sscover.check(WRONG)", "passed", 0),
        ("", "sscover.check(WRONG, reference_timeout=1e-9)", "skipped", 0),
        ("", "sscover.check(RIGHT, solver='glucose4', c=1)", "failed", 1),
        ("", "assert not sscover.check(RIGHT).operations", "failed", 1),
    ],
    ids=["xfail", "strict", "bad input", "skip", "caught", "unverified", "no count", "own assert"],
)
def test_pytest_and_the_check_agree(project, sscover, mark, body, outcome, status):
    decorator = f"@pytest.mark.{mark}" if mark else ""
    first = "def test_first(sscover): sscover.check(RIGHT, c=100)"
    write_tests(project, f"{first}\n{decorator}\ndef test_second(sscover):\n    {body}")
    result = project.run()
    assert Counter(result.parseoutcomes()) == Counter(["passed", outcome])
    assert result.ret == status
    assert check_status(sscover) == status


@pytest.mark.usefixtures("one_judge")
def test_a_reused_record_is_not_excused_by_a_mark_that_is_gone(project):
    test = "def test_wrong(sscover): sscover.check(WRONG)"
    write_tests(project, f"@pytest.mark.xfail\n{test}")
    project.run().assert_outcomes(xfailed=1)
    write_tests(project, test)
    result = project.run("--sscover-resume")
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["*(1 record reused)"])


@pytest.mark.usefixtures("one_judge")
def test_a_run_that_is_cut_short_before_a_test_does_not_pass_the_check(project, sscover):
    write_tests(
        project,
        """
        def test_first(sscover): sscover.check(RIGHT)
        def test_stop(): raise KeyboardInterrupt
        def test_last(sscover): sscover.check(WRONG)
        """,
    )
    project.pytester.inline_run("--sscover-results=results.jsonl", no_reraise_ctrlc=True)
    result = sscover("report", "results.jsonl", "--check")
    assert result.status == 1
    assert "1 case is missing, such as test_last[sscover.check]" in result.output


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"timout": 5}, "timout: unknown key 'timout'; did you mean 'timeout'"),
        ({"c": True}, "c: expected a positive"),
        ({"solver": ("ssc", "scc")}, "solver: unknown solver 'scc'"),
        ({"solver": len}, "solver: expected what a manifest can hold"),
        ({"max_exponent": 2}, "max_exponent: this is no key of a check"),
    ],
)
def test_a_bad_keyword_is_named(tmp_path, keys, message):
    with pytest.raises(UserError, match=f"^sscover.check: {message}"):
        Suite(tmp_path / "test_mine.py", Overrides(tmp_path), Keywords(keys)).solvers()
