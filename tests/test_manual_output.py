"""The output that the manual shows for our suites is what `pytest suites/` prints."""

import os
import re
import subprocess
import sys

import pytest

# The time is the last column of the table of suites, and differs from run to run.
TIME = re.compile(r"(?m) +\d+\.\d\ds$")
ELISION = re.compile(r"(?m)^ *\.\.\.\n")


@pytest.fixture(scope="module")
def printed(root):
    command = [sys.executable, "-m", "pytest", "suites/", "--sscover-claims", "-pno:cacheprovider"]
    environment = os.environ | {"COLUMNS": "80"}
    return TIME.sub("", subprocess.check_output(command, cwd=root, env=environment, text=True))


def outputs_on(page, section):
    """Return the blocks of output under a heading of the page, without their times."""
    text = page.read_text().partition(f"{section}\n")[2].partition("\n## ")[0]
    return [TIME.sub("", block) for block in re.findall(r"(?s)```text\n(.*?)```", text)]


@pytest.mark.parametrize(
    ("page", "section", "blocks"),
    [
        ("README.md", "# pytest-sscover", 1),
        ("docs/reports.md", "## The summary", 4),
        ("docs/findings.md", "## The claims", 1),
    ],
)
def test_the_manual_shows_what_the_suites_print(root, printed, page, section, blocks):
    outputs = outputs_on(root / page, section)
    assert len(outputs) == blocks
    for output in outputs:
        for part in ELISION.split(output):
            assert part in printed
