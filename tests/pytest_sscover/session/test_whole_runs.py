"""`sscover report --check` passes only if all of a run happened."""

import pytest

pytestmark = pytest.mark.usefixtures("one_judge")

STOPS_AFTER_TWO = """
import os, pytest
def pytest_runtest_setup(item):
    if item.name.startswith("queens-size6") and os.path.exists("stop"):
        pytest.fail("stop")
"""
SKIPS_ONE = """
import pytest
def pytest_collection_modifyitems(items):
    items[1].add_marker(pytest.mark.skip)
"""


def write_suite(project, sizes=(4, 5, 6, 7), name="my"):
    queens = f"{{family: queens, size: {list(sizes)}}}"
    project.write(f"{name}.suite.yaml", f"solver: glucose4\ngenerate: {queens}")


@pytest.fixture
def check(sscover):
    """A function that runs `sscover report --check`, by default on results.jsonl."""
    return lambda *arguments: sscover("report", "--check", *(arguments or ["results.jsonl"]))


@pytest.fixture
def run_half(project):
    """A function that runs a suite of four cases, and has -x stop it after two have passed."""
    write_suite(project)
    project.write("conftest.py", STOPS_AFTER_TWO)

    def run(*options):
        stop = project.write("stop", "")
        project.run("-x", *options)
        stop.unlink()

    return run


def test_a_run_that_was_stopped_fails_until_it_is_resumed(project, run_half, check):
    run_half()
    result = check()
    assert result.status == 1
    assert "FAIL results.jsonl is of a run that did not finish: 2 cases are miss" in result.output
    assert len(project.records()) == 2

    project.run("--sscover-resume", "-k", "size4 or size6")
    assert "1 case is missing, such as queens-size7[glucose4]" in check().output

    project.run("--sscover-resume")
    assert check().status == 0
    assert not any("pending" in record for record in project.records())


def test_a_resume_of_another_suite_mends_nothing(project, run_half, check):
    run_half()
    write_suite(project, name="other")
    project.run("--sscover-resume", "other.suite.yaml")
    assert "2 cases are missing" in check().output


def test_a_formula_that_has_left_its_suite_is_not_missing(project, run_half, check):
    run_half()
    write_suite(project, (4, 5, 6))
    project.run("--sscover-resume")
    assert check().status == 0


def test_old_records_do_not_stand_in_for_those_of_a_stopped_resume(project, run_half, check):
    project.run()
    project.run("--sscover-resume", "-k", "size4")
    assert check().status == 0
    run_half("--sscover-resume")
    assert "2 cases are missing" in check().output


def test_only_a_later_run_makes_up_for_missing_cases(project, run_half, check):
    project.run("--sscover-results=earlier")
    run_half()
    project.run("--sscover-results=later", "-k", "size6 or size7")
    assert check("results.jsonl", "earlier").status == 1
    assert check("results.jsonl", "later").status == 0


def test_every_report_tells_of_missing_cases(project, run_half, check, sscover):
    run_half()
    assert sscover("report", "results.jsonl", "--merged=all", "--markdown=all.md").status == 0
    assert "2 cases are missing" in (project.path / "all.md").read_text()
    assert "FAIL all is of a run that did not finish" in check("all").output
    assert "did not finish" in sscover("compare", "all", "results.jsonl").errors


def test_a_file_that_has_lost_lines_fails(project, check):
    write_suite(project)
    project.run()
    first, *_ = (project.path / "results.jsonl").read_text().splitlines()
    project.write("results.jsonl", first)
    assert "3 cases are missing" in check("results.jsonl", "--merged=all").output
    assert check("all").status == 1


def test_a_case_that_is_skipped_or_deselected_is_not_missing(project, check):
    write_suite(project)
    project.write("conftest.py", SKIPS_ONE)
    project.run("-k", "not size7").assert_outcomes(passed=2, skipped=1, deselected=1)
    assert check().status == 0


def test_a_manifest_that_xdist_passed_over_is_missing(project, check):
    write_suite(project, [4])
    project.write("other.suite.yaml", "timout: 5")
    project.run("-n1")
    assert "other.suite.yaml could not be collected" in check().output

    write_suite(project, [4], name="other")
    project.run("--sscover-resume")
    assert check().status == 0


def test_old_results_are_stale_after_a_run_that_failed_to_start(project, check):
    write_suite(project, [4])
    project.run()
    project.run("-k", "typo")
    assert check().status == 0

    project.write("my.suite.yaml", "timout: 5")
    project.run()
    assert check().status == 1

    write_suite(project, [4])
    project.run("--sscover-resume")
    assert check().status == 0
    assert list(project.path.glob(".*.stale")) == []


def run_shards(project, count, *options, prefix=""):
    for number in range(1, count + 1):
        shard = f"--sscover-shard={number}/{count}"
        project.run(shard, f"--sscover-results={prefix}{number}", *options)


def test_an_absent_shard_is_named_and_fails_only_if_all_are_required(project, check, sscover):
    write_suite(project, (4, 5))
    run_shards(project, 3)  # the third has no case
    lacking = check("1", "3", "--merged=all")
    assert lacking.status == 0
    assert "SKIP shard 2/3 is absent" in lacking.output
    assert "FAIL shard 2/3 is absent" in check("all", "--require-all").output
    assert check("1", "3", "--require-all").status == 1
    assert check("1", "2", "3", "--require-all").status == 0
    assert sscover("report", "1", "--require-all").status == 2


def test_the_shard_of_another_run_does_not_stand_in(project, check):
    write_suite(project, (4, 5))
    run_shards(project, 2)
    run_shards(project, 2, "--sscover-solver=minisat22", prefix="other")
    assert check("1", "other2", "--require-all").status == 1
