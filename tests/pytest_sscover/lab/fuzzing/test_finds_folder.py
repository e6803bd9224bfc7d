"""The fuzzer's folder is a suite, with the solver and the settings that gave the finds."""

import sys

from pytest_sscover.lab.formulas import literal_count

FORGETS_WIDE_CLAUSES = """
from pysat.solvers import Solver
def solve(clauses, meter):
    with Solver(name="g4", bootstrap_with=[c for c in clauses if len(set(c)) < 3]) as inner:
        if inner.solve():
            model = inner.get_model()
            return model + [-v for v in {abs(x) for c in clauses for x in c} if v > len(model)]
"""


def test_the_finds_of_a_users_function_are_a_suite(bench, fuzz, finds, faults_of_finds):
    bench.write("mine.py", FORGETS_WIDE_CLAUSES)
    fuzz("--solver=mine:solve", "--finds=1")
    assert list(map(literal_count, finds())) == [3]
    assert faults_of_finds() == [["bad-model"]]


def test_a_folder_takes_the_finds_of_one_solver_only(fuzz, finds):
    assert fuzz("--command=false {cnf}", "--finds=1").status == 1
    assert finds() == [()]
    assert "choose a new --out" in fuzz("--solver=ssc").errors


def test_the_manifest_of_the_finds_carries_the_settings(bench, fuzz, faults_of_finds):
    checker = bench.write("tools/check.py", "print('s VERIFIED')")
    bench.write(
        "tools/m.yaml",
        f"""
        solver: {{name: mine, command: [sh, -c, "exit 10", "{{proof}}"], model: false}}
        checker: [{sys.executable}, check.py, "{{cnf}}", "{{proof}}"]
        degree: 2
        allow: memory
        """,
    )
    fuzz("--manifest=tools/m.yaml", "--finds=1")
    manifest = (bench.path / "out" / "fuzz.suite.yaml").read_text()
    for line in ("model: false", "degree: 2", "- memory", f"- {checker}"):
        assert f"{line}\n" in manifest
    assert faults_of_finds() == [["false-sat"]]


def test_a_folder_of_finds_from_the_first_release_is_added_to(bench, fuzz, faults_of_finds):
    bench.write(
        "out/fuzz.suite.yaml",
        """\
        description: Formulas on which sscover fuzz saw ssc fail
        solver: ssc
        timeout: 10
        reference: cadical195
        files: '*.cnf'
        """,
    )
    bench.write("out/false-unsat-0.cnf", "3 0 1 2 0 -1 -2 0 -2 -3 0")
    assert fuzz("--seed=1", "--variables=5", "--finds=1").status == 1
    assert faults_of_finds() == [["false-unsat"]] * 2
