"""Shards divide a run among jobs, and together they cover it once."""

import pytest
from samples import SWEEP, comparable


@pytest.mark.usefixtures("one_judge")
def test_shards_cover_the_run_once_and_merge(project, sscover):
    project.write("my.suite.yaml", SWEEP)
    project.run()
    whole = comparable(project.records())

    in_shards = []
    for shard in "123":
        project.run(f"--sscover-shard={shard}/3", f"--sscover-results={shard}.jsonl")
        records = project.records(f"{shard}.jsonl")
        assert records
        in_shards += records
    assert comparable(in_shards) == whole

    assert sscover("report", "1.jsonl", "2.jsonl", "3.jsonl", "--merged", "all.jsonl").status == 0
    assert comparable(project.records("all.jsonl")) == whole


@pytest.mark.parametrize("options", [[], ["-n1"]], ids=["serial", "xdist"])
@pytest.mark.usefixtures("one_judge")
def test_an_empty_shard_passes_and_leaves_an_empty_file(project, options):
    project.suite("right")
    project.run()
    typo = project.run("--sscover-shard=2/2", "-k", "typo", *options)
    assert typo.ret == pytest.ExitCode.NO_TESTS_COLLECTED
    assert project.run("--sscover-shard=2/2", *options).ret == 0
    assert project.records() == []


@pytest.mark.usefixtures("one_judge")
def test_last_failed_in_a_shard(project):
    project.write(
        "mine.py", "import os\ndef solve(c, m): return [] if os.path.exists('bug') else [1]"
    )
    project.write("units.py", "def units(n): return [[1]] * n")
    project.write("a.suite.yaml", "generate: {family: queens, size: [1, 2, 3]}")
    project.write(
        "b.suite.yaml",
        """
        solver: {name: mine, python: 'mine:solve'}
        generate: {family: 'units:units', n: [1, 2, 3, 4]}
        """,
    )
    for shard in ("--sscover-shard=1/2", "--sscover-shard=2/2"):
        bug = project.write("bug", "")
        project.run(shard, "--cache-clear")
        failed = [name for name, faults in project.faults().items() if faults]
        assert failed
        project.run(shard, "--lf")
        assert list(project.faults()) == failed
        bug.unlink()
        assert project.run(shard, "--lf").ret == 0


@pytest.mark.usefixtures("one_judge")
def test_small_suites_and_single_files_are_spread_over_the_shards(project):
    for name in "ab":
        project.write(f"{name}.suite.yaml", "generate: {family: queens, size: 1}")
    for arguments in ([], project.formulas("right", "unsat")):
        for shard in ("1/2", "2/2"):
            result = project.run(f"--sscover-shard={shard}", *arguments)
            result.assert_outcomes(passed=1, deselected=1)
