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
