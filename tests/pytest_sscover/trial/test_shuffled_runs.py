"""With `shuffle: true`, each repeat after the first runs on a shuffled copy."""

import shlex
from dataclasses import replace

import pytest
from samples import PASS

import solver
from pytest_sscover.analysis.changes import CompareLimits, compare
from pytest_sscover.core.classify import Requirements
from pytest_sscover.core.observation import Observation, ReferenceResult
from pytest_sscover.formulas.loaded import LoadedFormula
from pytest_sscover.formulas.shuffling import ShuffledCopy
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.csv import csv_text
from pytest_sscover.report.failure_message import failure_message
from pytest_sscover.report.parts.next_commands import next_steps
from pytest_sscover.suite.case import Settings
from pytest_sscover.suite.expansion import Suite
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.trial.judge import reference

SHUFFLED = "repeat: 3\nshuffle: true\n"
QUEENS = "generate: {family: queens, size: 4}\n"


def keeping_its_input(name, answer="exit 20"):
    """Return the entry of a solver that saves each run's formula as NAME-RUN.txt."""
    return f"{{name: {name}, command: [sh, -c, 'cat > {name}-{{seed}}.txt; {answer}']}}"


def test_every_solver_gets_the_same_copies_of_one_formula(bench):
    solvers = f"solver: [{keeping_its_input('a')}, {keeping_its_input('b')}]"
    bench.write("my.suite.yaml", SHUFFLED + QUEENS + solvers)
    records = bench.records()
    inputs_of_a = [path.read_text() for path in sorted(bench.path.glob("a-*"))]
    assert [path.read_text() for path in sorted(bench.path.glob("b-*"))] == inputs_of_a
    assert len(set(inputs_of_a)) == 3
    assert [record.shuffled for record in records] == [False, True, True] * 2
    assert len({record.digest for record in records}) == 1
    assert "1 of 1 satisfiable formula called" in bench.report(*records)


def test_models_and_proofs_of_the_copies_pass(bench):
    formulas = "generate: [{family: queens, size: 5}, {family: pigeonhole, holes: 4}]\n"
    bench.write("my.suite.yaml", f"{SHUFFLED}{formulas}solver: {{name: glucose4, proof: true}}")
    assert [record.certificate for record in bench.records()] == ["proof"] * 3 + ["model"] * 3


def test_a_model_of_the_source_fails_on_a_copy(bench):
    entry = keeping_its_input("a", "echo s SATISFIABLE; echo v 1 -2 3 -4 5 -6 0")
    bench.write("f.cnf", "p cnf 6 6\n1 0\n-2 0\n3 0\n-4 0\n5 0\n-6 0\n")
    bench.suite(settings=f"{SHUFFLED}solver: {entry}")
    assert [record.faults for record in bench.records()] == [(), ("bad-model",), ("bad-model",)]


def test_the_cores_of_a_shuffled_sequence_pass(bench):
    bench.write("f.icnf", "p inccnf\n1 2 0\n-2 3 0\na -1 -3 4 0\n5 0\na -5 6 0\na -1 0\n")
    bench.write("my.suite.yaml", f"{SHUFFLED}files: f.icnf\nsolver: glucose4\nproofs: true")
    assert [record.right for record in bench.records()] == [True] * 3


def test_one_answer_of_the_reference_serves_all_copies(monkeypatch, tmp_path):
    asked = []

    def consult(formula, *_):
        asked.append(formula)
        return ReferenceResult("sat", witness=(1, -2, 3))

    monkeypatch.setattr(reference, "consult", consult)
    source = LoadedFormula(solver.Formula(((1,), (-2,), (3,)), 3))
    judge = reference.Reference(None, tmp_path)
    for number in (1, 2, 3):
        copy = ShuffledCopy(source, number)
        settled = judge.settle(Observation(verdict="unsat"), copy, Settings(), Requirements())
        assert {(literal,) for literal in settled.reference.witness} == set(copy.formula.clauses)
    assert asked == [source]


@pytest.mark.parametrize("formulas", [QUEENS, "files: wrong.cnf\n"], ids=["family", "file"])
def test_the_suggested_command_writes_the_copy_that_failed(bench, quick_sscover, formulas):
    bench.formulas("wrong")
    bench.write("my.suite.yaml", f"{SHUFFLED}{formulas}solver: {keeping_its_input('a')}")
    write_out, shrink = next_steps(bench.records()[2], SSC)
    assert quick_sscover(*shlex.split(write_out.command)[1:]).status == 0
    assert solver.read_dimacs(bench.path / "case.cnf") == solver.read_dimacs(bench.path / "a-2.txt")
    assert shrink.command.startswith("sscover shrink case.cnf")


@pytest.mark.parametrize(
    "failure",
    [{"faults": ("timeout",)}, {"faults": ("false-unsat",), "verdict": "unsat", "settled": "sat"}],
    ids=["timeout", "refuted by another case"],
)
def test_any_failure_on_a_copy_says_how_to_write_it(failure):
    record = replace(PASS, instance="f.cnf", run=2, shuffled=True, **failure)
    assert "sscover shuffle f.cnf --copy 2 --out case.cnf" in failure_message(record, SSC)


def test_a_plain_repeat_is_not_resumed_as_a_copy(bench):
    def run(settings, earlier):
        cases = Suite(bench.suite("right", settings=settings), Overrides(bench.path)).cases()
        return [bench.trial.run_or_reuse(case, earlier) for case in cases]

    plain = [result.record for result in run("repeat: 3", [])]
    assert [result.reused for result in run(SHUFFLED, plain)] == [True, False, False]


def test_compare_does_not_hold_a_copy_against_a_plain_repeat():
    plain = replace(PASS, run=1)
    copy = replace(plain, shuffled=True, operations=200)
    assert compare([plain], [copy], CompareLimits()).counts_compared == 0


def test_the_csv_marks_the_copies():
    header, row = csv_text([replace(PASS, run=1, shuffled=True)], ()).splitlines()
    assert header.endswith(",shuffled")
    assert row.endswith(",True")
