"""`--sscover-against` puts a solver beside its twin: itself at another revision."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from pytest_sscover.core.checkout import Checkout
from pytest_sscover.core.errors import UserError
from pytest_sscover.suite.manifest import Suite
from pytest_sscover.suite.overrides import Overrides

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


@pytest.fixture
def solvers(project, workshop):
    """A function that returns the solvers of the project's suite and their twins, by name."""

    def read(revision="HEAD"):
        overrides = Overrides(project.path, against=revision, workshop=workshop)
        cases = Suite(project.path / "my.suite.yaml", overrides).cases()
        return {case.solver.name: case.solver for case in cases}

    return read


@pytest.mark.parametrize("options", [[], ["-n2"]], ids=["serial", "xdist"])
def test_an_edit_is_held_against_the_commit_and_the_repository_is_untouched(project, options):
    project.write("mine.sh", costing(100))
    commit(project.path, "mine.sh")
    project.suite("unsat", settings=BUILT)
    project.write("mine.sh", costing(105))
    before = contents(project.path / ".git")

    result = project.run(*GATE, *options)
    result.assert_outcomes(passed=2, failed=1)
    result.stdout.fnmatch_lines(["mine against mine@HEAD: 1.050x * Moved most: unsat.cnf +5.0%."])
    assert contents(project.path / ".git") == before
    assert (project.path / "mine").read_text() == costing(105)
    [twin] = (record for record in project.records() if record["commit"])
    assert not Path(twin["program"]).parent.exists()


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
    assert "mine@HEAD is not on trial, and failed in 1 case" in " ".join(result.outlines)
    assert not (project.path / "my.known.yaml").exists()
    assert sscover("report", "results.jsonl", "--check").status == 0


def test_no_search_path_or_absolute_path_leads_a_twin_to_todays_code(project, monkeypatch):
    project.write("src/price.py", "PRICE = 100")
    project.write("src/mine.py", "import price\ndef solve(clauses, meter): meter.add(price.PRICE)")
    project.write("src/cli.py", "import price; print('c operations', price.PRICE); exit(20)")
    project.write("mine.sh", costing(100))
    commit(project.path, "src", "mine.sh")
    project.write("src/price.py", "PRICE = 50")
    project.write("mine.sh", costing(50))
    monkeypatch.syspath_prepend(project.path / "src")
    monkeypatch.setenv("PYTHONPATH", str(project.path / "src"))
    manifest = f"""
    solver:
      - {{name: function, python: "mine:solve"}}
      - {{name: module, command: [{sys.executable}, -m, cli]}}
      - {{name: script, command: [sh, -c, ". {project.path}/mine.sh"]}}
    """
    project.suite("unsat", settings=manifest)
    project.run(*GATE).assert_outcomes(passed=6)
    counts = {record["solver"]: record["operations"] for record in project.records()}
    for name in ("function", "module", "script"):
        assert counts[name] == 50
        assert counts[f"{name}@HEAD"] == 100


def test_a_twin_that_cannot_be_made_is_red(bench, workshop):
    bench.write("mine", costing(1)).chmod(0o755)
    bench.write("new.py", "def solve(clauses, meter): pass")
    bench.suite(
        "unsat", settings="solver: [{name: a, command: ./mine}, {name: b, python: 'new:solve'}]"
    )
    commit(bench.path, "unsat.cnf")

    records = bench.records(against="HEAD", workshop=workshop)
    assert [record.solver for record in records if record.right] == ["a", "b"]
    assert [record.solver for record in records if record.red] == ["a@HEAD", "b@HEAD"]
    printed = bench.report(*records)
    assert "build-failed: ./mine is not in that revision, and no `build` " in printed
    assert "build-failed: the module 'new' is not in that revision\n" in printed


def test_only_a_solver_of_the_repository_has_a_twin(project, solvers):
    project.write("mine.sh", costing(1))
    commit(project.path, "mine.sh")
    entries = "ssc, glucose4, {name: tool, command: [cat, -u]}, {name: mine, command: sh mine.sh}"
    project.suite("unsat", settings=f"solver: [{entries}]")
    assert list(solvers()) == ["ssc", "glucose4", "tool", "mine", "mine@HEAD"]


def test_the_copy_has_submodules_and_what_an_archive_would_leave_out(project, solvers):
    project.write("library/part.sh", costing(1))
    commit(project.path / "library", "part.sh")
    project.write(".gitattributes", "* export-ignore")
    commit(project.path, ".gitattributes", "library")
    project.write("library/part.sh", costing(2))
    project.suite("unsat", settings="solver: {name: mine, command: sh library/part.sh}")
    copy = solvers()["mine@HEAD"].adapter.folder
    assert (copy / "library/part.sh").read_text() == costing(1)
    assert (copy / ".gitattributes").exists()


@pytest.mark.parametrize("revision", ["nowhere", "", "--all"])
def test_an_unknown_revision_is_an_error(project, solvers, revision):
    project.suite("unsat")
    commit(project.path, "unsat.cnf")
    with pytest.raises(UserError, match=f"--sscover-against: unknown revision '{revision}'"):
        solvers(revision)


def test_no_repository_is_an_error(project, solvers, monkeypatch):
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(project.path.parent))
    project.suite("unsat")
    with pytest.raises(UserError, match="must be in a git repository"):
        solvers()


@pytest.mark.parametrize(
    ("text", "moved"),
    [
        ("TREE/bin/mine", "/copy/bin/mine"),
        ("-ITREE/include/", "-I/copy/include/"),
        ("cd 'TREE' && ./mine", "cd '/copy' && ./mine"),
        ("LINK/mine", "/copy/mine"),
        ("TREE-other/mine", "TREE-other/mine"),
        ("TREE/.venv/bin/python", "TREE/.venv/bin/python"),
        ("/usr/bin/env ./a/b", "/usr/bin/env ./a/b"),
    ],
)
def test_which_paths_move_into_the_copy(tmp_path, text, moved):
    tree, link = tmp_path / "my tree", tmp_path / "link"
    (tree / ".venv").mkdir(parents=True)
    (tree / ".venv/pyvenv.cfg").touch()
    link.symlink_to(tree)
    text = text.replace("TREE", str(tree)).replace("LINK", str(link))
    assert Checkout(tree, Path("/copy"), "").redirect_text(text) == moved.replace("TREE", str(tree))


def test_ctrl_c_in_the_twins_build_leaves_nothing_behind(project, tmp_path):
    started = project.path / "started"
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
