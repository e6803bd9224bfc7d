"""A table uses the terminal's width, and never breaks a word."""

from pytest_sscover.report.parts.screen import Screen
from pytest_sscover.utils.table import Table


def lines_of(name, *, width, heading="Right on satisfiable formulas"):
    table = Table("", ("Solver", heading), [(name, "1" * 10)], numeric=range(1, 2))
    text = Screen(width, colour=False).table(table, titled=False)
    return [line.split() for line in text.splitlines() if not line.startswith("--")]


NAME = f"{'a' * 30}+{'b' * 30}-{'c' * 30}"


def test_a_wide_terminal_wraps_nothing():
    assert lines_of(NAME, width=130) == [
        ["Solver", "Right", "on", "satisfiable", "formulas"],
        [NAME, "1111111111"],
    ]


def test_the_headings_wrap_first():
    *heading, row = lines_of(NAME, width=110)
    assert len(heading) == 3
    assert row == [NAME, "1111111111"]


def test_a_name_wraps_between_its_words():
    *_, first, second = lines_of(NAME, width=80)
    assert first == [f"{'a' * 30}+{'b' * 30}-", "1111111111"]
    assert second == ["c" * 30]


def test_a_word_that_cannot_fit_stays_whole():
    heading = "h" * 20
    assert lines_of("x" * 90 + "-y", width=80, heading=heading) == [
        ["Solver", heading],
        ["x" * 90 + "-y", "1111111111"],
    ]
    assert Screen(80, colour=False).prose(f"see {'x' * 90}") == f"see\n{'x' * 90}\n"
