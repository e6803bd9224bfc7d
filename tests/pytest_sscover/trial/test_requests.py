"""What the judge gets with each case, though it converts a solver and its settings only once."""

import pickle
from dataclasses import replace

from pytest_sscover.adapters.engine import Engine
from pytest_sscover.suite.case import Case, Settings, Solver
from pytest_sscover.trial.messages import RunCase
from pytest_sscover.trial.runner import Trial
from pytest_sscover.utils.bundled import solver

CASE = Case(
    source=solver.Formula(((1,),), 1), solver=Solver("ssc", Engine("ssc")), settings=Settings()
)


def received(case):
    request = RunCase(case, ["folder"], same_source=False, earlier=None, remember=True)
    copy = pickle.loads(pickle.dumps(request))
    assert copy == request
    return copy.case


def test_cases_share_the_solver_and_the_settings_that_they_have_in_common():
    first = received(CASE)
    second = received(replace(CASE, run=1))
    assert second.solver is first.solver
    assert second.settings is first.settings


def test_changed_settings_are_not_taken_for_the_earlier_ones():
    received(CASE)
    assert received(replace(CASE, settings=Settings(timeout=1))).settings.timeout == 1


def test_only_a_change_of_the_environment_restarts_the_judge(monkeypatch):
    with Trial() as trial:
        judge = trial.start()
        monkeypatch.setenv("PYTEST_CURRENT_TEST", "another")
        assert trial.start() is judge
        monkeypatch.setenv("MINE_ELIM", "1")
        assert trial.start() is not judge
