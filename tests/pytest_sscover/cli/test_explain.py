import re

import pytest


@pytest.mark.parametrize(
    ("clauses", "options", "said"),
    [
        ("3 0 1 2 0 -1 -2 0 -2 -3 0", [], "no model was left is that of v1, in step 5"),
        ("-3 0 -1 -2 0 1 2 0 2 3 0", ["--alpha=1"], "needs variable 1 false"),
        (
            "4 5 0 -4 -5 0 3 0 1 2 0 -1 -2 0 -2 -3 0",
            [],
            "no model was left is that of v1, in step 8",
        ),
        ("3 0 1 -2 -3 0 2 4 0 1 -4 0 -4 0", [], "that of v1 as a generation of v4"),
        (
            "1 0 2 0 -1 -2 3 0",
            [],
            "Extension (6.2, Alg 5): clause 3 (-1 -2 3) is a goal column, with v3",
        ),
        ("1 0 -1 0", [], "That is proved"),
        ("1 0 -1 0", ["--early-exit"], "That is wrong: the model does not satisfy clause 2"),
        (
            "1 2 0 -1 -2 0 3 4 0 -3 -4 0 -1 -3 0 -1 -4 0 -2 -3 0 -2 -4 0",
            [],
            "finds no model either",
        ),
        ("1 0 0", [], "clause 2 is empty"),
    ],
)
def test_explain(project, sscover, clauses, options, said):
    project.write("f.cnf", clauses)
    status, printed, _ = sscover("explain", "f.cnf", *options)
    assert (status, said in " ".join(printed.split())) == (0, True)


@pytest.mark.parametrize(
    ("language", "lines"),
    [
        ("dot", ['v1 -> v2 [label="&2"];', 'v2 -> v4 [label="∨3"];']),
        ("mermaid", ['v1 -->|"&2"| v2', 'v3(["v3 removed"])']),
    ],
)
def test_the_drawing(project, sscover, language, lines):
    project.write("f.cnf", "1 0 -1 2 0 -2 3 4 0 -3 0")
    assert set(lines) <= set(
        map(str.strip, sscover("explain", "f.cnf", f"--graph={language}")[1].splitlines())
    )


def every_choice(sscover, path, *options):
    """The line of each setting, and all the text with its lines joined."""
    status, printed, _ = sscover("explain", "--every-choice", path, *options)
    assert status == 0
    return re.findall(r"^alpha=\d revive=\w+: +(.*)", printed, re.MULTILINE), " ".join(
        printed.split()
    )


def test_every_choice_finds_the_lucky_run_that_ssc_misses(project, sscover):
    lines, text = every_choice(sscover, *project.formulas("wrong"))
    assert lines[:2] == ["2 of 3 possible runs find a model"] * 2
    assert "A lucky run, with (alpha=0 revive=false) and (alpha=0 revive=true)" in text
    assert "v2 is removed" in text
    assert "True variables: 1 3. That is right" in text
    assert "no rule of choice" not in text


@pytest.mark.parametrize(
    ("name", "hopeless", "said"),
    [
        ("nine", [True, True, False, False], "(alpha=0 revive=true), every run answers"),
        ("sixteen", [True] * 4, "the reference finds a model. With all four settings, every run"),
    ],
)
def test_no_choice_helps_on_the_shipped_formulas(root, sscover, name, hopeless, said):
    lines, text = every_choice(sscover, root / f"suites/counterexamples/{name}-literals.cnf")
    assert [bool(re.match(r"0 of \d+ possible runs", line)) for line in lines] == hopeless
    assert said in text


@pytest.mark.parametrize(
    ("clauses", "line", "said"),
    [
        ("1 0 -1 0", "0 of 1", "finds no model either"),
        ("1 2 0 -1 -2 0 0", "0 of 1", "finds no model either"),
        ("p cnf 0 0", "1 of 1", "True variables: none"),
    ],
)
def test_every_choice_blames_no_right_answer(project, sscover, clauses, line, said):
    lines, text = every_choice(sscover, project.write("f.cnf", clauses))
    assert lines == [f"{line} possible runs find a model"] * 4
    assert (said in text, "no rule of choice" in text) == (True, False)


@pytest.mark.parametrize(
    ("limit", "line"),
    [
        ("--max-runs=1", "stopped after 1 run (--max-runs): 0 find a model"),
        ("--seconds=1e-12", "stopped after 0 runs (--seconds): 0 find a model"),
    ],
)
def test_a_walk_that_is_cut_short_concludes_nothing(project, sscover, limit, line):
    lines, text = every_choice(sscover, *project.formulas("wrong"), "--alpha=0", limit)
    assert lines == [line] * 2
    assert ("cut short" in text, "no rule of choice" in text) == (True, False)


def test_a_walk_of_just_as_many_runs_as_the_limit_is_whole(project, sscover):
    options = "--alpha=0", "--revive", "--max-runs=3"
    lines, _ = every_choice(sscover, *project.formulas("wrong"), *options)
    assert lines == ["2 of 3 possible runs find a model"]


@pytest.mark.parametrize(
    "options",
    [["--every-choice", "--early-exit"], ["--every-choice", "--graph=dot"], ["--max-runs=5"]],
)
def test_an_option_that_would_be_ignored_is_refused(project, sscover, options):
    status, _, errors = sscover("explain", *project.formulas("wrong"), *options)
    assert (status, options[-1].partition("=")[0] in errors) == (2, True)
