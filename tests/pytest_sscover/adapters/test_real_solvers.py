"""Solvers by name, with the real programs."""

import shutil

import pytest

from pytest_sscover.adapters.catalogue import NEEDED_PACKAGES, PROGRAMS, library_names
from pytest_sscover.core.errors import UserError
from pytest_sscover.suite.overrides import Overrides

FORMULAS = """
generate:
  - {family: pigeonhole, holes: 5}
  - {family: tseitin, vertices: 8, satisfiable: [true, false]}
  - {family: random-ksat, variables: 90, seeds: 2}
"""


@pytest.fixture(params=PROGRAMS)
def program(request):
    if not shutil.which(request.param):
        pytest.skip(f"{request.param} is not installed")
    return request.param


def test_a_program_by_name_with_its_proofs(project, program):
    proof = bool(PROGRAMS[program].with_proof)
    project.write("empty.cnf", "p cnf 0 0\n")
    project.write("empty-clause.cnf", "p cnf 1 2\n1 0\n0\n")
    project.write("odd.cnf", "p cnf 300 4\n1 -1 0\n300 300 0\n-300 2 2 0\n-2 0\n")
    settings = f"solver: {{name: {program}, proof: {proof}}}\nconsult: needed\n{FORMULAS}"
    project.suite("right", "unsat", settings=settings)
    result = project.run()
    result.assert_outcomes(passed=10)
    found = {(r["verdict"], r["certificate"], r["reference"]) for r in project.records()}
    unsat = ("unsat", "proof", None) if proof else ("unsat", None, "unsat")
    assert found == {("sat", "model", None), unsat}
    assert project.records()[0]["solver_version"] in result.stdout.str()


def test_every_solver_of_python_sat(project):
    names = sorted(set(library_names().values()) - NEEDED_PACKAGES.keys())
    project.write("high.cnf", "p cnf 2000000000 2\n2000000000 0 -7 -2000000000 0")
    project.suite("unsat", settings=f"solver: {names}")
    project.run().assert_outcomes(passed=2 * len(names))


def test_a_proof_of_python_sat_is_in_the_formulas_own_numbers(project):
    clauses = (f"{a} {b} {c} 0" for a in (9, -9) for b in (70, -70) for c in (10**9, -(10**9)))
    project.write("high.cnf", "\n".join(clauses))
    project.suite(settings="solver: {name: glucose4, proof: true}")
    project.run().assert_outcomes(passed=1)
    assert project.records()[0]["certificate"] == "proof"


def test_a_program_on_the_path_comes_before_python_sat(tmp_path, monkeypatch):
    def named(name):
        return Overrides(tmp_path).solver_named(name).adapter.command()

    monkeypatch.setenv("PATH", str(tmp_path))
    assert named("kissat") == ("python-sat", "kissat404")
    (tmp_path / "kissat").touch(0o755)
    assert named("kissat") == ("kissat", "{cnf}")
    with pytest.raises(UserError, match="minisat is not installed: run `apt install minisat`"):
        named("minisat")


@pytest.mark.skipif(
    not all(map(shutil.which, ("cadical", "minisat", "picosat"))), reason="needs the three programs"
)
def test_the_example_of_one_line(project, root):
    shutil.copytree(root / "examples" / "ranking", project.path / "ranking")
    result = project.run("--sscover-html=report.html")
    assert (result.ret, "Virtual best" in result.stdout.str().replace("virtual", "Virtual")) == (
        0,
        True,
    )
    assert {record["solver"] for record in project.records()} == {"cadical", "minisat", "picosat"}
