"""What pytest's marks `skip`, `skipif` and `xfail` mean for an item of ours.

A mark `xfail` is stored in the record as a known failure. So `assess` decides what it excuses, and
pytest, the summary and `sscover report --check` agree.
"""

import pytest

# pytest has no public way to evaluate the condition of a mark.
from _pytest.skipping import evaluate_skip_marks, evaluate_xfail_marks

from ..core.record import STRICT_XFAIL, XFAIL, KnownFailure


def known_failure_by_mark(item: pytest.Item | None) -> KnownFailure | None:
    """Return the known failure that the item's mark `xfail` stands for, if one applies."""
    xfail = item and _heeds_xfail(item) and evaluate_xfail_marks(item)
    if not xfail:
        return None
    return STRICT_XFAIL if xfail.strict else XFAIL


def xfail_reason(item: pytest.Item) -> str:
    """Return the reason that the item's mark `xfail` gives, or "" if there is none."""
    xfail = evaluate_xfail_marks(item)
    return xfail.reason if xfail else ""


def must_not_run(item: pytest.Item) -> bool:
    """Return whether a mark keeps pytest from running the item."""
    try:
        xfail = _heeds_xfail(item) and evaluate_xfail_marks(item)
        return bool(evaluate_skip_marks(item) or (xfail and not xfail.run))
    except pytest.fail.Exception:  # a bad condition, which pytest reports as it sets the item up
        return False


def undo_xfail(report: pytest.TestReport, call: pytest.CallInfo[None]) -> None:
    """Give a report back the outcome that its item chose, where a mark `xfail` has changed that.

    The item has heeded the mark already, so whatever it still fails for is not excused.
    """
    if not call.excinfo:
        if str(report.longrepr).startswith("[XPASS(strict)]"):  # as for a twin, which has no trial
            report.outcome = "passed"
            report.longrepr = None
    elif hasattr(report, "wasxfail") and not call.excinfo.errisinstance(pytest.xfail.Exception):
        report.outcome = "failed"
        del report.wasxfail


def _heeds_xfail(item: pytest.Item) -> bool:
    return not item.config.getoption("runxfail", default=False)
