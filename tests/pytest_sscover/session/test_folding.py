"""Failures with one cause are shown once, and each is still counted and stored."""

import json
import re
from xml.etree import ElementTree

import pytest

SEES_ALL = """
def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"a plugin sees {len(terminalreporter.stats['failed'])}")
"""


@pytest.mark.parametrize(
    ("options", "is_folded"),
    [([], True), (["-n1"], True), (["-v"], False)],
    ids=["serial", "xdist", "verbose"],
)
def test_pytest_tells_a_cause_once_and_keeps_every_case(project, monkeypatch, options, is_folded):
    monkeypatch.delenv("CI", raising=False)  # where pytest repeats each message
    for number in range(6):
        project.write(f"f{number}.cnf", "".join(f"{v + 1} 0\n" for v in range(6 - number)))
    project.write("conftest.py", SEES_ALL)
    script = "grep -q '^6 0' && echo too large || echo no licence; exit 3"
    project.suite(settings=f"solver: {{name: mine, command: [sh, -c, {json.dumps(script)}]}}")
    result = project.run("--junitxml=junit.xml", *options)
    result.assert_outcomes(failed=6)

    printed = result.stdout.str()
    assert printed.count("| no licence") == (1 if is_folded else 5)
    assert printed.count("| too large") == 1
    heading = re.search(r"f5.cnf \[mine\] _+\n(\[gw.*\n)?5 cases, crash", printed)
    assert bool(heading) == is_folded
    assert "a plugin sees 6" in printed
    assert len(project.records()) == 6
    assert len(ElementTree.parse("junit.xml").findall(".//failure")) == 6
