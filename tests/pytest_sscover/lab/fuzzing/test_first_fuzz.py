"""What a newcomer meets in `fuzz` and `shrink`."""

FEW_FORMULAS = "--exhaustive=2", "--variables=1"
ALWAYS_SAT = "--command=sh -c 'exit 10'"


def test_fuzz_says_when_it_chose_ssc(fuzz):
    assert "we chose SSC. For yours, give --solver" in fuzz(*FEW_FORMULAS).output
    assert "chose" not in fuzz("--solver=ssc", *FEW_FORMULAS).output


def test_a_missing_model_comes_with_a_hint(fuzz):
    assert "give --no-model" in fuzz(ALWAYS_SAT, "--finds=1", *FEW_FORMULAS).output


def test_a_solver_with_no_model_is_judged_by_its_verdicts(fuzz):
    result = fuzz(ALWAYS_SAT, "--no-model", *FEW_FORMULAS)
    assert result.status == 1
    assert "false-sat" in result.output
    assert "no-model" not in result.output


def test_shrink_can_do_without_a_model_too(bench, quick_sscover):
    [right] = bench.formulas("right")
    result = quick_sscover("shrink", right, ALWAYS_SAT, "--no-model", "--out=s.cnf")
    assert "shows no fault" in result.errors


def test_with_no_model_and_no_reference_nothing_would_be_judged(fuzz):
    assert fuzz("--no-model", "--no-reference").status == 2


def test_a_bare_exit_status_comes_with_the_last_line(fuzz):
    output = fuzz("--command=sh -c 'echo no options >&2; exit 3'", "--finds=1").output
    assert "it exited with status 3 (its last line: no options)" in output


def test_an_empty_clause_is_named(fuzz):
    output = fuzz(ALWAYS_SAT, "--no-model", "--finds=1").output
    assert "(empty clause)" in output
    assert "()" not in output
