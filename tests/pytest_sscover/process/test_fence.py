"""A fenced process has just the access that its zones give."""

import subprocess

import pytest

from pytest_sscover.process.fence import OPEN, Access, Fence

pytestmark = pytest.mark.usefixtures("landlock")


@pytest.fixture
def fence(bench):
    for folder in ("closed", "closed/shared", "closed/shared/listed", "open", "read-only"):
        bench.program(f"{folder}/file", "true")
    (bench.path / "link").symlink_to("closed")
    zones = {
        "closed": Access.NONE,
        "closed/shared": Access.READ,
        "closed/shared/listed": Access.LIST,
        "read-only": Access.READ,
    }
    return Fence(tuple((bench.path / name, access) for name, access in zones.items()))


def status_of(script, folder, fence=OPEN):
    return fence.call_inside(lambda: subprocess.run(["sh", "-c", script], cwd=folder).returncode)


@pytest.mark.parametrize(
    "script",
    [
        "cat closed/file",
        "closed/file",
        "ls closed",
        "cat link/file",
        "echo >> closed/file",
        "mkdir closed/new",
        "rm closed/file",
        "mv closed open/",
        "ln closed/file open/alias",
        "echo >> closed/shared/file",
        "cat closed/shared/listed/file",
        "echo > read-only/new",
    ],
)
def test_what_only_the_fence_refuses(bench, fence, script):
    assert status_of(script, bench.path, fence) != 0
    assert status_of(script, bench.path) == 0


@pytest.mark.parametrize(
    "script",
    [
        "closed/shared/file",
        "ls closed/shared closed/shared/listed",
        "cat read-only/file",
        "mkdir open/new && mv open/file open/new/",
        "echo > /dev/null",
    ],
)
def test_what_the_fence_allows(bench, fence, script):
    assert status_of(script, bench.path, fence) == 0


def test_the_harness_stays_outside(bench, fence):
    assert fence.keeps_out_of(bench.path / "closed")
    assert not fence.keeps_out_of(bench.path / "open")
    assert (bench.path / "closed/file").read_text()


@pytest.mark.parametrize(
    ("path", "access"),
    [("link/new", Access.NONE), ("closed/shared/file", Access.READ), ("open", Access.WRITE)],
)
def test_the_deepest_zone_holds(bench, fence, path, access):
    assert fence.access_to(bench.path / path) == access
