"""What rides on a test's report, from the `RunnerPlugin` to the `ReporterPlugin`."""

from typing import Literal, NamedTuple

import pytest


class Note(NamedTuple):
    kind: Literal["begun", "case", "growth"]
    """A case is noted when it begins, so that one which never ends is on record too."""
    record: str
    """As JSON."""
    reused: bool = False

    def attach_to(self, report: pytest.TestReport) -> None:
        # Only built-in types survive the journey from an xdist worker.
        vars(report)["sscover"] = tuple(self)


def note_on(report: pytest.TestReport) -> Note | None:
    return Note(*report.sscover) if hasattr(report, "sscover") else None
