"""What a newcomer meets in `fuzz` and `shrink`."""

QUICK = "--exhaustive=2", "--variables=1"


def test_fuzz_says_when_it_chose_ssc(sscover):
    assert "we chose SSC. For yours, give --solver" in sscover("fuzz", *QUICK)[1]
    assert "chose" not in sscover("fuzz", "--solver=ssc", *QUICK)[1]


def test_a_solver_with_no_model_is_judged_by_its_verdicts(project, sscover):
    always_sat = "--command=sh -c 'exit 10'"
    assert "give --no-model" in sscover("fuzz", always_sat, "--out=noisy", *QUICK)[1]
    status, printed, _ = sscover("fuzz", always_sat, "--no-model", *QUICK)
    assert status == 1
    assert "false-sat" in printed
    assert "no-model" not in printed
    [right] = project.formulas("right")
    assert "shows no fault" in sscover("shrink", right, always_sat, "--no-model", "--out=s.cnf")[2]


def test_with_no_model_and_no_reference_nothing_would_be_judged(sscover):
    assert sscover("fuzz", "--no-model", "--no-reference")[0] == 2


def test_a_bare_exit_status_comes_with_the_last_line(sscover):
    printed = sscover("fuzz", "--command=sh -c 'echo no options >&2; exit 3'", "--finds=1")[1]
    assert "it exited with status 3 (its last line: no options)" in printed


def test_an_empty_clause_is_named(sscover):
    printed = sscover("fuzz", "--command=sh -c 'exit 10'", "--no-model", "--finds=1")[1]
    assert "(empty clause)" in printed
    assert "()" not in printed
