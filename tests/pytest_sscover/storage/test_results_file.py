"""No finished record is lost: not to a merge, a resumed run or a second writer."""

import json

import pytest

from pytest_sscover.storage.results_file import lock_results


def store(project, name, solver="a", **fields):
    """Write a results file of one record with these fields, and return its path."""
    record = {"version": 1, "suite": "s", "instance": "i", "solver": solver, "faults": []}
    return project.write(name, json.dumps(record | fields) + "\n")


@pytest.mark.parametrize(
    "second", [{"solver": "b"}, {"seconds": 2}], ids=["another case", "another run"]
)
def test_merged_does_not_replace_records_that_it_has_not_read(project, sscover, second):
    before = store(project, "1.jsonl").read_text()
    store(project, "2.jsonl", **second)
    result = sscover("report", "--merged", "1.jsonl", "2.jsonl")
    assert result.status == 2
    assert "holds 1 record that the merged file would not" in result.errors
    assert (project.path / "1.jsonl").read_text() == before
    assert sscover("report", "1.jsonl", "2.jsonl", "--merged", "1.jsonl").status == 0


def test_merged_does_not_replace_a_record_by_an_older_one(project, sscover):
    old = store(project, "old.jsonl", started="2026-01-01")
    new = store(project, "new.jsonl", started="2026-01-02", faults=["false-unsat"])
    for files in ((new, old), (old, new)):
        assert sscover("report", *files, "--merged", files[0]).status == 0
        assert project.records(files[0].name)[0]["faults"] == ["false-unsat"]


@pytest.mark.parametrize("fault", ["interrupted", "bad-input"])
def test_a_merge_keeps_the_finished_record(project, sscover, fault):
    files = store(project, "1.jsonl", verdict="sat"), store(project, "2.jsonl", faults=[fault])
    sscover("report", *files, "--merged", "all.jsonl")
    assert [record["verdict"] for record in project.records("all.jsonl")] == ["sat"]


def test_a_half_copied_formula_is_red_and_costs_no_result(project):
    project.suite("right")
    project.run()
    project.write("right.cnf", "p cnf 2 2\n1 2 0\n")
    assert project.run("--sscover-resume").ret == pytest.ExitCode.TESTS_FAILED

    project.formulas("right")
    project.run("--sscover-resume").stdout.fnmatch_lines(["Results: * (1 record reused)"])


def test_a_second_writer_is_refused(project, sscover):
    project.suite("right")
    (project.path / "link").symlink_to("results.jsonl")
    lock = lock_results(project.path / "link")
    project.run().stderr.fnmatch_lines(["ERROR: another run is writing * file of its own*"])
    assert sscover("report", store(project, "1.jsonl"), "--merged=results.jsonl").status == 2

    lock.close()
    assert project.run().ret == pytest.ExitCode.OK
    assert list(project.path.glob(".*.lock")) == []
