"""A shell's operator is never passed to a program as if it were an argument."""

import pytest

from pytest_sscover.process.command_line import bare_operator, needs_shell


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("./configure&&make", True),
        ("./configure --prefix=x; make", True),
        ("./configure\nmake", True),
        ("cc mine.c \\\n -o mine", True),
        ("make > log", True),
        ("make -j$(nproc)", True),
        ("CC=clang make", True),
        ("make CC=clang\n", False),
        ("sh -c './configure && make'", False),
        ("cc -Wl,-rpath,$ORIGIN mine.c", False),
    ],
)
def test_which_builds_need_a_shell(text, expected):
    assert needs_shell(text) == expected


@pytest.mark.parametrize(
    ("text", "operator"),
    [
        ("./mine {cnf} | tail", "|"),
        ("./mine <{cnf}", "<"),
        ("./mine {cnf} 2>&1", ">&"),
        ("./mine --seed=1; ./other", ";"),
        ("./mine --restarts=luby|geometric {cnf}", None),
        ("./mine '|' \"a;b\" \\& {cnf}", None),
    ],
)
def test_which_operators_are_bare(text, operator):
    assert bare_operator(text) == operator


@pytest.mark.parametrize("option", ["--command", "--solver"])
def test_an_operator_on_the_command_line_is_refused(quick_sscover, option):
    result = quick_sscover("init", "trial", option, "cat {cnf} | tail")
    assert result.status == 2
    assert "sh -c 'cat {cnf} | tail'" in result.errors
