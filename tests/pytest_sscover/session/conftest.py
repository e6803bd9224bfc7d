"""A fixture for the tests that run many pytest sessions in one project."""

import pytest

from pytest_sscover.session import runner_plugin
from pytest_sscover.trial.runner import Trial


class LastingTrial(Trial):
    """A trial whose judge outlives the session that closes it."""

    def close(self):
        """Keep the judge for the next session."""

    def end_judge(self):
        """Stop the judge, so that the next session starts a new one."""
        super().close()


@pytest.fixture
def one_judge(monkeypatch):
    """Lets a test's sessions share a judge, since starting one is most of a small session's time.

    The judge does not see an edit to a solver's files until `end_judge` is called. The workers of
    xdist start their own.
    """
    trial = LastingTrial(remember=False)
    monkeypatch.setattr(runner_plugin, "Trial", lambda: trial)
    yield trial
    trial.end_judge()
