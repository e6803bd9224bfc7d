"""An item that a later case refutes or confirms has one outcome, wherever pytest shows it."""

from xml.etree import ElementTree

import pytest

# The reference has no time for anything, so only the solvers' own evidence settles a formula.
UNDECIDED = "reference_timeout: 1e-9\n"
NO = "{name: 'no', command: [echo, s UNSATISFIABLE]}"
YES = "{name: 'yes', command: [echo, s SATISFIABLE], model: false}"
MODEL = "{name: with-model, command: [printf, 's SATISFIABLE\\nv 1 -2 0']}"
BAD_PROOF = "{name: 'no', command: [sh, -c, 'echo s UNSATISFIABLE', '{proof}']}"
BOTH_WAYS = pytest.mark.parametrize("options", [[], ["-n1"]], ids=["serial", "xdist"])


def run(project, solvers, *options):
    """Run the solvers on a satisfiable formula that the reference leaves undecided."""
    project.suite("right", settings=f"{UNDECIDED}solver: [{', '.join(solvers)}]")
    return project.run("--junitxml=junit.xml", *options)


def junit_suite(project):
    """The one `testsuite` element of the last run's JUnit file."""
    return ElementTree.parse(project.path / "junit.xml").find("testsuite")


def junit_totals(project):
    """The counts that the last run's JUnit file gives of its own test cases."""
    suite = junit_suite(project)
    return {total: int(suite.get(total)) for total in ("tests", "failures", "skipped")}


@pytest.mark.parametrize("options", [[], ["-n2"]], ids=["serial", "xdist"])
def test_a_refuted_item_fails_once(project, options):
    run(project, [NO, MODEL], *options).assert_outcomes(passed=1, failed=1)
    elements = junit_suite(project).iter("testcase")
    cases = [(case.get("name"), *(part.tag for part in case)) for case in elements]
    assert sorted(cases) == [
        ("right.cnf[no]", "properties", "failure"),
        ("right.cnf[with-model]", "properties"),
    ]
    assert junit_totals(project) == {"tests": 2, "failures": 1, "skipped": 0}


def test_an_item_that_had_failed_already_fails_once(project):
    result = run(project, [BAD_PROOF, YES])
    result.assert_outcomes(failed=2)
    result.stdout.fnmatch_lines(["bad-proof: *", "contradiction: no says unsat, yes says sat, *"])
    assert junit_totals(project) == {"tests": 2, "failures": 2, "skipped": 0}


@BOTH_WAYS
def test_a_confirmed_item_passes_where_all_must_be_verified(project, options):
    result = run(project, [YES, MODEL], "--sscover-require-verified", "-x", *options)
    result.assert_outcomes(passed=2)
    assert result.ret == 0
    assert junit_totals(project) == {"tests": 2, "failures": 0, "skipped": 0}
    assert project.faults_by_solver()["yes"] == []


@pytest.mark.usefixtures("one_judge")
def test_a_failure_that_turns_out_to_be_known_is_withdrawn(project):
    assert run(project, [BAD_PROOF, MODEL], "--sscover-record").ret == 0
    result = run(project, [BAD_PROOF, MODEL])
    result.assert_outcomes(passed=1, xfailed=1)
    assert result.ret == 0
    assert junit_totals(project) == {"tests": 2, "failures": 0, "skipped": 1}


@pytest.mark.usefixtures("one_judge")
def test_a_withdrawn_failure_clears_no_other_test_and_no_run_that_it_stopped(project):
    run(project, [BAD_PROOF, MODEL], "--sscover-record")
    assert run(project, [BAD_PROOF, MODEL], "-x", "--sscover-resume").ret == 1
    project.write("test_mine.py", "def test_mine(): assert False")
    assert run(project, [BAD_PROOF, MODEL]).ret == 1


@BOTH_WAYS
@pytest.mark.usefixtures("one_judge")
def test_a_refuted_verdict_is_red_until_it_is_known(project, options):
    solvers = [NO, "cadical195"]
    assert run(project, solvers, *options).ret == 1
    assert project.faults_by_solver()["no"] == ["false-unsat"]
    assert "the model of cadical195 was checked" in junit_suite(project).find(".//failure").text

    assert run(project, solvers, "--lf", *options).ret == 1
    assert run(project, solvers, "--lf", *options).ret == 1  # the first has kept the evidence
    assert run(project, solvers, "--sscover-record").ret == 0
    assert run(project, solvers).ret == 0
    assert run(project, solvers, "--sscover-strict").ret == 1


@pytest.mark.usefixtures("one_judge")
def test_a_stored_model_refutes_a_later_run(project):
    solvers = [NO, "cadical195"]
    assert run(project, solvers, "-k", "cadical195").ret == 0
    assert run(project, solvers, "-k", "not cadical195", "--sscover-resume").ret == 1


def test_a_contradiction_is_red_and_blames_neither(project):
    result = run(project, [NO, YES], "--sscover-record")
    assert result.ret == 1
    text = " ".join(result.stdout.str().split())
    assert "refuted" not in text
    assert "ranks first" not in text
    assert "The verdicts of no and yes contradict each other on 1 formula" in text
    assert project.faults_by_solver() == {"no": ["unverified"], "yes": ["unverified"]}
