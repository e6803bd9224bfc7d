"""Solvers that are known by name, tried with the real programs and libraries."""

import shutil
from itertools import product

import pytest

from pytest_sscover.adapters.catalogue import NEEDED_PACKAGES, PROGRAMS, python_sat_names
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.utils.errors import UserError

FORMULAS = """
generate:
  - {family: pigeonhole, holes: 5}
  - {family: tseitin, vertices: 8, satisfiable: [true, false]}
  - {family: random-ksat, variables: 90, seeds: 2}
"""
LIBRARIES = sorted(set(python_sat_names().values()) - NEEDED_PACKAGES.keys())


@pytest.fixture(params=PROGRAMS)
def program(request):
    """The name of each known program that is installed."""
    if not shutil.which(request.param):
        pytest.skip(f"{request.param} is not installed")
    return request.param


def test_a_program_by_name_with_its_proofs(bench, program):
    proves = bool(PROGRAMS[program].with_proof)
    bench.write("empty.cnf", "p cnf 0 0\n")
    bench.write("empty-clause.cnf", "p cnf 1 2\n1 0\n0\n")
    bench.write("odd.cnf", "p cnf 300 4\n1 -1 0\n300 300 0\n-300 2 2 0\n-2 0\n")
    settings = f"solver: {{name: {program}, proof: {proves}}}\nconsult: needed\n{FORMULAS}"
    bench.suite("right", "unsat", settings=settings)

    records = bench.records()
    assert [record.faults for record in records] == [()] * 10, bench.report(*records)
    assert {record.verdict for record in records} == {"sat", "unsat"}
    for record in records:
        if record.verdict == "sat":
            assert record.certificate == "model"
            assert record.reference is None
        else:
            assert record.certificate == ("proof" if proves else None)
            assert record.reference == (None if proves else "unsat")
    assert records[0].solver_version in bench.report(*records)


@pytest.mark.parametrize("name", LIBRARIES)
def test_every_solver_of_python_sat(bench, name):
    bench.write("high.cnf", "p cnf 2000000000 2\n2000000000 0 -7 -2000000000 0")
    bench.suite("unsat", settings=f"solver: {name}")
    assert bench.faults() == {"high.cnf": [], "unsat.cnf": []}


def test_a_proof_of_python_sat_is_in_the_formulas_own_numbers(bench):
    clauses = product((9, -9), (70, -70), (10**9, -(10**9)))
    bench.write("high.cnf", "\n".join(f"{a} {b} {c} 0" for a, b, c in clauses))
    bench.suite(settings="solver: {name: glucose4, proof: true}")
    record = bench.record()
    assert record.faults == ()
    assert record.certificate == "proof"


def test_a_program_on_the_path_comes_before_python_sat(tmp_path, monkeypatch):
    def command_of(name):
        return Overrides(tmp_path).solver_named(name).adapter.command()

    monkeypatch.setenv("PATH", str(tmp_path))
    assert command_of("kissat") == ("python-sat", "kissat404")
    (tmp_path / "kissat").touch(0o755)
    assert command_of("kissat") == ("kissat", "{cnf}")
    with pytest.raises(UserError, match="minisat is not installed: run `apt install minisat`"):
        command_of("minisat")


@pytest.mark.skipif(
    not all(map(shutil.which, ("cadical", "minisat", "picosat"))), reason="needs the three programs"
)
def test_the_example_of_one_line(project, root):
    shutil.copytree(root / "examples" / "ranking", project.path / "ranking")
    result = project.run("--sscover-html=report.html")
    assert result.ret == pytest.ExitCode.OK
    result.stdout.re_match_lines([".*[Vv]irtual best"])
    assert {record["solver"] for record in project.records()} == {"cadical", "minisat", "picosat"}
