import sys

import pytest

SOUND = """
import time
from pysat.solvers import Minisat22
def sound(clauses, meter):
    with Minisat22(bootstrap_with=clauses) as inner:
        return inner.get_model() if inner.solve() else None
def wide(clauses, width):
    return any(len(set(map(abs, clause))) >= width for clause in clauses)
"""


@pytest.fixture
def fuzz(project, sscover):
    """Fuzzes a function with this body, in which `sound` is a right solver."""

    def run(body, *options, command="fuzz"):
        project.write("mine.py", f"{SOUND}def solve(clauses, meter):\n    {body}\n")
        out = "--out=out" if command == "fuzz" else "--out=out/small.cnf"
        return sscover(command, "--solver=mine:solve", out, "--seconds=300", *options)

    return run


def test_the_manifest_of_the_finds_carries_the_settings(project, sscover):
    project.write("tools/check.py", "open('../checked', 'w'); print('s VERIFIED')")
    project.write(
        "tools/m.yaml",
        f"""
        solver: {{name: mine, command: [sh, -c, "exit 10", "{{proof}}"], model: false}}
        checker: [{sys.executable}, check.py, "{{cnf}}", "{{proof}}"]
        degree: 2
        allow: memory
        """,
    )
    sscover("fuzz", "--manifest=tools/m.yaml", "--out=out", "--finds=1")
    manifest = (project.path / "out" / "fuzz.suite.yaml").read_text()
    for line in ("model: false", "degree: 2", "- memory", f"- {project.path}/tools/check.py"):
        assert f"{line}\n" in manifest
    project.run("out")
    assert list(project.faults().values()) == [["false-sat"]]


def test_a_folder_of_finds_from_the_first_release_is_added_to(project, sscover):
    project.write(
        "out/fuzz.suite.yaml",
        """\
        description: Formulas on which sscover fuzz saw ssc fail
        solver: ssc
        timeout: 10
        reference: cadical195
        files: '*.cnf'
        """,
    )
    project.write("out/false-unsat-0.cnf", "3 0 1 2 0 -1 -2 0 -2 -3 0")
    assert sscover("fuzz", "--seed=1", "--out=out", "--finds=1", "--seconds=300")[0] == 1
    project.run("out").assert_outcomes(failed=2)
