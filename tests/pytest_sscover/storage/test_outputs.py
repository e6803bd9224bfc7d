"""No output takes the place of a file of another kind."""

import subprocess
import sys

import pytest

COMMANDS = {
    "csv": "report results.jsonl --csv",
    "markdown": "report results.jsonl --markdown",
    "html": "report results.jsonl --html",
    "merged": "report results.jsonl --merged",
    "generate": "generate queens size=4 --out",
    "shrink": "shrink wrong.cnf --out",
}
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
}


@pytest.fixture
def results(project):
    project.suite("wrong")
    project.run()
    return project.path / "results.jsonl"


def test_a_file_of_another_kind_is_never_replaced(project, sscover, results):
    mixed = results.read_bytes() + b"my own notes\n"
    for name, content in (*STRANGERS.items(), ("mixed.jsonl", mixed)):
        (path := project.path / name).write_bytes(content)
        for command in COMMANDS.values():
            status, _, errors = sscover(*command.split(), name)
            assert (status, f"{name} is not a" in errors) == (2, True), command
        for options in (["results"], ["html"], ["resume", "--sscover-results"]):
            result = project.run("wrong.cnf", *f"--sscover-{' '.join(options)}={name}".split())
            assert "and would be lost" in result.stderr.str(), options
        assert path.read_bytes() == content


def test_each_output_replaces_its_own_kind_and_no_other(project, sscover, results):
    for name, command in COMMANDS.items():
        (project.path / name).touch()
        assert sscover(*command.split(), name)[0] == 0
        first = (project.path / name).read_bytes()
        assert sscover(*command.split(), name)[0] == 0
        assert (project.path / name).read_bytes() == first != b""
    for name, command in COMMANDS.items():
        for other in (
            COMMANDS.keys() - {name} - ({"generate", "shrink"} if "--out" in command else set())
        ):
            assert sscover(*command.split(), other)[0] == 2


def test_a_link_that_leads_nowhere_yet_is_followed(project, sscover, results):
    (link := project.path / "link").symlink_to("target")
    assert sscover("report", results, "--csv", link)[0] == 0
    assert (link.is_symlink(), link.read_text().startswith("suite,")) == (True, True)


def test_nothing_is_written_unless_all_can_be(project, sscover, results):
    for last in ("--markdown=my.suite.yaml", "--markdown=./new"):
        assert sscover("report", results, "--csv=new", last)[0] == 2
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
def test_a_log_is_added_to(project, results, monkeypatch, command):
    if "GITHUB" in command:
        monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(project.path / "log"))
    log = project.write("log", "earlier\n")
    subprocess.run(f"{sys.executable} -m {command}", shell=True, capture_output=True)
    text = log.read_text()
    assert text.startswith("earlier\n")
    assert sum(map(text.count, ("## sscover", "p cnf", '{"version"'))) == 1


def test_standard_output_does_not_overwrite_itself(project, results):
    command = "pytest_sscover report results.jsonl --markdown /dev/stdout --csv /dev/stdout"
    subprocess.run(f"({sys.executable} -m {command}; echo end) > log", shell=True, check=True)
    text = (project.path / "log").read_text()
    assert 0 < text.index("suite,instance") < text.index("## sscover") < text.index("\nend\n")
