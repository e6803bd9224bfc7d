"""Shards divide a run among jobs, and together they cover it once."""

import pytest

SWEEP = """
solver: [ssc, {name: ssc, options: {rescan: true}}]
max_exponent: 3
generate:
  - {family: restarts, copies: [8, 16, 32, 64]}
  - {family: planted-ksat, variables: 20, seeds: 4}
"""


def comparable(records):
    return sorted(
        ({**r, "seconds": 0, "cpu_seconds": 0, "peak_memory": 0, "started": 0} for r in records),
        key=lambda r: (r["instance"], str(r["options"])),
    )


def test_shards_cover_the_run_once_and_merge(project, sscover):
    project.write("my.suite.yaml", SWEEP)
    project.run()
    for shard in "123":
        project.run(f"--sscover-shard={shard}/3", f"--sscover-results={shard}.jsonl")
    shards = [project.records(f"{shard}.jsonl") for shard in "123"]
    assert all(shards)
    assert comparable(record for shard in shards for record in shard) == comparable(
        project.records()
    )
    assert sscover("report", "1.jsonl", "2.jsonl", "3.jsonl", "--merged", "all.jsonl")[0] == 0
    assert comparable(project.records("all.jsonl")) == comparable(project.records())


@pytest.mark.parametrize("options", [[], ["-n1"]], ids=["serial", "xdist"])
def test_an_empty_shard_passes_and_leaves_an_empty_file(project, options):
    project.suite("right")
    project.run()
    typo = project.run("--sscover-shard=2/2", "-k", "typo", *options)
    assert typo.ret == pytest.ExitCode.NO_TESTS_COLLECTED
    assert project.run("--sscover-shard=2/2", *options).ret == 0
    assert project.records() == []


MINE = "solver: {name: mine, python: 'mine:solve'}"


def test_last_failed_in_a_shard(project, monkeypatch):
    project.write("mine.py", "import os\ndef solve(c, m): return [1] * (os.environ['BAD'] == '')")
    project.write("a.suite.yaml", "generate: {family: queens, size: [1, 2, 3]}")
    project.write("units.py", "def units(n): return [[1]] * n")
    project.write("b.suite.yaml", f"{MINE}\ngenerate: {{family: 'units:units', n: [1, 2, 3, 4]}}")
    for shard in ("1/2", "2/2"):
        monkeypatch.setenv("BAD", "yes")
        project.run(f"--sscover-shard={shard}", "--cache-clear")
        failed = [name for name, faults in project.faults().items() if faults]
        project.run(f"--sscover-shard={shard}", "--lf")
        assert list(project.faults()) == failed != []
        monkeypatch.setenv("BAD", "")
        assert project.run(f"--sscover-shard={shard}", "--lf").ret == 0


def test_small_suites_and_single_files_are_spread_over_the_shares(project):
    for name in "ab":
        project.write(f"{name}.suite.yaml", "generate: {family: queens, size: 1}")
    for arguments in ([], project.formulas("right", "unsat")):
        for shard in ("1/2", "2/2"):
            result = project.run(f"--sscover-shard={shard}", *arguments)
            result.assert_outcomes(passed=1, deselected=1)
