"""The reference: when it is asked, how it is checked, and what outranks it."""

import importlib.util
from dataclasses import replace
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from pytest_sscover.adapters.catalogue import PROOF_WRITERS, python_sat_names
from pytest_sscover.adapters.engine import Engine
from pytest_sscover.analysis.assessment import assess
from pytest_sscover.core.classify import Requirements
from pytest_sscover.core.observation import Check, Observation, ReferenceResult, Stop
from pytest_sscover.formulas import python_sat
from pytest_sscover.formulas.loaded import LoadedFormula
from pytest_sscover.process.server import Server
from pytest_sscover.suite.case import Case, Settings, Solver
from pytest_sscover.suite.families import FAMILIES
from pytest_sscover.suite.manifests.programs import command_at
from pytest_sscover.suite.solvers import reference_named
from pytest_sscover.trial.judge import reference
from pytest_sscover.trial.runner import Trial, finished_record
from pytest_sscover.utils.bundled import solver

SATISFIABLE = solver.Formula(((1, 2), (-1, 2)), 2)
CASE = Case(
    source=SATISFIABLE, solver=Solver("ssc", Engine("ssc")), settings=Settings(), instance="f"
)
HARD_FORMULA = solver.formula.as_formula(FAMILIES["pigeonhole"].build(14))


def opinion_after(decision, folder, **settings):
    """What the judge makes of a reference that gives this decision on a satisfiable formula."""
    job = SimpleNamespace(stop=None, reply=decision._asdict())
    hosts = SimpleNamespace(call=lambda *_: job)
    return reference.consult(LoadedFormula(SATISFIABLE), Settings(**settings), hosts, folder)


def test_a_false_model_of_the_reference_is_not_believed(tmp_path):
    opinion = opinion_after(python_sat.Decision([1, -2], []), tmp_path)
    assert opinion.verdict is None
    assert "clause 2" in opinion.doubt


def test_a_false_proof_of_the_reference_is_rejected(tmp_path):
    decision = python_sat.Decision(None, ["-2 0"])
    assert opinion_after(decision, tmp_path).verdict == "unsat"
    checked = opinion_after(decision, tmp_path, proofs=True)
    assert checked.verdict is None
    assert checked.proof.result == "rejected"


def test_a_checked_model_outranks_the_reference():
    seen = Observation(verdict="sat", model=Check("checked"), reference=ReferenceResult("unsat"))
    record = finished_record(CASE, {}, seen)
    assert record.right
    assert record.reference is None
    assert "cadical195 is wrong on f" in record.warning


def test_the_references_model_outranks_a_proof_that_was_passed():
    seen = Observation(verdict="unsat", proof=Check("checked"), reference=ReferenceResult("sat"))
    record = finished_record(CASE, {}, seen)
    assert record.faults == ("false-unsat",)
    assert record.certificate is None


def test_the_summary_counts_the_proofs(bench):
    bench.write("empty-clause.cnf", "p cnf 1 2\n1 0\n0\n")
    bench.write("high.cnf", "2000000000 0 -2000000000 0 5 -5 5 0")
    settings = "proofs: true\nsolver: [ssc, ssc-literal]\ngenerate: {family: pigeonhole, holes: 4}"
    bench.suite("right", "unsat", settings=settings)
    records = bench.records()
    assert [record.faults for record in records] == [()] * 10
    assert [record.proof for record in records].count("checked") == 8
    report = bench.report(*records).splitlines()
    assert "Proofs: 4 of 4 unsat verdicts of the reference checked" in report


def test_one_request_a_case_and_one_consultation_a_formula(monkeypatch, tmp_path):
    requests = []
    post = Server.post

    def note_and_post(judge, request):
        requests.append(request)
        post(judge, request)

    source = solver.formula.as_formula(FAMILIES["pigeonhole"].build(3))
    checker = command_at(("sh", "-c", "echo >> asked; echo s VERIFIED"), tmp_path)
    settings = Settings(proofs=True, checker=checker)
    with Trial() as trial:
        trial.require_reference(settings.reference)
        monkeypatch.setattr(Server, "post", note_and_post)
        for name in ("ssc", "ssc-literal", "ssc-backtrack"):
            case = Case(source=source, solver=Solver(name, Engine(name)), settings=settings)
            assert trial.run(case).right
    assert len(requests) == 3
    assert (tmp_path / "asked").read_text() == "\n"


@pytest.mark.parametrize(
    ("formula", "verdict"),
    [
        pytest.param(solver.Formula((), 0), "sat", id="no clauses"),
        pytest.param(solver.Formula(((),), 0), "unsat", id="an empty clause"),
        pytest.param(SATISFIABLE, "sat", id="satisfiable"),
        pytest.param(solver.Formula(((1,), (-1,)), 1), "unsat", id="unsatisfiable"),
    ],
)
@pytest.mark.parametrize(
    "name", ["Glucose4", "g3", "kissat404", "maplesat", "minisat22", "lingeling"]
)
def test_other_references(trial, name, formula, verdict):
    settings = Settings(reference=reference_named(name))
    assert trial.consult(formula, settings).verdict == verdict


def unsatisfiable_formulas():
    """Yield small formulas whose proofs take several forms."""
    for family, parameters in (
        ("pigeonhole", {"holes": 5}),
        ("tseitin", {"vertices": 8}),
        ("random-ksat", {"variables": 80, "ratio": 5.5}),
        ("random-ksat", {"variables": 50, "k": 2, "ratio": 3}),
    ):
        yield solver.formula.as_formula(FAMILIES[family].build(**parameters))


@pytest.mark.parametrize("name", [*PROOF_WRITERS, "maplesat"])
def test_proofs_are_offered_only_where_they_check(trial, name):
    if name not in python_sat_names():
        pytest.skip(f"this python-sat has no {name}")
    settings = Settings(reference=name, proofs=True)
    checks = {trial.consult(formula, settings).proof.result for formula in unsatisfiable_formulas()}
    all_check = checks == {"checked"}
    assert all_check == (name in PROOF_WRITERS)


@pytest.mark.skipif(bool(importlib.util.find_spec("pycryptosat")), reason="it can start here")
def test_a_reference_that_cannot_start_is_an_error_before_the_first_case(project, sscover):
    project.suite("right", settings="reference: cryptominisat5")
    result = project.run()
    result.assert_outcomes(errors=1)
    result.stdout.fnmatch_lines(["my.suite.yaml, line 2: *cannot start*pip install pycryptosat*"])

    fuzzing = sscover("fuzz", "--reference=cms")
    assert fuzzing.status == 2
    assert "pip install pycryptosat" in fuzzing.errors


def red_if_verification_is_required(record):
    """Whether the record would be red under `--sscover-require-verified`."""
    return bool(assess([replace(record, require_verified=True)]).red)


@pytest.mark.parametrize(("policy", "said"), [("always", "sat"), ("needed", None)])
def test_a_sound_model_is_a_certificate(bench, policy, said):
    bench.suite("right", "wrong", settings=f"consult: {policy}")
    right, wrong = bench.records()
    assert not red_if_verification_is_required(right)
    assert right.certificate == "model"
    assert right.reference == said
    assert wrong.red
    assert wrong.certificate is None
    assert wrong.reference == "sat"


def test_a_sound_model_passes_where_the_reference_times_out(bench):
    bench.suite("right", settings="reference_timeout: 1e-9")
    record = bench.record()
    assert record.faults == ()
    assert not red_if_verification_is_required(record)
    assert record.certificate == "model"
    assert record.reference is None


def test_a_reference_that_timed_out_costs_no_judge(trial):
    case = replace(CASE, source=HARD_FORMULA, settings=Settings(reference_timeout=0.05))
    judge = trial.start()
    record = trial.run(case)
    assert record.faults == ("unverified",)
    assert judge.alive


def test_a_reference_that_timed_out_is_not_asked_again(monkeypatch, tmp_path):
    consult = Mock(return_value=ReferenceResult(None))
    monkeypatch.setattr(reference, "consult", consult)
    judge = reference.Reference(hosts=None, scratch=tmp_path)
    for _ in range(2):
        judge.settle(Observation(), LoadedFormula(HARD_FORMULA), Settings(), Requirements())
    assert consult.call_count == 1


@pytest.mark.parametrize(("memory", "given"), [(None, None), (10**6, 10**9), (10**10, 10**10)])
def test_the_reference_gets_the_solvers_memory_and_at_least_a_gigabyte(tmp_path, memory, given):
    def call(key, method, arguments, limits):
        return SimpleNamespace(stop=Stop("memory limit", f"it passed {limits.memory}"))

    hosts = SimpleNamespace(call=call)
    result = reference.consult(LoadedFormula(SATISFIABLE), Settings(memory=memory), hosts, tmp_path)
    assert result == ReferenceResult(None, doubt=f"it passed {given}")


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ("solver: cadical195", "glucose4"),
        ("solver: glucose4\nreference: glucose4", "cadical195"),
        ("solver: cadical153", "cadical195"),
    ],
)
def test_no_solver_is_its_own_reference(bench, settings, expected):
    bench.suite("unsat", settings=settings)
    record = bench.record()
    assert record.reference_solver == expected
    assert record.right
