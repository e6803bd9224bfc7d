"""The files that a run writes, and those that it must leave alone."""

from xml.etree import ElementTree

import pytest


@pytest.mark.parametrize(
    "option", ["--sscover-results=right.cnf/r.jsonl", "--sscover-results=.", "--sscover-html=."]
)
def test_a_path_that_cannot_be_written_fails_before_the_run(project, option):
    project.suite("right")
    result = project.run(option)
    assert result.ret == pytest.ExitCode.USAGE_ERROR
    assert "collected" not in result.stdout.str()
    result.stderr.fnmatch_lines(["ERROR: cannot write *"])


@pytest.mark.usefixtures("one_judge")
def test_a_run_that_never_starts_leaves_the_old_results(project):
    manifest = project.suite("right")
    project.run()
    project.run("--collect-only")
    project.run("no-such-folder")
    project.run("--setup-plan")
    project.run("--sscover-shard=1/2", "-k", "typo")
    project.run("-k", "typo").stdout.fnmatch_lines(["No case ran, so no results *"])
    manifest.write_text("fils: x")
    project.run()
    assert len(project.records()) == 1


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--sscover-results", "my.suite.yaml"], "is not a results file, and would be lost"),
        (["--sscover-html", "my.suite.yaml"], "is not a web page of sscover's, and would be lost"),
        (["--sscover-resume", "--sscover-results=my.suite.yaml"], "is not a results file"),
        (["--sscover-html=results.jsonl"], "cannot both go to"),
    ],
    ids=["results", "page", "resumed results", "both in one file"],
)
def test_output_never_replaces_a_file_of_another_kind(project, options, said):
    before = project.suite("right").read_text()
    assert said in project.run(*options).stderr.str()
    assert (project.path / "my.suite.yaml").read_text() == before


def test_junit_carries_the_figures(project):
    project.suite("wrong")
    project.run("--junitxml=junit.xml")
    elements = ElementTree.parse(project.path / "junit.xml").iterfind(".//testcase//property")
    properties = {element.get("name"): float(element.get("value")) for element in elements}
    assert properties["operations"] == 975
    assert properties["N"] == 7
    assert properties.keys() == {"operations", "N", "seconds", "cpu_seconds", "peak_memory"}
