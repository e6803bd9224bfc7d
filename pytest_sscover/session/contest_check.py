"""The plugin that keeps a gate on the command line from passing with nothing to compare."""

import pytest

from ..adapters.unbuilt import Unbuilt
from .items import CaseItem

_NOTHING_TO_COMPARE = (
    "no selected solver has a baseline. Name one with `baseline` in a manifest, or give\n"
    "--sscover-against a solver whose code is in the git repository that holds its `folder`."
)


@pytest.hookimpl(trylast=True)  # after -k, and before the shards are dealt
def pytest_collection_modifyitems(session: pytest.Session, items: list[pytest.Item]) -> None:
    cases = [item.cases[0] for item in items if isinstance(item, CaseItem)]
    # A run that is red already has a better message than ours.
    is_red = session.testsfailed or any(isinstance(c.solver.adapter, Unbuilt) for c in cases)
    if not (is_red or any(case.gates for case in cases)):
        report = pytest.CollectReport("sscover", "failed", _NOTHING_TO_COMPARE, [])
        session.config.hook.pytest_collectreport(report=report)
