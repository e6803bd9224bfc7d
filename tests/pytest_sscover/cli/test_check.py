"""`sscover report --check` exits as one pytest run of the same cases would."""

import shutil
from dataclasses import replace
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pytest_sscover.analysis.assessment import assess
from pytest_sscover.core.record import KnownFailure, Record
from pytest_sscover.report.check import check_text
from pytest_sscover.storage.results import read_results, results_lines

UNDECIDED = "reference_timeout: 1e-9\n"
NO = "{name: 'no', command: [echo, s UNSATISFIABLE]}"
STEEP = "max_exponent: 1\ngenerate: {family: pigeonhole, holes: [2, 3, 4, 5]}"


@pytest.fixture
def assert_both_exit(project, sscover):
    """Runs pytest and then the check of its results. Each must exit with the given status."""

    def run(status, *options):
        assert project.run(*options).ret == status
        assert sscover("report", "results.jsonl", "--check").status == status

    return run


def test_two_green_jobs_can_refute_a_solver(project, sscover):
    project.suite("right", settings=f"{UNDECIDED}solver: [{NO}, ssc]")
    for solver in ("no", "ssc"):
        assert project.run(f"--sscover-solver={solver}", f"--sscover-results={solver}").ret == 0
        assert sscover("report", solver, "--check").status == 0
    assert sscover("report", "no", "ssc").status == 0
    for _ in range(2):  # the second time, the merged file is there already
        merged = sscover("report", "no", "ssc", "--check", "--merged=all")
        assert merged.status == 1
    assert "FAIL my: right.cnf[no]: false-unsat (" in merged.output
    assert merged.output.endswith("Check failed: 1 failure in 2 cases.\n")
    assert project.records("all")[0]["faults"] == ["false-unsat"]


def test_known_failures_and_strictness_are_on_record(project, assert_both_exit):
    project.suite("wrong")
    assert_both_exit(1)
    assert_both_exit(0, "--sscover-record")
    assert_both_exit(1, "--sscover-resume", "--sscover-strict")
    assert_both_exit(0, "--sscover-resume")
    project.write("wrong.cnf", "1 0")
    assert_both_exit(1)


def test_growth_is_judged_across_shards(project, sscover, assert_both_exit):
    def assert_shards_exit(status, *options):
        jobs = [
            project.run(f"--sscover-shard={n}/2", f"--sscover-results={n}", *options) for n in "12"
        ]
        assert max(job.ret for job in jobs) == status
        assert sscover("report", "1", "2", "--check").status == status

    project.write("my.suite.yaml", STEEP)
    assert_shards_exit(1)
    one_shard = sscover("report", "1", "--check")
    assert one_shard.status == 0
    remark = "SKIP my: growth of pigeonhole[ssc] not judged: only 2 of its 4 cases ran"
    assert remark in one_shard.output
    assert_both_exit(0, "--sscover-record")
    assert_shards_exit(0)
    assert_shards_exit(1, "--sscover-strict")


def test_require_verified(project, sscover, assert_both_exit):
    project.suite("unsat", settings=f"{UNDECIDED}solver: {NO}")
    assert_both_exit(1, "--sscover-require-verified")
    assert_both_exit(0)
    assert sscover("report", "results.jsonl", "--check", "--require-verified").status == 1
    assert sscover("report", "results.jsonl", "--require-verified").status == 2


def test_a_file_that_is_missing_empty_or_cut_short_is_not_green(project, sscover):
    whole = '{"version": 1, "suite": "s", "instance": "i", "solver": "a", "faults": []}\n'
    assert sscover("report", project.write("whole", whole), "--check").status == 0
    assert sscover("report", "whole", "missing", "--check").status == 2
    assert sscover("report", project.write("empty", ""), "--check").status == 2
    assert sscover("report", project.write("torn", whole + whole[:30]), "--check").status == 1


def test_the_results_of_format_1_pass(project, sscover, data):
    shutil.copy(data / "format-1" / "stored.jsonl", project.path)
    assert sscover("report", "stored.jsonl", "--check", "--require-verified").status == 0


ENDINGS = [
    {"verdict": "sat", "certificate": "model", "faults": ()},
    {"verdict": "unsat", "certificate": "proof", "faults": ()},
    {"verdict": "unsat", "reference": "unsat", "faults": ()},
    {"verdict": "unsat", "reference": "sat", "faults": ("false-unsat",)},
    {"verdict": "unsat", "faults": ("unverified",)},
    {"verdict": "sat", "faults": ("unverified",)},
    {"faults": ("timeout",), "allow": ("timeout",)},
]


@st.composite
def split_runs(draw):
    """The records of one run, and the number of the job that each falls to.

    Most cases end alike, or hardly any run would be green.
    """
    usual = draw(st.sampled_from(ENDINGS))
    required = draw(st.booleans())
    records = []
    for solver in "ab":
        power = draw(st.sampled_from([1, 1, 1, 2]))
        for size in (4, 8, 16):
            ending = draw(st.sampled_from([usual] * 14 + ENDINGS))
            record = Record(
                suite="s", instance=f"f{size}", digest=f"d{size}", solver=solver, size=size,
                operations=size**power, sweep="w", max_exponent=1, sweep_cases=3,
                require_verified=required, **ending,
            )  # fmt: skip
            known = KnownFailure(digest=record.digest, faults=("false-unsat",))
            known_failure = draw(st.sampled_from([None] * 9 + [known]))
            records.append(replace(record, known_failure=known_failure))
    return [(record, draw(st.integers(0, 2))) for record in draw(st.permutations(records))]


class Check(NamedTuple):
    """Whether a check is red, and its lines that say so, without their details."""

    red: bool
    verdicts: list[str]


def check(folder, jobs):
    """Store each job's records as it alone has assessed them, and check the files together."""
    stored = []
    for number, records in enumerate(jobs):
        path = folder / str(number)
        path.write_text("".join(results_lines(assess(records).records)))
        stored += read_results(path).records
    assessment = assess(stored)
    lines = check_text(assessment, [], verbose=False).splitlines()
    verdicts = [line.partition(" (")[0] for line in lines if line.startswith(("FAIL", "Check"))]
    return Check(bool(assessment.red), verdicts)


@settings(max_examples=150)
@given(split_runs())
def test_any_split_of_a_run_gets_the_verdict_of_the_whole(tmp_path_factory, run):
    folder = tmp_path_factory.mktemp("split")
    whole = [record for record, _ in run]
    jobs = [[record for record, job in run if job == number] for number in range(3)]
    of_the_jobs = check(folder, jobs)
    of_the_whole = check(folder, [whole])
    assert of_the_jobs.red == of_the_whole.red
    assert of_the_jobs.verdicts == of_the_whole.verdicts
