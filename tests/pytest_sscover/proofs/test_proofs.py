"""A solver's own proof."""

import json
import shutil
from itertools import product

import pytest

from pytest_sscover.adapters.catalogue import CHECKERS, PROGRAMS, Checker
from pytest_sscover.core.bundled import solver
from pytest_sscover.proofs.external import result_in

CUBE = solver.formula.as_formula(product((1, -1), (2, -2), (300, -300)))


HALF = solver.formula.as_formula(CUBE.clauses[:-1])


GOOD = "1 2 0\n1 0\n2 0\n0\n"


def trial(project, script, formula=CUBE, settings=""):
    solver.write_dimacs(formula, project.path / "f.cnf")
    project.write("good", GOOD)
    command = json.dumps(["sh", "-c", f"{script}; exit 20"])
    project.suite(settings=f"solver: {{name: a, command: {command}}}\nconsult: needed\n{settings}")
    project.run()
    [record] = project.records()
    return record["faults"], record["certificate"], record["reference"]


@pytest.mark.parametrize(
    ("script", "formula", "found"),
    [
        ("cp good {proof}", CUBE, ([], "proof", None)),
        (": {proof}", CUBE, (["bad-proof"], None, "unsat")),
        ("echo 0 > {proof}; echo 'p cnf 1 1 0' > {cnf}", CUBE, (["bad-proof"], None, "unsat")),
        ("cp good {proof}", HALF, (["false-unsat"], None, "sat")),
    ],
)
def test_a_proof_is_a_certificate_or_a_fault(project, script, formula, found):
    assert trial(project, script, formula) == found


@pytest.mark.parametrize(
    ("checker", "found"),
    [
        ("cmp good {proof} && grep -q 'p cnf 300 8' {cnf} && echo s VERIFIED", ([], "proof", None)),
        ("echo s NOT VERIFIED", (["bad-proof"], None, "unsat")),
        ("echo c s VERIFIED", (["checker-failed"], None, "unsat")),
        ("no-such-program", (["checker-failed"], None, "unsat")),
        ("echo c MEMOUT: no room", ([], None, "unsat")),
        ("echo s TIMEOUT", ([], None, "unsat")),
        ("sleep 60", ([], None, "unsat")),
        ("echo s VERIFIED; kill -SEGV $$", ([], None, "unsat")),
    ],
)
def test_a_checker_of_the_users(project, checker, found):
    settings = f"reference_timeout: 1\nchecker: {json.dumps(['sh', '-c', checker])}"
    assert trial(project, "cp good {proof}; : > {cnf}", settings=settings) == found


def test_a_check_that_runs_out_of_time_proves_nothing(project):
    long_proof = "yes 1 2 0 | head -n 2000000 | cat - good > {proof}"
    faults, certificate, _ = trial(project, long_proof, settings="reference_timeout: 0.01")
    assert ("bad-proof" in faults, certificate) == (False, None)
    assert project.records()[0]["own_proof"] == "unchecked"


@pytest.mark.parametrize(
    ("name", "printed", "ending", "result"),
    [
        ("drat-trim", "\rc trivial UNSAT\ns VERIFIED\n", 1, "checked"),
        ("drat-trim", "c MEMOUT: reallocation failed\n", 0, "unchecked"),
        ("drat-trim", "\ns NOT VERIFIED\n", 1, "rejected"),
        ("drat-trim", "c VERIFIED derivation\n", 0, "no verdict"),
        ("lrat-check", "c parsed\nc VERIFIED\nc allocated 1\n", 0, "checked"),
        ("lrat-check", "c NOT VERIFIED\n", 1, "rejected"),
        ("mine", "c VERIFIED\n", 0, "no verdict"),
        ("mine", "s VERIFIED\n", 1, "unchecked"),
        ("mine", "s VERIFIED\ns NOT VERIFIED\n", 0, "rejected"),
        ("mine", "s ERROR\n", 1, "no verdict"),
        ("mine", "", -11, "no verdict"),
        ("mine", "", -9, "unchecked"),
    ],
)
def test_the_habits_of_checkers(name, printed, ending, result):
    assert result_in(printed, ending, CHECKERS.get(name, Checker())).result == result


def test_a_checker_with_no_verdict_blames_no_solver_and_cannot_be_recorded(project):
    found = trial(project, "cp good {proof}", settings="checker: [sh, -c, 'exit 1']")
    assert found == (["checker-failed"], None, "unsat")
    result = project.run("--sscover-record")
    assert (result.ret, "Correctness: held on 1 of 1" in result.stdout.str()) == (1, True)
    entry = {"instance": "f.cnf", "solver": "a", "digest": project.records()[0]["digest"]}
    stored = {"version": 1, "failures": [entry | {"faults": ["bad-proof"]}]}
    project.write("my.known.yaml", json.dumps(stored))
    project.run().assert_outcomes(xfailed=1)


def test_an_unchecked_proof_is_red_where_all_must_be_verified(project):
    trial(project, "cp good {proof}", settings="checker: [echo, s TIMEOUT]")
    result = project.run("--sscover-require-verified")
    assert (result.ret, project.faults()) == (1, {"f.cnf": []})
    result.stdout.fnmatch_lines(["unchecked: a proof of a could not be checked: *"])


@pytest.mark.skipif(not shutil.which("drat-trim"), reason="needs drat-trim")
@pytest.mark.parametrize("name", ["cadical", "kissat", "picosat", "glucose4"])
def test_drat_trim_by_name(project, name):
    if name in PROGRAMS and not shutil.which(name):
        pytest.skip(f"needs {name}")
    project.write("empty-clause.cnf", "p cnf 1 2\n1 0\n0\n")
    settings = f"solver: {{name: {name}, proof: true}}\ngenerate: {{family: pigeonhole, holes: 6}}"
    project.suite("unsat", settings=f"{settings}\nchecker: drat-trim")
    project.run("--sscover-require-verified").assert_outcomes(passed=3)


def test_fetching_a_proof_is_not_the_solvers_memory(project):
    project.write(
        "my.suite.yaml",
        "generate: {family: pigeonhole, holes: 8}\nconsult: needed\nmemory: 8MB\n"
        "solver: {name: cadical195, proof: true}\nchecker: [echo, s VERIFIED]",
    )
    project.run().assert_outcomes(passed=1)


@pytest.mark.parametrize(
    ("proof", "settings", "faults"),
    [
        ("3 0 1 2 0", "", []),
        ("0", "", ["bad-proof"]),
        ("0", "checker: [./lrat-check]", ["bad-proof"]),
        ("0", "checker: [./drat-trim]", ["checker-failed"]),
    ],
)
def test_a_declared_format_is_the_one_that_is_checked(project, proof, settings, faults):
    """A lone 0 is a good DRAT proof of (1)(-1)."""
    for name, says in (("lrat-check", "c NOT VERIFIED"), ("drat-trim", "s VERIFIED")):
        project.write(name, f"#!/bin/sh\necho {says}").chmod(0o755)
    command = json.dumps(["sh", "-c", f"echo {proof} > {{proof}}; exit 20"])
    entry = f"{{name: a, proof: lrat, command: {command}}}"
    project.suite("unsat", settings=f"solver: {entry}\n{settings}")
    project.run()
    assert project.faults() == {"unsat.cnf": faults}


def test_declaring_a_format_stops_a_resume_and_reaches_the_fuzzers_suite(project, sscover):
    entry = "name: a, depends: [], command: [sh, -c, 'echo 0 > {proof}; exit 20']"
    project.suite("unsat", settings=f"solver: {{{entry}}}")
    assert project.run().ret == 0
    manifest = project.suite(settings=f"solver: {{{entry}, proof: lrat}}")
    assert project.run("--sscover-resume").ret == 1
    sscover("fuzz", "--manifest", manifest, "--out=out", "--finds=1")
    assert "proof: lrat" in (project.path / "out" / "fuzz.suite.yaml").read_text()
