"""The example of a function beside SSC and a command."""

import shutil

import pytest


@pytest.mark.skipif(not shutil.which("cadical"), reason="cadical is not installed")
def test_the_example(project, root):
    shutil.copytree(root / "examples" / "dpll", project.path / "dpll")
    # On a busy machine a warning makes the summary longer, and only -v keeps it from folding.
    result = project.run("-v", "--sscover-html=report.html")
    result.assert_outcomes(passed=35, xfailed=10)
    result.stdout.re_match_lines(
        [
            r"dpll +cadical +15 +12/12 +3/3 ",
            r"dpll +dpll +15 +12/12 +3/3 ",
            r"dpll +ssc +15 +2/12 +3/3 ",
        ]
    )
    assert "Cactus plot" in (project.path / "report.html").read_text()
