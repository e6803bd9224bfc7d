"""Failures with one cause are shown once, and each is still counted and stored."""

import json
import re
from xml.etree import ElementTree

import pytest

SEES_ALL = """
def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"a plugin sees {len(terminalreporter.stats['failed'])}")
"""


@pytest.mark.parametrize(("options", "shown"), [([], 1), (["-n2"], 1), (["-v"], 5)])
def test_pytest_tells_a_cause_once_and_keeps_every_case(project, monkeypatch, options, shown):
    monkeypatch.delenv("CI", raising=False)  # where pytest repeats each message
    for number in range(6):
        project.write(f"f{number}.cnf", "".join(f"{v + 1} 0\n" for v in range(6 - number)))
    project.write("conftest.py", SEES_ALL)
    script = "grep -q '^6 0' && echo too large || echo no licence; exit 3"
    project.suite(settings=f"solver: {{name: mine, command: [sh, -c, {json.dumps(script)}]}}")
    result = project.run("--junitxml=junit.xml", *options)
    printed = result.stdout.str()
    result.assert_outcomes(failed=6)
    assert printed.count("| no licence") == shown
    assert printed.count("| too large") == 1
    folded = re.search(r"f5.cnf \[mine\] _+\n(\[gw.*\n)?5 cases, crash", printed)
    assert bool(folded) == (shown == 1)
    assert "a plugin sees 6" in printed
    assert len(project.records()) == 6
    assert len(ElementTree.parse("junit.xml").findall(".//failure")) == 6
