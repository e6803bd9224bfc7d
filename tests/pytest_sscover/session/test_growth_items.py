"""The item that holds a sweep to its `max_exponent`."""

import pytest
from samples import SWEEP


@pytest.mark.parametrize(
    "options", [[], ["-n2"], ["--sscover-shard=1/1"]], ids=["serial", "xdist", "shard"]
)
@pytest.mark.usefixtures("one_judge")
def test_a_wrong_verdict_in_a_sweep_is_red_under_k_growth(project, options):
    project.write("my.suite.yaml", "max_exponent: 9\ngenerate: {family: queens, size: [1, 3, 4]}")
    assert project.run("-k", "growth", *options).ret == 1
    assert project.faults()["queens-size4"] == ["false-unsat"]

    project.run("--sscover-record")
    assert project.run("-k", "growth", *options).ret == 0


@pytest.mark.parametrize(
    ("solvers", "options", "status"),
    [
        ("glucose4", [], 1),
        ("[glucose4, ssc]", ["-x"], 0),
        ("ssc", ["--sscover-solver=glucose4"], 0),
    ],
    ids=["alone", "beside one that counts", "as a guest"],
)
def test_a_solver_with_no_counter_in_a_run(project, solvers, options, status):
    family = "{family: pigeonhole, holes: [2, 3, 4], max_exponent: 3}"
    project.write("my.suite.yaml", f"solver: {solvers}\ngenerate: {family}")
    result = project.run(*options)
    assert result.ret == status
    assert "1 growth limit of glucose4 could not be checked" in " ".join(result.outlines)


@pytest.mark.usefixtures("one_judge")
def test_growth_is_judged_whenever_the_whole_sweep_has_run(project):
    sweep = "generate: {family: pigeonhole, holes: [2, 3, 4]}"
    project.write("my.suite.yaml", f"max_exponent: 1\n{sweep}")
    project.run("-k", "not growth").assert_outcomes(passed=3, failed=1, deselected=1)
    project.run("-k", "not growth and not holes2").assert_outcomes(passed=2, deselected=2)


@pytest.mark.parametrize("options", [[], ["-n1"]], ids=["serial", "xdist"])
def test_max_exponent_is_an_item_that_can_fail(project, options):
    project.write("my.suite.yaml", SWEEP)
    result = project.run("-k", "growth", "-rs", *options)
    wrong_cases = sum(bool(record["faults"]) for record in project.records())
    result.assert_outcomes(passed=1, failed=3 + wrong_cases)
    result.stdout.fnmatch_lines(["over-budget: the count grows as N^3.*, and max_exponent is 3"])
    result.stdout.fnmatch_lines(["unchecked: growth not fitted: too few sizes*"])
