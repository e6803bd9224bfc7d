"""A solver's own proof on trial, with the built-in checkers or a checker of the user's.

A rejection is tried on a satisfiable formula, or on a proof that gives nothing to go on.
"""

import json
import shutil
from itertools import product

import pytest

from pytest_sscover.adapters.catalogue import CHECKERS, PROGRAMS, Checker
from pytest_sscover.proofs.external import result_in
from pytest_sscover.utils.bundled import solver

# CUBE has every clause over three variables. HALF lacks one, and so has a model.
CUBE = solver.formula.as_formula(product((1, -1), (2, -2), (300, -300)))
HALF = solver.formula.as_formula(CUBE.clauses[:-1])
GOOD = "1 2 0\n1 0\n2 0\n0\n"


def write_suite(folder, script, formula=CUBE, settings=""):
    """Write a suite whose solver runs the script and says "unsat". The file `good` proves CUBE."""
    solver.write_dimacs(formula, folder.path / "f.cnf")
    folder.write("good", GOOD)
    command = json.dumps(["sh", "-c", f"{script}; exit 20"])
    folder.suite(settings=f"solver: {{name: a, command: {command}}}\nconsult: needed\n{settings}")


def checker_running(script):
    """Return a manifest's line for a checker that is this shell script."""
    return f"checker: {json.dumps(['sh', '-c', script])}\n"


@pytest.mark.parametrize(
    ("script", "formula", "faults", "certificate", "reference"),
    [
        ("cp good {proof}", CUBE, (), "proof", None),
        (": {proof}", CUBE, ("bad-proof",), None, "unsat"),
        ("echo 0 > {proof}; echo 'p cnf 1 1 0' > {cnf}", CUBE, ("bad-proof",), None, "unsat"),
        ("cp good {proof}", HALF, ("false-unsat",), None, "sat"),
    ],
    ids=["good", "missing", "of an altered formula", "of a formula with a model"],
)
def test_a_proof_is_a_certificate_or_a_fault(
    bench, script, formula, faults, certificate, reference
):
    write_suite(bench, script, formula)
    record = bench.record()
    assert record.faults == faults
    assert record.certificate == certificate
    assert record.reference == reference


def test_a_checker_of_the_users_gets_the_proof_and_the_true_formula(bench):
    checker = "cmp good {proof} && grep -q 'p cnf 300 8' {cnf} && echo s VERIFIED"
    write_suite(bench, "cp good {proof}; : > {cnf}", settings=checker_running(checker))
    record = bench.record()
    assert record.faults == ()
    assert record.certificate == "proof"
    assert record.reference is None


@pytest.mark.parametrize(
    ("checker", "seconds", "faults"),
    [
        ("echo s NOT VERIFIED", 60, ("bad-proof",)),
        ("echo c s VERIFIED", 60, ("checker-failed",)),
        ("no-such-program", 60, ("checker-failed",)),
        ("echo c MEMOUT: no room", 60, ()),
        ("echo s TIMEOUT", 60, ()),
        ("sleep 60", 1, ()),
        ("echo s VERIFIED; kill -SEGV $$", 60, ()),
    ],
    ids=["rejects", "only comments", "missing", "no memory", "gives up", "hangs", "dies"],
)
def test_the_reference_decides_unless_the_checker_passes_the_proof(bench, checker, seconds, faults):
    settings = f"{checker_running(checker)}reference_timeout: {seconds}"
    write_suite(bench, "cp good {proof}; : > {cnf}", settings=settings)
    record = bench.record()
    assert record.faults == faults
    assert record.certificate is None
    assert record.reference == "unsat"


def test_a_check_that_runs_out_of_time_proves_nothing(bench):
    long_proof = "yes 1 2 0 | head -n 2000000 | cat - good > {proof}"
    write_suite(bench, long_proof, settings="reference_timeout: 0.01")
    record = bench.record()
    assert "bad-proof" not in record.faults
    assert record.certificate is None
    assert record.own_proof == "unchecked"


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
    habits = CHECKERS.get(name, Checker())
    assert result_in(printed, ending, habits).result == result


def test_a_checker_with_no_verdict_blames_no_solver_and_cannot_be_recorded(project):
    write_suite(project, "cp good {proof}", settings=checker_running("exit 1"))
    result = project.run("--sscover-record")
    assert result.ret == pytest.ExitCode.TESTS_FAILED
    assert "Correctness: held on 1 of 1" in result.stdout.str()
    [record] = project.records()
    assert record["faults"] == ["checker-failed"]
    assert record["certificate"] is None
    assert record["reference"] == "unsat"

    # An entry that calls it a bad proof, which is its former name, excuses it.
    entry = {
        "instance": "f.cnf",
        "solver": "a",
        "digest": record["digest"],
        "faults": ["bad-proof"],
    }
    project.write("my.known.yaml", json.dumps({"version": 1, "failures": [entry]}))
    project.run().assert_outcomes(xfailed=1)


def test_an_unchecked_proof_is_red_where_all_must_be_verified(project):
    write_suite(project, "cp good {proof}", settings="checker: [echo, s TIMEOUT]")
    result = project.run("--sscover-require-verified")
    assert result.ret == pytest.ExitCode.TESTS_FAILED
    assert project.faults() == {"f.cnf": []}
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


def test_fetching_a_proof_is_not_the_solvers_memory(bench):
    bench.write(
        "my.suite.yaml",
        """
        generate: {family: pigeonhole, holes: 8}
        consult: needed
        memory: 8MB
        solver: {name: cadical195, proof: true}
        checker: [echo, s VERIFIED]
        """,
    )
    assert bench.record().faults == ()


@pytest.mark.parametrize(
    ("proof", "settings", "faults"),
    [
        ("3 0 1 2 0", "", []),
        ("0", "", ["bad-proof"]),
        ("0", "checker: [./lrat-check]", ["bad-proof"]),
        ("0", "checker: [./drat-trim]", ["checker-failed"]),
    ],
    ids=["lrat", "drat", "drat for lrat-check", "drat for drat-trim"],
)
def test_a_declared_format_is_the_one_that_is_checked(bench, proof, settings, faults):
    """A lone 0 is a good DRAT proof of (1)(-1)."""
    bench.program("lrat-check", "echo c NOT VERIFIED")
    bench.program("drat-trim", "echo s VERIFIED")
    command = json.dumps(["sh", "-c", f"echo {proof} > {{proof}}; exit 20"])
    entry = f"{{name: a, proof: lrat, command: {command}}}"
    bench.suite("unsat", settings=f"solver: {entry}\n{settings}")
    assert bench.faults() == {"unsat.cnf": faults}


def test_declaring_a_format_stops_a_resume_and_reaches_the_fuzzers_suite(project, sscover):
    entry = "name: a, depends: [], command: [sh, -c, 'echo 0 > {proof}; exit 20']"
    project.suite("unsat", settings=f"solver: {{{entry}}}")
    assert project.run().ret == pytest.ExitCode.OK

    manifest = project.suite(settings=f"solver: {{{entry}, proof: lrat}}")
    assert project.run("--sscover-resume").ret == pytest.ExitCode.TESTS_FAILED

    sscover("fuzz", "--manifest", manifest, "--out=out", "--finds=1")
    assert "proof: lrat" in (project.path / "out" / "fuzz.suite.yaml").read_text()


@pytest.mark.parametrize(
    ("settings", "overrides", "is_idle"),
    [
        ("solver: glucose4", {}, True),
        ("solver: glucose4\nproofs: true", {}, False),
        ("solver: [glucose4, {name: glucose3, proof: true}]", {}, False),
        ("solver: {name: glucose3, proof: true}", {"solvers": ["glucose4"]}, False),
    ],
    ids=["no proofs", "the reference's", "another solver's", "a guest"],
)
def test_a_checker_that_gets_no_proof_is_not_green(bench, settings, overrides, is_idle):
    bench.suite("unsat", settings=f"{settings}\nchecker: [echo, s VERIFIED]")
    faults = [fault for record in bench.records(**overrides) for fault in record.faults]
    assert faults == ["checker-failed"] * is_idle
