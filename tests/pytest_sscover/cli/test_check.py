"""`sscover report --check` exits as one pytest run of the same cases would."""

import contextlib
import io
import shutil
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pytest_sscover.analysis.assessment import assess
from pytest_sscover.cli import main
from pytest_sscover.core.record import KnownFailure, Record
from pytest_sscover.storage.results import results_lines

UNDECIDED = "reference_timeout: 1e-9\n"
NO = "{name: 'no', command: [echo, s UNSATISFIABLE]}"
STEEP = "max_exponent: 1\ngenerate: {family: pigeonhole, holes: [2, 3, 4, 5]}"


@pytest.fixture
def both(project, sscover):
    """Runs pytest, and gives its exit status and that of the check of its results."""

    def run(*options):
        return project.run(*options).ret, sscover("report", "results.jsonl", "--check")[0]

    return run


def test_two_green_jobs_can_refute_a_solver(project, sscover):
    project.suite("right", settings=f"{UNDECIDED}solver: [{NO}, ssc]")
    for solver in ("no", "ssc"):
        assert project.run(f"--sscover-solver={solver}", f"--sscover-results={solver}").ret == 0
        assert sscover("report", solver, "--check")[0] == 0
    assert sscover("report", "no", "ssc")[0] == 0
    for _ in range(2):
        status, printed, _ = sscover("report", "no", "ssc", "--check", "--merged=all")
        assert status == 1
    assert "FAIL my: right.cnf[no]: false-unsat (" in printed
    assert printed.endswith("Check failed: 1 failure in 2 cases.\n")
    assert project.records("all")[0]["faults"] == ["false-unsat"]


def test_known_failures_and_strictness_are_on_record(project, both):
    project.suite("wrong")
    assert both() == (1, 1)
    assert both("--sscover-record") == (0, 0)
    assert both("--sscover-resume", "--sscover-strict") == (1, 1)
    assert both("--sscover-resume") == (0, 0)
    project.write("wrong.cnf", "1 0")
    assert both() == (1, 1)


def test_growth_is_judged_across_shards(project, sscover, both):
    def sharded(*options):
        jobs = [
            project.run(f"--sscover-shard={n}/2", f"--sscover-results={n}", *options) for n in "12"
        ]
        return max(job.ret for job in jobs), sscover("report", "1", "2", "--check")[0]

    project.write("my.suite.yaml", STEEP)
    assert sharded() == (1, 1)
    status, printed, _ = sscover("report", "1", "--check")
    assert status == 0
    assert "SKIP my: growth of pigeonhole[ssc] not judged: only 2 of its 4 cases ran" in printed
    assert both("--sscover-record") == (0, 0)
    assert sharded() == (0, 0)
    assert sharded("--sscover-strict") == (1, 1)


def test_require_verified(project, sscover, both):
    project.suite("unsat", settings=f"{UNDECIDED}solver: {NO}")
    assert both("--sscover-require-verified") == (1, 1)
    assert both() == (0, 0)
    assert sscover("report", "results.jsonl", "--check", "--require-verified")[0] == 1
    assert sscover("report", "results.jsonl", "--require-verified")[0] == 2


def test_a_file_that_is_missing_empty_or_cut_short_is_not_green(project, sscover):
    whole = '{"version": 1, "suite": "s", "instance": "i", "solver": "a", "faults": []}\n'
    assert sscover("report", project.write("whole", whole), "--check")[0] == 0
    assert sscover("report", "whole", "missing", "--check")[0] == 2
    assert sscover("report", project.write("empty", ""), "--check")[0] == 2
    assert sscover("report", project.write("torn", whole + whole[:30]), "--check")[0] == 1


def test_the_results_of_format_1_pass(project, sscover, data):
    shutil.copy(data / "format-1" / "stored.jsonl", project.path)
    assert sscover("report", "stored.jsonl", "--check", "--require-verified")[0] == 0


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
    usual, required = draw(st.sampled_from(ENDINGS)), draw(st.booleans())
    records = []
    for solver in "ab":
        power = draw(st.sampled_from([1, 1, 1, 2]))
        for size in (4, 8, 16):
            record = Record(
                suite="s", instance=f"f{size}", digest=f"d{size}", solver=solver, size=size,
                operations=size**power, sweep="w", max_exponent=1, sweep_cases=3,
                require_verified=required, **draw(st.sampled_from([usual] * 14 + ENDINGS)),
            )  # fmt: skip
            known = KnownFailure(digest=record.digest, faults=("false-unsat",))
            records.append(
                replace(record, known_failure=draw(st.sampled_from([None] * 9 + [known])))
            )
    return [(record, draw(st.integers(0, 2))) for record in draw(st.permutations(records))]


def check(folder, jobs):
    """Each job stores its records as it alone has assessed them."""
    paths = [folder / str(number) for number in range(len(jobs))]
    for path, records in zip(paths, jobs, strict=True):
        path.write_text("".join(results_lines(assess(records).records)))
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        status = main(["report", "--check", *map(str, paths)])
    verdict = (
        line for line in printed.getvalue().splitlines() if line.startswith(("FAIL", "Check"))
    )
    return status, [line.partition(" (")[0] for line in verdict]


@settings(max_examples=150)
@given(split_runs())
def test_any_split_of_a_run_gets_the_verdict_of_the_whole(tmp_path_factory, run):
    folder = tmp_path_factory.mktemp("split")
    whole = [record for record, _ in run]
    jobs = [[record for record, job in run if job == number] for number in range(3)]
    assert check(folder, jobs) == check(folder, [whole])
