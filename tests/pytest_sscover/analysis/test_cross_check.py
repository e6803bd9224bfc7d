"""Records are held against each other, before the exit status is set."""

import json
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from pytest_sscover.analysis.cross_check import contradictions, cross_checked
from pytest_sscover.core.record import Record
from pytest_sscover.storage.merging import one_for_each_case, worst

PASS = Record(
    suite="s", instance="i", digest="d", solver="a", verdict="sat", reference="sat", faults=()
)
NO = replace(PASS, verdict="unsat", reference=None, faults=("unverified",))
YES = replace(NO, solver="b", verdict="sat")
WRONG = replace(PASS, verdict="unsat", faults=("false-unsat",))
CUT = replace(PASS, verdict=None, faults=("interrupted",))
UNREAD = replace(CUT, faults=("bad-input",))
# The reference has no time for this formula, and cadical195 as a solver has.
TOO_HARD = "generate: {family: few-models, variables: 200, seeds: [1]}\nreference_timeout: 0.0001\n"


@pytest.mark.parametrize(
    ("runs", "standing"),
    [
        ([[WRONG], [PASS]], PASS),
        ([[PASS], [WRONG]], WRONG),
        ([[WRONG, PASS]], WRONG),
        ([[PASS, NO]], NO),
        ([[PASS], [CUT], [UNREAD]], PASS),
        ([[UNREAD, PASS, CUT]], PASS),
        ([[CUT], [UNREAD]], UNREAD),
    ],
)
def test_the_record_that_prevails(runs, standing):
    assert one_for_each_case(map(worst, runs)) == [standing]


@pytest.mark.parametrize(
    ("record", "other", "faults"),
    [
        (NO, replace(YES, certificate="model", faults=()), ("false-unsat",)),
        (YES, replace(NO, certificate="proof", faults=()), ("false-sat",)),
        (replace(NO, reference="unsat", faults=()), PASS, ("false-unsat",)),
        (PASS, replace(NO, certificate="proof", faults=()), ()),
        (NO, replace(PASS, digest="another"), ("unverified",)),
        (NO, YES, ("unverified",)),
    ],
)
def test_what_another_record_shows(record, other, faults):
    [checked] = cross_checked([record], [other])
    assert checked.faults == faults
    assert cross_checked([checked], [other]) == [checked]


def test_only_what_nothing_settles_is_a_contradiction():
    assert list(contradictions([NO, YES])) == [NO.key, YES.key]
    assert contradictions(cross_checked([NO, YES], [PASS])) == {}
    assert contradictions([replace(NO, faults=("false-unsat", "unverified")), YES]) == {}


def says(name, words):
    return f"{{name: {name}, command: [echo, {json.dumps(words)}], model: false}}"


@pytest.mark.parametrize("options", [[], ["-n2"]], ids=["serial", "xdist"])
def test_a_refuted_verdict_is_red_until_it_is_known(project, options):
    project.write(
        "my.suite.yaml", f"{TOO_HARD}solver: [{says('no', 's UNSATISFIABLE')}, cadical195]"
    )
    result = project.run("--junitxml=junit.xml", *options)
    assert (result.ret, project.faults_by_solver()["no"]) == (1, ["false-unsat"])
    failure = ElementTree.parse(project.path / "junit.xml").find(".//failure")
    assert "the model of cadical195 was checked" in failure.text
    assert [project.run("--lf", *options).ret for _ in range(2)] == [1, 1]
    statuses = [project.run(*more).ret for more in (["--sscover-record"], [], ["--sscover-strict"])]
    assert statuses == [0, 0, 1]


def test_a_stored_model_refutes_a_later_run(project):
    project.write(
        "my.suite.yaml", f"{TOO_HARD}solver: [{says('no', 's UNSATISFIABLE')}, cadical195]"
    )
    assert project.run("-k", "cadical195").ret == 0
    assert project.run("-k", "not cadical195", "--sscover-resume").ret == 1


def test_a_contradiction_is_red_and_blames_neither(project):
    solvers = says("no", "s UNSATISFIABLE"), says("yes", "s SATISFIABLE")
    project.write("my.suite.yaml", f"{TOO_HARD}solver: [{', '.join(solvers)}]")
    result = project.run("--sscover-record")
    text = " ".join(result.stdout.str().split())
    assert (result.ret, "refuted" in text, "ranks first" in text) == (1, False, False)
    assert "The verdicts of no and yes contradict each other on 1 formula" in text
    assert project.faults_by_solver() == {"no": ["unverified"], "yes": ["unverified"]}


@pytest.mark.parametrize("options", [[], ["-n2"], ["--sscover-shard=1/1"]])
def test_a_wrong_verdict_in_a_sweep_is_red_under_k_growth(project, options):
    project.write("my.suite.yaml", "max_exponent: 9\ngenerate: {family: queens, size: [1, 3, 4]}")
    result = project.run("-k", "growth", *options)
    assert (result.ret, project.faults()["queens-size4"]) == (1, ["false-unsat"])
    project.run("--sscover-record")
    assert project.run("-k", "growth", *options).ret == 0
