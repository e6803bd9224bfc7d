import importlib.util
from dataclasses import replace
from types import SimpleNamespace

import pytest

from pytest_sscover.adapters.catalogue import PROOF_WRITERS, library_names
from pytest_sscover.adapters.engine import Engine
from pytest_sscover.core import python_sat
from pytest_sscover.core.bundled import solver
from pytest_sscover.core.classify import Requirements
from pytest_sscover.core.formula import LoadedFormula
from pytest_sscover.core.observation import Check, Observation, ReferenceResult, Stop
from pytest_sscover.process.worker import Worker
from pytest_sscover.suite.case import Case, Settings, Solver
from pytest_sscover.suite.families import FAMILIES
from pytest_sscover.suite.programs import command_at
from pytest_sscover.suite.solvers import reference_named
from pytest_sscover.trial.judge import referee, reference
from pytest_sscover.trial.recording import finished_record
from pytest_sscover.trial.runner import Trial

SATISFIABLE = solver.Formula(((1, 2), (-1, 2)), 2)
CASE = Case(
    source=SATISFIABLE, solver=Solver("ssc", Engine("ssc")), settings=Settings(), instance="f"
)
HARD_FORMULA = solver.formula.as_formula(FAMILIES["pigeonhole"].build(14))


@pytest.fixture(scope="module")
def consult():
    with Trial() as trial:
        yield lambda formula, **settings: trial.consult(formula, Settings(**settings))


def told(decision, folder, **settings):
    """What we make of a reference that gives this decision on a satisfiable formula."""
    hosts = SimpleNamespace(call=lambda *_: SimpleNamespace(stop=None, reply=decision._asdict()))
    return reference.consult(LoadedFormula(SATISFIABLE), Settings(**settings), hosts, folder)


def test_a_false_model_of_the_reference_is_not_believed(tmp_path):
    opinion = told(python_sat.Decision([1, -2], []), tmp_path)
    assert (opinion.verdict, "clause 2" in opinion.doubt) == (None, True)


def test_a_false_proof_of_the_reference_is_rejected(tmp_path):
    decision = python_sat.Decision(None, ["-2 0"])
    assert told(decision, tmp_path).verdict == "unsat"
    checked = told(decision, tmp_path, proofs=True)
    assert (checked.verdict, checked.proof.result) == (None, "rejected")


def test_a_checked_model_outranks_the_reference():
    seen = Observation(verdict="sat", model=Check("checked"), reference=ReferenceResult("unsat"))
    record = finished_record(CASE, CASE.blank_record(), seen)
    assert (record.right, record.reference) == (True, None)
    assert "cadical195 is wrong on f" in record.warning


def test_the_references_model_outranks_a_proof_that_was_passed():
    seen = Observation(verdict="unsat", proof=Check("checked"), reference=ReferenceResult("sat"))
    record = finished_record(CASE, CASE.blank_record(), seen)
    assert (record.faults, record.certificate) == (("false-unsat",), None)


def test_the_summary_counts_the_proofs(project):
    project.write("empty-clause.cnf", "p cnf 1 2\n1 0\n0\n")
    project.write("high.cnf", "2000000000 0 -2000000000 0 5 -5 5 0")
    settings = "proofs: true\nsolver: [ssc, ssc-literal]\ngenerate: {family: pigeonhole, holes: 4}"
    project.suite("right", "unsat", settings=settings)
    result = project.run()
    result.assert_outcomes(passed=10)
    result.stdout.fnmatch_lines(["Proofs: 4 of 4 unsat verdicts of the reference checked"])
    assert [record["proof"] for record in project.records()].count("checked") == 8


def test_one_request_a_case_and_one_consultation_a_formula(monkeypatch, tmp_path):
    requests, post = [], Worker.post
    source = solver.formula.as_formula(FAMILIES["pigeonhole"].build(3))
    checker = command_at(("sh", "-c", "echo >> asked; echo s VERIFIED"), tmp_path)
    settings = Settings(proofs=True, checker=checker)
    with Trial() as trial:
        trial.require_reference(settings.reference)
        monkeypatch.setattr(Worker, "post", lambda w, r: requests.append(r) or post(w, r))
        for name in ("ssc", "ssc-literal", "ssc-backtrack"):
            assert trial.run(
                Case(source=source, solver=Solver(name, Engine(name)), settings=settings)
            ).right
    assert (len(requests), (tmp_path / "asked").read_text()) == (3, "\n")


@pytest.mark.parametrize(
    "name", ["Glucose4", "g3", "kissat404", "maplesat", "minisat22", "lingeling"]
)
def test_other_references(name, consult):
    formulas = [
        solver.Formula((), 0),
        solver.Formula(((),), 0),
        SATISFIABLE,
        solver.Formula(((1,), (-1,)), 1),
    ]
    verdicts = [consult(f, reference=reference_named(name)).verdict for f in formulas]
    assert verdicts == ["sat", "unsat"] * 2


def unsatisfiable_formulas():
    for family, parameters in (
        ("pigeonhole", {"holes": 5}),
        ("tseitin", {"vertices": 8}),
        ("random-ksat", {"variables": 80, "ratio": 5.5}),
        ("random-ksat", {"variables": 50, "k": 2, "ratio": 3}),
    ):
        yield solver.formula.as_formula(FAMILIES[family].build(**parameters))


@pytest.mark.parametrize("name", [*PROOF_WRITERS, "maplesat"])
def test_proofs_are_offered_only_where_they_check(name, consult):
    if name not in library_names():
        pytest.skip(f"this python-sat has no {name}")
    outcomes = {
        consult(formula, reference=name, proofs=True).proof.result
        for formula in unsatisfiable_formulas()
    }
    assert (outcomes == {"checked"}) == (name in PROOF_WRITERS)


@pytest.mark.skipif(bool(importlib.util.find_spec("pycryptosat")), reason="it can start here")
def test_a_reference_that_cannot_start_is_an_error_before_the_first_case(project, sscover):
    project.suite("right", settings="reference: cryptominisat5")
    result = project.run()
    result.assert_outcomes(errors=1)
    result.stdout.fnmatch_lines(["my.suite.yaml, line 2: *cannot start*pip install pycryptosat*"])
    status, _, errors = sscover("fuzz", "--reference=cms")
    assert (status, "pip install pycryptosat" in errors) == (2, True)


@pytest.mark.parametrize(("policy", "said"), [("always", "sat"), ("needed", None)])
def test_a_sound_model_is_a_certificate(project, policy, said):
    project.suite("right", "wrong", settings=f"consult: {policy}")
    project.run("--sscover-require-verified").assert_outcomes(passed=1, failed=1)
    right, wrong = project.records()
    assert (right["certificate"], right["reference"]) == ("model", said)
    assert (wrong["certificate"], wrong["reference"]) == (None, "sat")


def test_a_sound_model_passes_where_the_reference_times_out(project):
    model = [variable if variable % 3 else -variable for variable in range(1, 1001)]
    drawn = FAMILIES["random-ksat"].build(1000, k=5, ratio=22, seed=1).clauses
    solver.write_dimacs([c for c in drawn if not set(model).isdisjoint(c)], project.path / "f.cnf")
    project.write("mine.py", f"def solve(clauses, meter): return {model}")
    project.suite(settings="solver: {name: mine, python: 'mine:solve'}\nreference_timeout: 0.2")
    project.run("--sscover-require-verified").assert_outcomes(passed=1)
    assert (project.records()[0]["certificate"], project.records()[0]["reference"]) == (
        "model",
        None,
    )


def test_a_reference_that_timed_out_costs_no_judge():
    case = replace(CASE, source=HARD_FORMULA, settings=Settings(reference_timeout=0.2))
    with Trial() as trial:
        judge = trial.start()
        record = trial.run(case)
        assert record.faults == ("unverified",)
        assert judge.alive


def test_a_reference_that_timed_out_is_not_asked_again(monkeypatch, tmp_path):
    asked = []
    monkeypatch.setattr(referee, "consult", lambda *_: asked.append(1) or ReferenceResult(None))
    judge = referee.Referee(hosts=None, scratch=tmp_path)
    for _ in range(2):
        judge.settle(Observation(), LoadedFormula(HARD_FORMULA), Settings(), Requirements())
    assert asked == [1]


@pytest.mark.parametrize(("memory", "given"), [(None, None), (10**6, 10**9), (10**10, 10**10)])
def test_the_reference_gets_the_solvers_memory_and_at_least_a_gigabyte(tmp_path, memory, given):
    def call(key, method, arguments, limits):
        return SimpleNamespace(stop=Stop("memory limit", f"it passed {limits.memory}"))

    formula, hosts = LoadedFormula(SATISFIABLE), SimpleNamespace(call=call)
    result = reference.consult(formula, Settings(memory=memory), hosts, tmp_path)
    assert result == ReferenceResult(None, doubt=f"it passed {given}")
