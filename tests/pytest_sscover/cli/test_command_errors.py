"""A mistake or a full disk ends any command with status 2 and a message."""

import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("generate queen size=4", "did you mean 'queens'"),
        ("generate queens 4", "NAME=VALUE"),
        ("generate queens size=0", "at least 1"),
        ("generate queens size=4 --out=.", "cannot write"),
        ("solve absent.cnf", "absent.cnf: No such file"),
        ("report absent.jsonl", "cannot read absent.jsonl"),
        ("fuzz --solver=scc", "did you mean 'ssc'"),
        ("fuzz --command=cat --revive", "only the engines"),
        ("", "usage"),
    ],
)
def test_a_mistake_exits_2_with_a_message(sscover, arguments, said):
    result = sscover(*arguments.split())
    assert result.status == 2
    assert said in result.errors


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_is_an_error_with_no_traceback():
    command = [sys.executable, "-m", "pytest_sscover", "generate", "queens", "size=4"]
    with Path("/dev/full").open("w") as full:
        run = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert run.returncode == 2
    assert run.stderr == "sscover: error: No space left on device\n"
