"""Solvers that want their own limit, their own folder, or their own name for a proof."""

import json
from pathlib import Path

import pytest
import yaml

from pytest_sscover.core.errors import UserError
from pytest_sscover.process.command_line import CommandLine
from pytest_sscover.suite.manifest import Suite
from pytest_sscover.suite.overrides import Overrides

PROVES = r"printf '0\n' > proof.out; echo s UNSATISFIABLE"


def shell(name, script, **keys):
    return {"name": name, "command": ["sh", "-c", script], **keys}


def program(project, name, script):
    project.write(name, f"#!/bin/sh\n{script}\n").chmod(0o755)


def test_the_placeholders_the_folder_and_the_proof_file(project):
    program(project, "mine", f'test -z "$(ls -A)" && test -f "$1" && {PROVES}')
    project.write("options.txt", "")
    project.write("proof.out", "0\n")
    own = {"folder": "{dir}", "proof_file": "proof.out"}
    solvers = [
        shell("limit", "test {timeout} = 7 && exit 20"),
        shell("shells-own", "dir=a timeout=b; test ${dir}${timeout} = ab && exit 20"),
        shell("by-argument", f"cd {{dir}} && {PROVES}", proof_file="{dir}/proof.out"),
        {"name": "in-its-folder", "command": ["./mine", "options.txt"], **own},
        shell("stale-proof", "exit 20", **own),
    ]
    project.suite("unsat", settings=f"timeout: 6.1\nrepeat: 2\nsolver: {json.dumps(solvers)}")
    project.run().assert_outcomes(passed=8, failed=2)
    assert project.faults_by_solver()["stale-proof"] == ["bad-proof"]
    proved = {record["solver"] for record in project.records() if record["certificate"]}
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
    line = CommandLine(("sh", word), tmp_path, Path("sh")).with_paths(str, but="proof.out")
    assert line.words == ("sh", expected.replace("HOME", str(tmp_path)))


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ("command: [cat], proof_file: p", "proof_file: it is looked for in {dir}"),
        ("command: [cat, '{dir}', '{proof}'], proof_file: p", "not both"),
        ("command: [cat, '{dir}'], proof_file: ../p", "expected a name in {dir}"),
        ("command: [cat, '{dir}'], proof_file: /p", "expected a name in {dir}"),
        ("command: [cat], folder: {dir}", 'must be in quotes: "{dir}"'),
        ("python: 'os:getcwd', folder: '{dir}'", "needs a solver that has a `command`"),
    ],
)
def test_a_habit_that_cannot_work_is_refused(project, keys, said):
    manifest = project.suite("unsat", settings=f"solver: {{name: mine, {keys}}}")
    with pytest.raises(UserError) as refusal:
        Suite(manifest, Overrides(project.path)).cases()
    assert said in str(refusal.value)


def test_a_changed_habit_stops_a_resume(project):
    for name in ("proof.out", "other.out"):
        solver = shell("mine", PROVES, folder="{dir}", proof_file=name, depends=[])
        project.suite("unsat", settings=f"solver: {json.dumps(solver)}")
        project.run("--sscover-resume")
    assert project.faults() == {"unsat.cnf": ["bad-proof"]}


def test_the_finds_of_a_built_solver_in_its_own_folder_run_from_theirs(project, sscover):
    program(project, "source", "touch scratch; exit 20")
    solver = {"name": "mine", "build": "cp source mine", "command": "./mine", "folder": "{dir}"}
    project.suite("unsat", settings=f"solver: {json.dumps(solver)}")
    sscover("fuzz", "--manifest=my.suite.yaml", "--finds=1")
    written = yaml.safe_load((project.path / "fuzz/fuzz.suite.yaml").read_text())
    assert written["solver"]["command"] == ["../mine"]
    (project.path / "mine").unlink()
    project.run("fuzz")
    assert project.faults_by_solver() == {"mine": ["false-unsat"]}
    assert not list(project.path.rglob("scratch"))
