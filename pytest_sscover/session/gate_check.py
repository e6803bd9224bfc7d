"""The plugin that fails a run if its options ask for a gate, and no solver has a baseline."""

import pytest

from ..adapters.unbuilt import Unbuilt
from ..utils.text import printable
from .items import CaseItem, TrialItem

_NOTHING_TO_COMPARE = (
    "no selected solver has a baseline. Name one with `baseline` in a manifest, or give\n"
    "--sscover-against a solver whose code is in the git repository that holds its `folder`."
)


@pytest.hookimpl(trylast=True)  # after -k, and before the shards are dealt
def pytest_collection_modifyitems(session: pytest.Session, items: list[pytest.Item]) -> None:
    """Report a collection error if no selected case has a baseline."""
    cases = [item.case for item in items if isinstance(item, CaseItem)]
    if session.testsfailed or any(isinstance(case.solver.adapter, Unbuilt) for case in cases):
        return  # the run fails anyway, with a better message
    if not any(not settings.no_twin for case in cases for settings in case.gates):
        reasons = {
            printable(f"{case.solver.label} has no twin: {settings.no_twin}.")
            for case in cases
            for settings in case.gates
        }
        message = "\n".join([_NOTHING_TO_COMPARE, *sorted(reasons)])
        report = pytest.CollectReport("sscover", "failed", message, [])
        session.config.hook.pytest_collectreport(report=report)
        # xdist would run the cases in spite of the error, and leave results that pass a check.
        items[:] = [item for item in items if not isinstance(item, TrialItem)]
