"""Solvers that want their own limit, their own folder, or their own name for a proof."""

import json
from pathlib import Path

import pytest
import yaml

from pytest_sscover.process.command_line import CommandLine
from pytest_sscover.suite.expansion import Suite
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.utils.errors import UserError

PROVES = r"printf '0\n' > proof.out; echo s UNSATISFIABLE"


def shell(name, script, **keys):
    """Return a manifest's entry for a solver that is this shell script."""
    return {"name": name, "command": ["sh", "-c", script], **keys}


def test_the_placeholders_the_folder_and_the_proof_file(bench):
    bench.program("mine", f'test -z "$(ls -A)" && test -f "$1" && {PROVES}')
    bench.write("options.txt", "")
    bench.write("proof.out", "0\n")
    own_folder = {"folder": "{dir}", "proof_file": "proof.out"}
    solvers = [
        shell("limit", "test {timeout} = 61 && exit 20"),
        shell("shells-own", "dir=a timeout=b; test ${dir}${timeout} = ab && exit 20"),
        shell("by-argument", f"cd {{dir}} && {PROVES}", proof_file="{dir}/proof.out"),
        {"name": "in-its-folder", "command": ["./mine", "options.txt"], **own_folder},
        shell("stale-proof", "exit 20", **own_folder),
    ]
    bench.suite("unsat", settings=f"timeout: 60.1\nrepeat: 2\nsolver: {json.dumps(solvers)}")

    records = bench.records()
    assert len(records) == 10
    failures = [(record.solver, record.faults) for record in records if record.faults]
    assert failures == [("stale-proof", ("bad-proof",))] * 2
    proved = {record.solver for record in records if record.certificate}
    assert proved == {"by-argument", "in-its-folder"}


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("solve.py", "HOME/solve.py"),
        ("--script=solve.py", "--script=HOME/solve.py"),
        ("./classes", "HOME/classes"),
        ("classes", "classes"),
        (".", "."),
        ("scratch.txt", "scratch.txt"),
        ("./proof.out", "./proof.out"),
        ("-v", "-v"),
    ],
)
def test_a_path_in_an_argument_is_found_from_another_folder(tmp_path, word, expected):
    (tmp_path / "solve.py").touch()
    (tmp_path / "proof.out").touch()
    (tmp_path / "classes").mkdir()
    line = CommandLine(("sh", word), tmp_path, Path("sh")).with_paths(str, exclude="proof.out")
    assert line.words == ("sh", expected.replace("HOME", str(tmp_path)))


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        pytest.param(
            "command: [cat], proof_file: p", "proof_file: it is looked for in {dir}", id="no dir"
        ),
        pytest.param(
            "command: [cat, '{dir}', '{proof}'], proof_file: p", "not both", id="two proofs"
        ),
        pytest.param(
            "command: [cat, '{dir}'], proof_file: ../p",
            "expected a name in {dir}",
            id="above the dir",
        ),
        pytest.param(
            "command: [cat, '{dir}'], proof_file: /p", "expected a name in {dir}", id="absolute"
        ),
        pytest.param("command: [cat], folder: {dir}", 'must be in quotes: "{dir}"', id="unquoted"),
        pytest.param(
            "python: 'os:getcwd', folder: '{dir}'",
            "needs a solver that has a `command`",
            id="function",
        ),
    ],
)
def test_a_habit_that_cannot_work_is_refused(bench, keys, said):
    manifest = bench.suite("unsat", settings=f"solver: {{name: mine, {keys}}}")
    with pytest.raises(UserError) as refusal:
        Suite(manifest, Overrides(bench.path)).cases()
    assert said in str(refusal.value)


def test_a_changed_habit_stops_a_resume(project):
    for name in ("proof.out", "other.out"):
        solver = shell("mine", PROVES, folder="{dir}", proof_file=name, depends=[])
        project.suite("unsat", settings=f"solver: {json.dumps(solver)}")
        project.run("--sscover-resume")
    assert project.faults() == {"unsat.cnf": ["bad-proof"]}


def test_the_finds_of_a_built_solver_in_its_own_folder_run_from_theirs(project, sscover):
    project.program("source", "touch scratch; exit 20")
    solver = {"name": "mine", "build": "cp source mine", "command": "./mine", "folder": "{dir}"}
    project.suite("unsat", settings=f"solver: {json.dumps(solver)}")
    sscover("fuzz", "--manifest=my.suite.yaml", "--finds=1")
    written = yaml.safe_load((project.path / "fuzz/fuzz.suite.yaml").read_text())
    assert written["solver"]["command"] == ["../mine"]

    (project.path / "mine").unlink()
    project.run("fuzz")
    assert project.faults_by_solver() == {"mine": ["false-unsat"]}
    assert not list(project.path.rglob("scratch"))
