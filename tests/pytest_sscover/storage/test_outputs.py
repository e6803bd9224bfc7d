"""No output takes the place of a file of another kind."""

import subprocess
import sys
from itertools import permutations

import pytest

from pytest_sscover.core.record import Record

COMMANDS = {
    "csv": "report results.jsonl --csv",
    "markdown": "report results.jsonl --markdown",
    "html": "report results.jsonl --html",
    "merged": "report results.jsonl --merged",
    "generate": "generate queens size=4 --out",
    "shrink": "shrink wrong.cnf --out",
}
FORMULA_COMMANDS = {"generate", "shrink"}
RECORD = Record(
    suite="my",
    instance="wrong.cnf",
    solver="ssc",
    size=12,
    verdict="unsat",
    reference="sat",
    operations=500,
    faults=("false-unsat",),
)
RESULTS = f"{RECORD.to_json()}\n"
STRANGERS = {
    "other.suite.yaml": b"c: 1\nfiles: x.cnf\n",
    "data.jsonl": b'{"version": 1, "prompt": "hello"}\n',
    "hosts.jsonl": b'{"version": 1, "suite": "web", "instance": "i-03", "faults": 3}\n',
    "quantified.cnf": b"p cnf 1 1\na 1 0\n1 0\n",
    "torn.jsonl": b'{"prompt": "hel',
    "index.html": b"<!doctype html>\n<title>Mine</title>\n",
    "prices.csv": b"suite,price\n",
    "README.md": b"## sscover\n\nMy notes.\n",
    "packed.cnf": b"\x1f\x8b\x08\0\xff",
    "mixed.jsonl": f"{RESULTS}my own notes\n".encode(),
}


@pytest.fixture
def project(project):
    """A project with a suite of one formula, wrong.cnf, and a results file for it."""
    project.suite("wrong")
    project.write("results.jsonl", RESULTS)
    return project


@pytest.fixture(params=STRANGERS)
def stranger(request, project):
    """The path of each file in `STRANGERS`, which is none of ours."""
    path = project.path / request.param
    path.write_bytes(STRANGERS[path.name])
    return path


@pytest.mark.parametrize("command", COMMANDS.values(), ids=COMMANDS)
def test_no_command_replaces_a_file_of_another_kind(sscover, stranger, command):
    result = sscover(*command.split(), stranger.name)
    assert result.status == 2
    assert f"{stranger.name} is not a" in result.errors
    assert stranger.read_bytes() == STRANGERS[stranger.name]


@pytest.mark.parametrize(
    "options", ["--sscover-results", "--sscover-html", "--sscover-resume --sscover-results"]
)
def test_no_option_of_pytest_replaces_a_file_of_another_kind(project, stranger, options):
    result = project.run("wrong.cnf", *f"{options}={stranger.name}".split())
    assert "and would be lost" in result.stderr.str()
    assert stranger.read_bytes() == STRANGERS[stranger.name]


def test_each_output_replaces_its_own_kind_and_no_other(project, sscover):
    for name, command in COMMANDS.items():
        output = project.write(name, "")
        assert sscover(*command.split(), name).status == 0, name
        first = output.read_bytes()
        assert first, name
        assert sscover(*command.split(), name).status == 0, name
        assert output.read_bytes() == first, name

    for name, other in permutations(COMMANDS, 2):
        if {name, other} != FORMULA_COMMANDS:
            assert sscover(*COMMANDS[name].split(), other).status == 2, f"{name} over {other}"


def test_a_link_that_leads_nowhere_yet_is_followed(project, sscover):
    link = project.path / "link"
    link.symlink_to("target")
    assert sscover("report", "results.jsonl", "--csv", link).status == 0
    assert link.is_symlink()
    assert link.read_text().startswith("suite,")


@pytest.mark.parametrize("refused", ["--markdown=my.suite.yaml", "--markdown=./new"])
def test_nothing_is_written_unless_all_can_be(project, sscover, refused):
    assert sscover("report", "results.jsonl", "--csv=new", refused).status == 2
    assert not (project.path / "new").exists()


@pytest.mark.parametrize(
    "command",
    [
        "pytest_sscover report results.jsonl --markdown /dev/stdout >> log",
        "pytest_sscover report results.jsonl --markdown log >> log",
        "pytest_sscover report results.jsonl --markdown /dev/fd/3 3>> log",
        'pytest_sscover report results.jsonl --markdown "$GITHUB_STEP_SUMMARY"',
        "pytest_sscover generate queens size=4 --out /dev/stdout >> log",
        "pytest_sscover shrink wrong.cnf --out /dev/stdout >> log",
        "pytest --sscover-results=/dev/stdout >> log",
    ],
)
def test_a_log_is_added_to(project, monkeypatch, command):
    if "GITHUB" in command:
        monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(project.path / "log"))
    log = project.write("log", "earlier\n")
    subprocess.run(f"{sys.executable} -m {command}", shell=True, capture_output=True)
    text = log.read_text()
    assert text.startswith("earlier\n")
    assert sum(map(text.count, ("## sscover", "p cnf", '{"version"'))) == 1


def test_standard_output_does_not_overwrite_itself(project):
    command = "pytest_sscover report results.jsonl --markdown /dev/stdout --csv /dev/stdout"
    subprocess.run(f"({sys.executable} -m {command}; echo end) > log", shell=True, check=True)
    text = (project.path / "log").read_text()
    assert text.index("suite,instance") > 0  # the summary comes first
    assert text.index("suite,instance") < text.index("## sscover")
    assert text.index("## sscover") < text.index("\nend\n")
