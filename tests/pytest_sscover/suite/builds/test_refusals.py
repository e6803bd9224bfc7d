"""What in a twin's output shows that its fence has refused it something."""

from pathlib import Path

import pytest

from pytest_sscover.process.environment import Environment
from pytest_sscover.process.fence import OPEN, Access, Fence
from pytest_sscover.suite.builds.refusals import refusal_in

FENCE = Fence(((Path("/my tree"), Access.NONE), (Path("/my tree/.venv"), Access.READ)))
REACHED = "it reached the working tree: /my tree/a.h"


@pytest.mark.parametrize(
    ("output", "failed", "cause"),
    [
        ("cc1: fatal error: /my tree/a.h: Permission denied", True, REACHED),
        ("cannot open '/my tree/a.h', using the defaults", False, REACHED),
        ("/my tree/a.h: Keine Berechtigung", True, REACHED),
        ("cc -I/my tree/b\n/my tree/a.h: Permission denied", True, REACHED),
        ("tables: Permission denied", True, "the fence around the working tree"),
    ],
)
def test_a_refusal(output, failed, cause):
    refusal = refusal_in(output, Environment(fence=FENCE), Path("/copy"), failed=failed)
    assert refusal.cause.startswith(cause)


@pytest.mark.parametrize(
    ("output", "failed"),
    [
        ("c configured in /my tree", False),
        ("c no counters: Permission denied", False),
        ('File "/my tree/.venv/lib/a.py", line 1: ValueError', True),
        ("cannot open /my tree-other/a.h", True),
    ],
)
def test_no_refusal(output, failed):
    assert refusal_in(output, Environment(fence=FENCE), Path("/copy"), failed=failed) is None


def test_with_no_fence_nothing_is_refused():
    assert refusal_in("a: Permission denied", Environment(fence=OPEN), None, failed=True) is None
