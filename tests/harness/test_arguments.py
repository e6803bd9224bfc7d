"""A solver is never blamed for an argument of ours."""

from pathlib import Path

import pytest

from pytest_sscover.process.command_line import CommandLine


@pytest.mark.parametrize(
    ("words", "more", "expected"),
    [
        (["{options}", "{cnf}"], [], ["f"]),
        (["{options}", "{cnf}"], ["-a", "b c"], ["-a", "b c", "f"]),
        (["-c", "mine {options} {cnf}"], [], ["-c", "mine  f"]),
        (["-c", "mine {options} {cnf}"], ["b c"], ["-c", "mine 'b c' f"]),
        (["-c", "mine ${options}"], [], ["-c", "mine ${options}"]),
        (["", "{cnf}"], [], ["", "f"]),
    ],
)
def test_options_with_no_options_is_no_argument(words, more, expected):
    line = CommandLine(("sh", *words), Path(), Path("sh"))
    line = line.with_arguments(more) if more else line
    assert line.filled({"cnf": "f"}) == ["sh", *expected]
