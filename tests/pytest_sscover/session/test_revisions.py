"""An item that a later case refutes or confirms has one outcome, wherever pytest shows it."""

import json
from xml.etree import ElementTree

import pytest

# The reference has no time for anything, so only the solvers' own evidence settles a formula.
UNDECIDED = "reference_timeout: 1e-9\n"
NO = "{name: 'no', command: [echo, s UNSATISFIABLE]}"
YES = "{name: 'yes', command: [echo, s SATISFIABLE], model: false}"
MODEL = "{name: with-model, command: [printf, 's SATISFIABLE\\nv 1 -2 0']}"
BAD_PROOF = "{name: 'no', command: [sh, -c, 'echo s UNSATISFIABLE', '{proof}']}"
BOTH_WAYS = pytest.mark.parametrize("options", [[], ["-n2"]], ids=["serial", "xdist"])


def run(project, solvers, *options):
    project.suite("right", settings=f"{UNDECIDED}solver: [{', '.join(solvers)}]")
    return project.run("--junitxml=junit.xml", *options)


def junit(project):
    """Each test case's name with what it holds, and the file's own totals."""
    suite = ElementTree.parse(project.path / "junit.xml").find("testsuite")
    cases = [(case.get("name"), *(part.tag for part in case)) for case in suite.iter("testcase")]
    return sorted(cases), [int(suite.get(total)) for total in ("tests", "failures", "skipped")]


@BOTH_WAYS
def test_a_refuted_item_fails_once(project, options):
    run(project, [NO, MODEL], *options).assert_outcomes(passed=1, failed=1)
    cases, totals = junit(project)
    assert cases == [
        ("right.cnf[no]", "properties", "failure"),
        ("right.cnf[with-model]", "properties"),
    ]
    assert totals == [2, 1, 0]


def test_an_item_that_had_failed_already_fails_once(project):
    result = run(project, [BAD_PROOF, YES])
    result.assert_outcomes(failed=2)
    result.stdout.fnmatch_lines(["bad-proof: *", "contradiction: no says unsat, yes says sat, *"])
    assert junit(project)[1] == [2, 2, 0]


@BOTH_WAYS
def test_a_confirmed_item_passes_where_all_must_be_verified(project, options):
    result = run(project, [YES, MODEL], "--sscover-require-verified", "-x", *options)
    result.assert_outcomes(passed=2)
    assert result.ret == 0
    assert junit(project)[1] == [2, 0, 0]
    assert project.faults_by_solver()["yes"] == []


def test_a_failure_that_turns_out_to_be_known_is_withdrawn(project):
    assert run(project, [BAD_PROOF, MODEL], "--sscover-record").ret == 0
    result = run(project, [BAD_PROOF, MODEL])
    result.assert_outcomes(passed=1, xfailed=1)
    assert result.ret == 0
    assert junit(project)[1] == [2, 0, 1]


def test_a_withdrawn_failure_clears_no_other_test_and_no_run_that_it_stopped(project):
    run(project, [BAD_PROOF, MODEL], "--sscover-record")
    assert run(project, [BAD_PROOF, MODEL], "-x", "--sscover-resume").ret == 1
    project.write("test_mine.py", "def test_mine(): assert False")
    assert run(project, [BAD_PROOF, MODEL]).ret == 1


# The reference has no time for this formula, and cadical195 as a solver has.
TOO_HARD = "generate: {family: few-models, variables: 200, seeds: [1]}\nreference_timeout: 0.0001\n"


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
