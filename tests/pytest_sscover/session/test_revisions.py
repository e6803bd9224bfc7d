"""An item that a later case refutes or confirms has one outcome, wherever pytest shows it."""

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


def test_growth_is_judged_whenever_the_whole_sweep_has_run(project):
    sweep = "generate: {family: pigeonhole, holes: [2, 3, 4]}"
    project.write("my.suite.yaml", f"max_exponent: 1\n{sweep}")
    project.run("-k", "not growth").assert_outcomes(passed=3, failed=1, deselected=1)
    project.run("-k", "not growth and not holes2").assert_outcomes(passed=2, deselected=2)
