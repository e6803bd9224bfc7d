"""`build:` makes a solver once, and a stale program never runs."""

import tempfile
from contextlib import closing

import pytest
import yaml

from pytest_sscover.suite.builds.builder import Builder

MANIFEST = """
solver:
  - {name: mine, build: [sh, build.sh], command: [./mine], vary: [[-a, -b]], depends: [mine]}
  - cadical195
"""
BUILD = r"""
echo built >> builds
printf '#!/bin/sh\necho ran >> runs; exit 20\n' > mine
chmod +x mine
"""
BROKEN_BUILD = "echo 'mine.c:3: expected a semicolon' >&2; exit 2"


@pytest.fixture
def project(project):
    """A project with two variants of a built solver, and one solver that needs no build."""
    project.suite("unsat", settings=MANIFEST)
    project.write("build.sh", BUILD)
    return project


def lines_in(path):
    """Count the lines of a file, which need not exist."""
    return len(path.read_text().splitlines()) if path.exists() else 0


@pytest.mark.parametrize("options", [[], ["-n2"]], ids=["serial", "xdist"])
def test_one_build_serves_every_suite_variant_and_worker(project, monkeypatch, options):
    temporary = project.pytester.mkdir("temporary")
    monkeypatch.setenv("TMPDIR", str(temporary))
    monkeypatch.setattr(tempfile, "tempdir", None)
    project.write("other.suite.yaml", f"files: unsat.cnf{MANIFEST}")
    project.run(*options).assert_outcomes(passed=6)
    assert lines_in(project.path / "builds") == 1
    assert list(temporary.glob("sscover-builds-*")) == []


def test_a_failed_build_is_red_and_nothing_stale_counts(project, sscover):
    project.run()
    project.run("--sscover-resume").stdout.fnmatch_lines(["*(3 records reused)"])

    project.write("build.sh", BROKEN_BUILD)
    result = project.run("--sscover-resume", "--sscover-record")
    result.assert_outcomes(passed=1, failed=2)
    result.stdout.fnmatch_lines(["build-failed: *`sh build.sh`*status 2", "*expected a semicolon"])
    assert lines_in(project.path / "runs") == 2
    assert not (project.path / "my.known.yaml").exists()
    assert sscover("report", "results.jsonl", "--check").status == 1


def test_listing_the_cases_builds_nothing(project):
    project.run("--collect-only", "-q").stdout.fnmatch_lines(["*unsat.cnf?mine -a?"])
    assert not (project.path / "builds").exists()


def test_the_fuzzer_builds_too_and_its_suite_will(project, sscover):
    fuzz = "fuzz", "--manifest=my.suite.yaml", "--solver=mine -a", "--finds=1", "--out=finds"
    assert sscover(*fuzz).status == 1
    saved = yaml.safe_load((project.path / "finds/fuzz.suite.yaml").read_text())
    assert saved["solver"]["build"] == ["sh", "build.sh"]

    project.write("build.sh", BROKEN_BUILD)
    result = sscover(*fuzz)
    assert result.status == 2
    assert "expected a semicolon" in result.errors


@pytest.mark.parametrize(
    ("build", "faults"),
    [
        ("true && cp new mine", ("false-sat",)),
        ("|\n    true\n    cp new mine", ("false-sat",)),
        ("false; true", ("build-failed",)),
    ],
    ids=["two steps", "two lines", "a step that fails"],
)
def test_every_step_of_a_build_counts(bench, build, faults):
    bench.program("mine", "exit 20")
    bench.program("new", "exit 10")
    solver = f"solver:\n  name: mine\n  model: false\n  command: ./mine\n  build: {build}"
    bench.suite("unsat", settings=solver)
    with closing(Builder()) as builder:
        assert bench.record(builder=builder).faults == faults
