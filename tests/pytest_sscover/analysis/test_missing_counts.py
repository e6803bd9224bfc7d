"""A bound that the user set is not passed by a case with no count."""

from dataclasses import replace

import pytest
from samples import PASS

from pytest_sscover.analysis.assessment import assess
from pytest_sscover.core.record import KnownFailure

COUNTED = replace(PASS, needs_count=True)
UNCOUNTED = replace(COUNTED, operations=None)
ZERO = replace(COUNTED, operations=0)
LATER = replace(COUNTED, instance="j", digest="e")
RIVAL = replace(COUNTED, solver="rival")
KNOWN = KnownFailure(digest="d", faults=("crash",))
CRASH = {"verdict": None, "faults": ("crash",)}
TIMEOUT = {"verdict": None, "faults": ("timeout",), "allow": ("timeout",)}

RUNS = {
    "a count": ([COUNTED], False),
    "no count": ([UNCOUNTED], True),
    "the default c": ([replace(UNCOUNTED, needs_count=False)], False),
    "beside one that counts": ([UNCOUNTED, RIVAL], False),
    "beside one that counts in another suite": ([UNCOUNTED, replace(RIVAL, suite="t")], True),
    "beside a twin that counts": ([UNCOUNTED, replace(RIVAL, commit="abc")], True),
    "a twin": ([COUNTED, replace(UNCOUNTED, solver="twin", commit="abc")], False),
    "a count on another formula": ([UNCOUNTED, LATER, RIVAL], True),
    "a guest": ([replace(UNCOUNTED, overrides=("solver",))], False),
    "a guest with a c of its own": ([replace(UNCOUNTED, overrides=("c", "solver"))], True),
    "instructions": ([replace(UNCOUNTED, counted="instructions", overrides=("solver",))], True),
    "only 0": ([ZERO], True),
    "0 on one formula": ([ZERO, LATER], False),
    "0 from an engine": ([replace(ZERO, solver="ssc")], False),
    "no literals": ([replace(UNCOUNTED, size=0)], False),
    "a known failure": ([replace(UNCOUNTED, **CRASH, known_failure=KNOWN)], False),
    "an allowed timeout": ([replace(UNCOUNTED, **TIMEOUT)], False),
}


@pytest.mark.parametrize(("records", "is_red"), RUNS.values(), ids=RUNS)
def test_which_runs_fail_for_lack_of_a_count(records, is_red):
    reasons = [reason for record in assess(records).red for reason in record.why_red]
    assert reasons == ["no-count"] * is_red


@pytest.mark.parametrize(
    ("settings", "overrides", "is_red"),
    [
        ("", {}, False),
        ("degree: 3", {}, False),
        ("c: 761", {}, True),
        ("degree: 2", {}, True),
        ("", {"c": 5}, True),
    ],
)
def test_which_settings_need_a_count(bench, settings, overrides, is_red):
    bench.suite("right", settings=f"solver: glucose4\n{settings}")
    assert bench.record(**overrides).red == is_red


@pytest.mark.usefixtures("one_judge")
def test_a_run_says_how_to_get_a_count(project, sscover):
    project.suite("right", settings="solver: glucose4")
    project.run()
    project.suite("right", settings="solver: glucose4\nc: 761")
    result = project.run("--sscover-resume", "--sscover-record")
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["no-count: *", "*`count: instructions`*", "*1 record reused*"])
    assert sscover("report", "results.jsonl", "--check").status == 1


@pytest.mark.usefixtures("one_judge")
def test_a_solver_that_goes_first_waits_for_the_one_that_counts(project):
    project.suite("right", settings="solver: [glucose4, ssc]\nc: 100")
    result = project.run("-x")
    result.assert_outcomes(passed=2)
    result.stdout.fnmatch_lines(["glucose4*", "*Bound: not checked*"])


@pytest.mark.parametrize(("solver", "status"), [("glucose4", 2), ("ssc", 0)])
def test_the_fuzzer_needs_a_count_for_its_c(quick_sscover, solver, status):
    assert quick_sscover("fuzz", "--solver", solver, "--c=761", "--exhaustive=2").status == status
