"""`--sscover-against` puts a solver beside its twin: itself at another revision."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from pytest_sscover.utils.bundled import HARNESS_FOLDER, SOLVER_FOLDER

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="needs git")

BUILT = "solver: {name: mine, build: [install, mine.sh, mine], command: [./mine]}"
GATE = "--sscover-against=HEAD", "--sscover-max-slowdown=2%"


def git(folder, *arguments):
    """Run git in the folder, and return what it printed."""
    author = "-c", "user.name=test", "-c", "user.email=test@example.org"
    command = ["git", *author, "-c", "protocol.file.allow=always", *arguments]
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


def commit(folder, *names):
    """Make the folder a repository, whose one commit has the named files."""
    git(folder, "init")
    git(folder, "add", *names)
    git(folder, "commit", "--allow-empty", "--message=first")


def contents(folder):
    """Return the bytes of every file under the folder, by its path."""
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def costing(operations):
    """Return a shell script that says "unsat", and reports so many operations."""
    return f"#!/bin/sh\necho c operations {operations}; exit 20\n"


@pytest.mark.parametrize("options", [[], ["-n2"]], ids=["serial", "xdist"])
def test_an_edit_is_held_against_the_commit_and_the_repository_is_untouched(project, options):
    project.write("mine.sh", costing(100))
    commit(project.path, "mine.sh")
    project.suite("unsat", settings=BUILT)
    project.write("mine.sh", costing(105))
    before = contents(project.path / ".git")

    result = project.run(*GATE, *options)
    result.assert_outcomes(passed=2, failed=1)
    result.stdout.fnmatch_lines(["Finding: mine against mine@HEAD: FAILED. It takes 1.050x *"])
    assert contents(project.path / ".git") == before
    assert (project.path / "mine").read_text() == costing(105)
    [twin] = (record for record in project.records() if record["commit"])
    assert Path(twin["program"]).read_text() == costing(100)
    project.run("--cache-clear", "--collect-only")
    assert not Path(twin["program"]).exists()


def test_mending_a_bug_is_green_and_the_twins_failure_is_shown(project, sscover):
    project.write("mine.py", "def solve(clauses, meter): meter.add()")
    commit(project.path, "mine.py")
    project.write(
        "mine.py",
        """
        def solve(clauses, meter):
            meter.add()
            return None if clauses[0] == [1] else [1, -2]
        """,
    )
    project.suite("right", "unsat", settings="solver: {name: mine, python: 'mine:solve'}")

    result = project.run(*GATE, "--sscover-record")
    result.assert_outcomes(passed=3, xfailed=1)
    text = " ".join(result.stdout.str().split())
    assert "The twin mine@HEAD failed in 1 case: false-unsat. That does not fail the run." in text
    assert not (project.path / "my.known.yaml").exists()
    assert sscover("report", "results.jsonl", "--check").status == 0


def test_a_twin_that_cannot_be_made_is_red(bench, builder):
    bench.write("mine", costing(1)).chmod(0o755)
    bench.write("new.py", "def solve(clauses, meter): pass")
    bench.suite(
        "unsat", settings="solver: [{name: a, command: ./mine}, {name: b, python: 'new:solve'}]"
    )
    commit(bench.path, "unsat.cnf")

    records = bench.records(against="HEAD", builder=builder)
    assert [record.solver for record in records if record.right] == ["a", "b"]
    assert [record.solver for record in records if record.red] == ["a@HEAD", "b@HEAD"]
    printed = bench.report(*records)
    assert "build-failed: ./mine is not in that revision, and no `build` " in printed
    assert "build-failed: the module 'new' is not in that revision\n" in printed


def test_a_solver_with_no_twin_fails_the_run_and_its_check(project, sscover, tmp_path):
    elsewhere = project.write(tmp_path / "other.sh", costing(1))
    project.write("mine.sh", costing(1))
    commit(project.path, "mine.sh")
    solvers = f"[{{name: mine, command: sh mine.sh}}, {{name: other, command: sh {elsewhere}}}]"
    project.suite("unsat", settings=f"solver: {solvers}\nmax_slowdown: 2%")

    result = project.run("--sscover-against=HEAD")
    result.assert_outcomes(passed=3, failed=1)
    result.stdout.fnmatch_lines(["*other against other@HEAD: FAILED.* no twin: it runs without *"])
    assert sscover("report", "results.jsonl", "--check").status == 1


def test_a_run_with_no_twin_at_all_gives_the_reasons(project):
    project.suite("unsat", settings="solver: glucose4")
    commit(project.path, "unsat.cnf")
    result = project.run("--sscover-against=HEAD")
    assert result.ret == pytest.ExitCode.INTERRUPTED
    result.stdout.fnmatch_lines(["glucose4 has no twin: it is an installed solver."])


def test_a_second_revision_is_an_error(project):
    result = project.run("--sscover-against=HEAD", "--sscover-against=main")
    assert result.ret == pytest.ExitCode.USAGE_ERROR
    result.stderr.fnmatch_lines(["*--sscover-against: given twice, as 'HEAD' and 'main'"])


@pytest.mark.usefixtures("landlock")
@pytest.mark.parametrize("has_landlock", [True, False])
def test_without_landlock_the_gate_runs_and_says_so(project, data, has_landlock):
    project.write("mine.sh", costing(100))
    commit(project.path, "mine.sh")
    project.suite("unsat", settings=BUILT)
    project.write("mine.sh", costing(101))
    launcher = [] if has_landlock else [data / "without_landlock.py"]

    result = project.pytester.run(sys.executable, *launcher, "-m", "pytest", *GATE)
    result.assert_outcomes(passed=2)
    result.stdout.fnmatch_lines(["Finding: mine against mine@HEAD: PASSED. It takes 1.010x *"])
    warnings = [line for line in result.outlines if "the twin was not fenced" in line]
    assert len(warnings) == (0 if has_landlock else 1)


def test_in_a_checkout_of_this_project_ssc_has_a_twin(project):
    for package in (HARNESS_FOLDER, SOLVER_FOLDER):
        ignored = shutil.ignore_patterns("__pycache__")
        shutil.copytree(package, project.path / package.name, ignore=ignored)
    commit(project.path, ".")
    step = project.path / "solver/ssc/compatibility.py"
    step.write_text(
        step.read_text().replace("for vertex in members)", "for vertex in members[::-1])")
    )
    project.suite("right", "wrong")

    result = project.pytester.run(sys.executable, "-m", "pytest", "-v", "my.suite.yaml", GATE[0])
    result.assert_outcomes(passed=3, xfailed=1)
    result.stdout.fnmatch_lines(
        [
            "Finding: ssc against ssc@HEAD: *",
            "    counts *moved on * of 2 formulas",
            "    verdicts *moved on 1 of 2 formulas:",
            "    * wrong.cnf: unsat (wrong) -> sat",
        ]
    )


def test_ctrl_c_in_the_twins_build_leaves_nothing_behind(project, tmp_path, tmp_path_factory):
    started = tmp_path_factory.mktemp("outside") / "started"
    project.write("build.sh", f"echo $$ > {started}.new; mv {started}.new {started}; exec sleep 99")
    commit(project.path, "build.sh")
    project.write("build.sh", "")
    project.suite("unsat", settings="solver: {name: a, build: sh build.sh, command: sh build.sh}")
    before = contents(project.path / ".git")

    run = subprocess.Popen(
        [sys.executable, "-m", "pytest", "-s", *GATE],
        env=os.environ | {"TMPDIR": str(tmp_path)},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    while not started.exists() and run.poll() is None:
        time.sleep(0.02)
    run.send_signal(signal.SIGINT)
    assert run.wait() == pytest.ExitCode.INTERRUPTED
    assert contents(project.path / ".git") == before
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(ProcessLookupError):
        os.kill(int(started.read_text()), 0)
