"""A full temporary folder is our error. A limit on the size of files stands in for one."""

import os
import resource
import subprocess
import sys

import pytest

MOST_BYTES = 30_000
FULL = "is full (File too large); free some space, or set TMPDIR"
LARGE = "generate: [{family: random-ksat, variables: 2000}]"
SMALL = "generate: [{family: pigeonhole, holes: 2}]"
CRASHES = "raise SystemExit(1)"


def with_little_room(project, *arguments):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (MOST_BYTES, MOST_BYTES))

    return subprocess.run(
        [sys.executable, "-m", *arguments],
        cwd=project.path,
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},  # Python would keep a truncated .pyc
        preexec_fn=limit,
        capture_output=True,
        text=True,
        check=False,
    )


def suite_of(project, formulas, code):
    solver = f"solver: {{name: mine, command: {project.script(code)}}}"
    project.write("my.suite.yaml", f"{solver}\n{formulas}")


@pytest.mark.parametrize(
    ("formulas", "code"),
    [
        pytest.param(LARGE, "raise SystemExit(20)", id="the formula does not fit"),
        pytest.param(SMALL, "while True: print('c' * 9999)", id="the output does not fit"),
        pytest.param(SMALL, CRASHES, id="the solver fails for lack of room"),
    ],
)
def test_a_full_folder_is_red_and_is_not_held_against_the_solver(project, formulas, code):
    suite_of(project, formulas, code)
    run = with_little_room(project, "pytest", "--sscover-results=results.jsonl", "--sscover-record")
    assert run.returncode == 1
    assert FULL in run.stdout
    assert "sscover shrink" not in run.stdout
    assert project.faults_by_solver() == {"mine": ["interrupted"]}
    assert not (project.path / "my.known.yaml").exists()


def test_a_right_answer_stands_however_little_room_is_left(project):
    suite_of(project, SMALL, "raise SystemExit(20)")
    assert with_little_room(project, "pytest").returncode == 0


def test_a_crash_with_room_to_spare_is_the_solvers(project):
    suite_of(project, SMALL, CRASHES)
    project.run()
    assert project.faults_by_solver() == {"mine": ["crash"]}


def test_the_fuzzer_stops_and_reports_no_find(project):
    suite_of(project, SMALL, CRASHES)
    run = with_little_room(project, "pytest_sscover", "fuzz", "--manifest=my.suite.yaml")
    assert run.returncode == 2
    assert FULL in run.stderr
