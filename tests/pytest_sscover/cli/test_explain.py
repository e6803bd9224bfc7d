"""`sscover explain` tells SSC's run, draws its graph, and walks every choice that it had."""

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
    ids=[
        "fatal removal",
        "alpha 1",
        "later fatal removal",
        "fatal generation",
        "extension",
        "proved no",
        "bad model",
        "unproved no",
        "empty clause",
    ],
)
def test_it_tells_the_run(bench, quick_sscover, clauses, options, said):
    bench.write("f.cnf", clauses)
    result = quick_sscover("explain", "f.cnf", *options)
    assert result.status == 0
    assert said in " ".join(result.output.split())


@pytest.mark.parametrize(
    ("language", "lines"),
    [
        ("dot", ['v1 -> v2 [label="&2"];', 'v2 -> v4 [label="∨3"];']),
        ("mermaid", ['v1 -->|"&2"| v2', 'v3(["v3 removed"])']),
    ],
    ids=["dot", "mermaid"],
)
def test_the_drawing(bench, quick_sscover, language, lines):
    bench.write("f.cnf", "1 0 -1 2 0 -2 3 4 0 -3 0")
    output = quick_sscover("explain", "f.cnf", f"--graph={language}").output
    drawing = [line.strip() for line in output.splitlines()]
    for line in lines:
        assert line in drawing


def every_choice(sscover, path, *options):
    """Run `explain --every-choice`. Give the line of each setting, and all the text as one line."""
    result = sscover("explain", "--every-choice", path, *options)
    assert result.status == 0
    lines = re.findall(r"(?m)^alpha=\d revive=\w+: +(.*)", result.output)
    return lines, " ".join(result.output.split())


def test_every_choice_finds_the_lucky_run_that_ssc_misses(bench, quick_sscover):
    lines, text = every_choice(quick_sscover, *bench.formulas("wrong"))
    assert lines[:2] == ["2 of 3 possible runs find a model"] * 2
    assert "A lucky run, with (alpha=0 revive=false) and (alpha=0 revive=true)" in text
    assert "v2 is removed" in text
    assert "True variables: 1 3. That is right" in text
    assert "no rule of choice" not in text


@pytest.mark.parametrize(
    ("name", "hopeless_settings", "said"),
    [
        ("nine", [0, 1], "(alpha=0 revive=true), every run answers"),
        ("sixteen", [0, 1, 2, 3], "the reference finds a model. With all four settings, every run"),
    ],
    ids=["nine", "sixteen"],
)
def test_no_choice_helps_on_the_shipped_formulas(
    root, quick_sscover, name, hopeless_settings, said
):
    lines, text = every_choice(quick_sscover, root / f"suites/counterexamples/{name}-literals.cnf")
    assert len(lines) == 4
    hopeless = [n for n, line in enumerate(lines) if re.match(r"0 of \d+ possible runs", line)]
    assert hopeless == hopeless_settings
    assert said in text


@pytest.mark.parametrize(
    ("clauses", "line", "said"),
    [
        ("1 0 -1 0", "0 of 1", "finds no model either"),
        ("1 2 0 -1 -2 0 0", "0 of 1", "finds no model either"),
        ("p cnf 0 0", "1 of 1", "True variables: none"),
    ],
    ids=["contradiction", "empty clause", "no clauses"],
)
def test_every_choice_blames_no_right_answer(bench, quick_sscover, clauses, line, said):
    lines, text = every_choice(quick_sscover, bench.write("f.cnf", clauses))
    assert lines == [f"{line} possible runs find a model"] * 4
    assert said in text
    assert "no rule of choice" not in text


@pytest.mark.parametrize(
    ("limit", "line"),
    [
        ("--max-runs=1", "stopped after 1 run (--max-runs): 0 find a model"),
        ("--seconds=1e-12", "stopped after 0 runs (--seconds): 0 find a model"),
    ],
    ids=["runs", "seconds"],
)
def test_a_walk_that_is_cut_short_concludes_nothing(bench, quick_sscover, limit, line):
    lines, text = every_choice(quick_sscover, *bench.formulas("wrong"), "--alpha=0", limit)
    assert lines == [line] * 2
    assert "cut short" in text
    assert "no rule of choice" not in text


def test_a_walk_of_just_as_many_runs_as_the_limit_is_whole(bench, quick_sscover):
    options = "--alpha=0", "--revive", "--max-runs=3"
    lines, _ = every_choice(quick_sscover, *bench.formulas("wrong"), *options)
    assert lines == ["2 of 3 possible runs find a model"]


@pytest.mark.parametrize(
    "options",
    [["--every-choice", "--early-exit"], ["--every-choice", "--graph=dot"], ["--max-runs=5"]],
    ids=["early exit", "graph", "max runs"],
)
def test_an_option_that_would_be_ignored_is_refused(bench, quick_sscover, options):
    ignored = options[-1].partition("=")[0]
    result = quick_sscover("explain", *bench.formulas("wrong"), *options)
    assert result.status == 2
    assert ignored in result.errors


def test_it_asks_a_judge_of_its_own_whether_a_no_is_wrong(project, sscover):
    result = sscover("explain", *project.formulas("wrong"))
    assert result.status == 0
    assert "That is wrong" in result.output
