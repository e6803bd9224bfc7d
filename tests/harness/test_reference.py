import pytest

from pytest_sscover.core.bundled import solver
from pytest_sscover.core.case import Case, Settings, Solver
from pytest_sscover.suite.solvers import reference_named
from pytest_sscover.trial import tasks
from pytest_sscover.trial.answers import Answer, Opinion
from pytest_sscover.trial.judge import checks, reference
from pytest_sscover.trial.process.worker import Worker
from pytest_sscover.trial.runner import Trial

SATISFIABLE = solver.Formula(((1, 2), (-1, 2)), 2)


class Liar:
    """Stands in for python-sat's solver, and answers as its name says."""

    def __init__(self, name, **_):
        self.solve = lambda: name == "sat"
        self.get_model = lambda: [1, -2]
        self.get_proof = lambda: ["-2 0", "0"]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        return None


def test_a_false_model_of_the_reference_is_not_believed(monkeypatch):
    monkeypatch.setattr(reference, "Solver", Liar)
    opinion = reference.Reference(SATISFIABLE).decide("sat", with_proof=False)
    assert (opinion.verdict, "clause 2" in opinion.doubt) == (None, True)


def test_a_false_proof_is_rejected(monkeypatch):
    monkeypatch.setattr(reference, "Solver", Liar)
    lying = reference.Reference(SATISFIABLE)
    assert lying.decide("unsat", with_proof=True).verdict == "unsat"
    checked = lying.check_proof()
    assert (checked.verdict, checked.proof) == (None, "rejected")


def test_a_checked_model_outranks_the_reference():
    opinion = checks.trusted(Opinion("unsat"), Answer("sat"))
    assert list(checks.faults(Answer("sat"), opinion, Settings(), size=1)) == ["unverified"]


def test_the_summary_counts_the_proofs(project):
    project.write("empty-clause.cnf", "p cnf 1 2\n1 0\n0\n")
    project.write("high.cnf", "2000000000 0 -2000000000 0 5 -5 5 0")
    settings = "proofs: true\nsolver: [ssc, ssc-literal]\ngenerate: {family: pigeonhole, holes: 4}"
    project.suite("right", "unsat", settings=settings)
    result = project.run()
    result.assert_outcomes(passed=10)
    result.stdout.fnmatch_lines(["Proofs: 4 of 4 unsat verdicts of the reference checked"])


def test_the_reference_runs_once_for_each_formula(monkeypatch):
    asked, call = [], Worker.call
    monkeypatch.setattr(
        Worker, "call", lambda self, task, *a, **k: asked.append(task) or call(self, task, *a, **k)
    )
    with Trial() as trial:
        for name in ("ssc", "ssc-literal", "ssc-backtrack"):
            assert trial.run(
                Case(source=SATISFIABLE, solver=Solver(name), settings=Settings())
            ).right
    assert (asked.count(tasks.solve), asked.count(tasks.consult)) == (3, 1)


@pytest.mark.parametrize(
    "name", ["Glucose4", "g3", "kissat404", "maplesat", "minisat22", "lingeling"]
)
def test_other_references(name):
    settings = Settings(reference=reference_named(name))
    formulas = [
        solver.Formula((), 0),
        solver.Formula(((),), 0),
        SATISFIABLE,
        solver.Formula(((1,), (-1,)), 1),
    ]
    with Trial() as trial:
        assert [trial.consult(formula, settings).verdict for formula in formulas] == [
            "sat",
            "unsat",
        ] * 2
