"""A full temporary folder is our error. A limit on the size of files stands in for one."""

import json
import os
import resource
import subprocess
import sys

import pytest

from pytest_sscover.storage.results import read_results

MOST_BYTES = 30_000
FULL = "is full (File too large); free some space, or set TMPDIR"
LARGE = "generate: [{family: random-ksat, variables: 2000}]"
SMALL = "generate: [{family: pigeonhole, holes: 2}]"
SAYS_NO = "exit 20"
CRASHES = "exit 1"
LACKS_OF_ROOM = {
    "the formula does not fit": (LARGE, SAYS_NO),
    "the output does not fit": (SMALL, "while :; do printf 'c%09999d\\n' 0; done"),
    "the solver fails for lack of room": (SMALL, CRASHES),
}


def with_little_room(folder, *arguments):
    """Run `python -m` with the arguments in the folder, where no file can pass `MOST_BYTES`."""

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (MOST_BYTES, MOST_BYTES))

    return subprocess.run(
        [sys.executable, "-m", *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},  # Python would keep a truncated .pyc
        preexec_fn=limit,
        capture_output=True,
        text=True,
        check=False,
    )


def manifest(formulas, script):
    """The text of a manifest whose solver is the shell script."""
    return f"solver: {{name: mine, command: [sh, -c, {json.dumps(script)}]}}\n{formulas}"


@pytest.fixture(scope="module")
def full_folder(tmp_path_factory):
    """A folder with a suite for each of `LACKS_OF_ROOM`, which is named after it."""
    folder = tmp_path_factory.mktemp("full")
    for name, (formulas, script) in LACKS_OF_ROOM.items():
        (folder / f"{name}.suite.yaml").write_text(manifest(formulas, script))
    return folder


@pytest.fixture(scope="module")
def full_run(full_folder):
    """The finished pytest run of those suites, which was asked to record known failures."""
    options = "--sscover-results=results.jsonl", "--sscover-record"
    return with_little_room(full_folder, "pytest", *options)


def test_a_full_folder_fails_the_run_and_says_what_to_do(full_run):
    assert full_run.returncode == 1
    assert FULL in full_run.stdout
    assert "sscover shrink" not in full_run.stdout


@pytest.mark.usefixtures("full_run")
@pytest.mark.parametrize("suite", LACKS_OF_ROOM)
def test_a_full_folder_is_red_and_is_not_held_against_the_solver(full_folder, suite):
    records = read_results(full_folder / "results.jsonl").records
    [record] = [record for record in records if record.suite == suite]
    assert record.red
    assert record.faults == ("interrupted",)
    assert FULL in record.details["interrupted"]
    assert not (full_folder / f"{suite}.known.yaml").exists()


def test_a_right_answer_stands_however_little_room_is_left(project):
    project.write("my.suite.yaml", manifest(SMALL, SAYS_NO))
    assert with_little_room(project.path, "pytest").returncode == 0


def test_a_crash_with_room_to_spare_is_the_solvers(bench):
    bench.write("my.suite.yaml", manifest(SMALL, CRASHES))
    assert bench.record().faults == ("crash",)


def test_the_fuzzer_stops_and_reports_no_find(project):
    project.write("my.suite.yaml", manifest(SMALL, CRASHES))
    run = with_little_room(project.path, "pytest_sscover", "fuzz", "--manifest=my.suite.yaml")
    assert run.returncode == 2
    assert FULL in run.stderr
