"""Which files become items, and the ids by which pytest selects them."""

import re
from xml.etree import ElementTree

import pytest


@pytest.mark.parametrize(
    "arguments", [[".", "wrong.cnf"], ["./wrong.cnf", "."]], ids=["folder first", "file first"]
)
def test_a_file_named_beside_its_folder(project, arguments):
    project.formulas("right", "wrong")
    project.write("my.suite.yaml", "files: right.cnf")
    project.run(*arguments).assert_outcomes(passed=1, failed=1)


def test_a_named_file_that_pytest_would_ignore(project):
    project.suite("right")
    project.write("build/f.cnf", "p cnf 1 2\n1 0\n")
    result = project.run(".", "build/f.cnf")
    assert result.ret != 0
    assert "build/f.cnf" in result.stdout.str()


def test_a_manifest_in_any_letter_case(project):
    project.suite("wrong").rename("My.SUITE.YAML")
    project.run("--sscover-record").assert_outcomes(xfailed=1)
    [record] = project.records()
    assert record["suite"] == "My"
    assert (project.path / "My.known.yaml").exists()


@pytest.mark.usefixtures("one_judge")
def test_the_id_that_is_shown_can_be_pasted_back(project):
    [formula] = project.formulas("right")
    formula.rename("one.v2.cnf")
    project.suite("unsat")
    for arguments in ([], ["one.v2.cnf"]):
        printed = project.run("-v", *arguments).stdout.str()
        shown = re.search(r"(\S+) PASSED", printed)[1]
        assert shown.endswith("::one.v2.cnf[ssc]")
        project.run(shown).assert_outcomes(passed=1)


@pytest.mark.usefixtures("one_judge")
def test_ids_serve_pytests_own_options(project):
    project.suite("right", "wrong", settings="solver: [ssc, {name: ssc, options: {alpha: 1}}]")
    ids = [line for line in project.run("--collect-only", "-q").outlines if "::" in line]
    assert ids[:3] == [
        f"my.suite.yaml::{name}"
        for name in ("right.cnf[ssc]", "right.cnf[ssc+alpha1]", "wrong.cnf[ssc+alpha1]")
    ]
    project.run(ids[1]).assert_outcomes(passed=1)
    project.run("-k", "right and ssc+alpha1").assert_outcomes(passed=1, deselected=3)
    project.run("-x", "--junitxml=junit.xml").assert_outcomes(passed=3, failed=1)
    failure = ElementTree.parse(project.path / "junit.xml").find(".//failure")
    assert "false-unsat" in failure.text
    project.run("--lf")
    assert list(project.faults()) == ["wrong.cnf"]


def test_collection_reads_and_builds_no_formula(project):
    project.write("bad.cnf", "not DIMACS")
    project.suite(settings="generate: {family: random-ksat, variables: 50000000}")
    result = project.run("--collect-only", "-q")
    assert result.ret == 0
    assert result.outlines[0] == "my.suite.yaml::bad.cnf[ssc]"


def test_a_dimacs_file_is_collected_only_by_name(project):
    project.formulas("right", "wrong")
    project.write("other.yaml", "*not even YAML")
    assert project.run().ret == pytest.ExitCode.NO_TESTS_COLLECTED
    project.run("right.cnf", "wrong.cnf").assert_outcomes(passed=1, failed=1)
