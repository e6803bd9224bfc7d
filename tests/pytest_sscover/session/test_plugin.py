"""A plain pytest run: its outcomes, its messages and its options."""

import re
import shlex
import sys

import pytest


def test_each_verdict_is_judged(project):
    project.suite("right", "wrong", "unsat")
    project.run().assert_outcomes(passed=2, failed=1)
    assert project.faults() == {"right.cnf": [], "unsat.cnf": [], "wrong.cnf": ["false-unsat"]}
    expected = {
        "version": 1, "suite": "my", "solver": "ssc", "variables": 3, "clauses": 4, "size": 7,
        "verdict": "unsat", "reference": "sat", "operations": 975, "bound": 761 * 7**3,
        "known": False,
    }  # fmt: skip
    *_, wrong = project.records()
    assert {field: wrong[field] for field in expected} == expected


def test_a_reference_that_cannot_decide_is_a_skip(project):
    # The reference has no time of its own here, so it gets the solver's.
    project.write(
        "my.suite.yaml",
        """
        solver: {name: a, command: [echo, s UNSATISFIABLE]}
        timeout: 0.5
        generate: [{family: pigeonhole, holes: [14, 2]}]
        """,
    )
    result = project.run("-rs")
    result.assert_outcomes(skipped=1, passed=1)
    result.stdout.fnmatch_lines(
        ["*Other faults: 1 unverified", "SKIPPED*my.suite.yaml:1: unverified*"]
    )
    hard, _ = project.records()
    assert hard["faults"] == ["unverified"]
    assert hard["reference"] is None


@pytest.mark.usefixtures("one_judge")
def test_require_verified_makes_a_skip_red(project):
    project.suite("unsat", settings="reference_timeout: 1e-9")
    project.run().assert_outcomes(skipped=1)
    project.run("--sscover-require-verified").assert_outcomes(failed=1)
    project.run("--sscover-require-verified", "--sscover-record").assert_outcomes(failed=1)


def test_a_bad_file_fails_only_its_own_item(project):
    project.suite("right")
    project.write("bad.cnf", "p cnf 1 1\none 0\n")
    result = project.run()
    result.assert_outcomes(passed=1, failed=1)
    result.stdout.fnmatch_lines(["bad-input: bad.cnf, line 2: *'one'"])
    result.stdout.no_fnmatch_line("*Traceback*")


@pytest.mark.parametrize(
    ("settings", "options"),
    [("lenient: true", []), ("", ["--sscover-lenient"])],
    ids=["in the manifest", "as an option"],
)
def test_a_lenient_read_warns_once_for_all_solvers(project, settings, options):
    project.suite(settings=f"solver: [ssc, ssc-backtrack]\n{settings}")
    project.write("short.cnf", "p cnf 1 2\n1 0\n")
    result = project.run(*options)
    result.assert_outcomes(passed=2)
    assert result.stdout.str().count("short.cnf: the header declares 2 clauses") == 1


def suggested_commands(result):
    """The arguments of each `sscover` command that the failures of a run suggest."""
    failures, _, _ = result.stdout.str().partition("= sscover =")
    return [shlex.split(command) for command in re.findall(r": sscover (.*)", failures)]


def test_the_diagnosis_and_its_commands(project, sscover):
    project.suite("wrong")
    result = project.run()
    result.stdout.fnmatch_lines([
        "false-unsat: a satisfiable formula was called unsatisfiable",
        "  solver     ssc says unsat (its claim, not proved)",
        "  reason     compatibility (Alg 4): clause 4 *",
        "  reference  cadical195 says sat",
        "  model      1 -2 3",
        "  operations 975 = 2.84 N^3; the bound is 261,023 (c = 761)",
        "*pytest my.suite.yaml --sscover-record",
    ])  # fmt: skip
    commands = suggested_commands(result)
    assert len(commands) == 2
    for command in commands:
        assert sscover(*command).status == 0, command


def test_the_commands_work_for_a_generated_formula_and_switches(project, sscover):
    project.write(
        "my.suite.yaml", "options: {alpha: 1, revive: true}\ngenerate: {family: queens, size: 4}"
    )
    commands = suggested_commands(project.run())
    assert len(commands) == 3
    for command in commands:
        assert sscover(*command).status == 0, command


@pytest.mark.usefixtures("one_judge")
def test_the_overrides(project):
    project.suite("wrong")
    project.run("--sscover-solver=ssc-backtrack").assert_outcomes(passed=1)
    project.run("--sscover-solver=ssc-backtrack", "--sscover-c=1").assert_outcomes(failed=1)
    project.write("slow.py", "import time\ndef solve(clauses, meter): time.sleep(600)")
    project.run("--sscover-solver=slow:solve", "--sscover-timeout=0.1")
    assert "timeout" in project.faults()["wrong.cnf"]
    project.run("--sscover-solver=scc").stdout.fnmatch_lines(["*did you mean 'ssc'*"])


@pytest.mark.parametrize(
    "option", ["--sscover-c=0", "--sscover-c=inf", "--sscover-timeout=soon", "--sscover-shard=3/2"]
)
def test_a_bad_option_is_a_usage_error(project, option):
    assert project.run(option).ret == pytest.ExitCode.USAGE_ERROR


@pytest.mark.usefixtures("one_judge")
def test_a_green_run_still_shows_the_refutation_in_80_plain_columns(project):
    project.suite("right", "wrong", "unsat").rename(project.path / f"{'long-name-' * 9}.suite.yaml")
    project.run("--sscover-record")
    result = project.run("--sscover-claims", "--color=no", "-q")
    assert result.ret == 0
    result.stdout.re_match_lines([
        r"long-name-\S* +ssc +3 +1/2 +1/1 +1 +2-7 +761 +\d+",
        r"  Correctness: refuted, 1 of 2 satisfiable formulas called unsatisfiable",
        r"  Bound: held on 3 of 3",
        r"Prop 5.3, RP .* held",
        r"Thm 7.3, total .* refuted +3/3",
        r"7, MaxSAT .* refuted +1/3",
        r"MaxSAT: this paper does not give that procedure",
    ])  # fmt: skip
    for line in result.outlines:
        assert len(line) <= 80
        assert line.isascii()
        assert line.isprintable()


def test_with_no_manifest_it_is_silent_and_imports_nothing_heavy(project):
    project.write(
        "test_mine.py",
        """
        import sys

        import pytest

        @pytest.fixture
        def sscover():
            "A user's own fixture of that name is not ours."

        def test_imports(sscover):
            assert not {"numpy", "pysat", "rich", "yaml", "pydantic", "solver"} & set(sys.modules)
            assert "pytest_sscover.plugin" in sys.modules
            assert "pytest_sscover.core.record" not in sys.modules
        """,
    )
    result = project.pytester.runpytest_subprocess("-q", "-p", "no:hypothesispytest")
    result.assert_outcomes(passed=1)
    assert "sscover" not in result.stdout.str()


def test_the_users_own_solver_module_hides_nothing_and_is_not_hidden(project):
    project.write("solver.py", "MINE = True\ndef solve(clauses, meter): return [1, -2]")
    project.write("test_mine.py", "def test_mine():\n    import solver\n    assert solver.MINE")
    project.suite("right", settings='solver: [ssc, {name: mine, python: "solver:solve"}]')
    project.pytester.runpytest_subprocess().assert_outcomes(passed=3)
    solving = project.pytester.run(sys.executable, "-m", "pytest_sscover", "solve", "right.cnf")
    assert solving.ret == 10


def test_the_summary_is_whole_after_the_plugins_attributes_were_read(project):
    """Some releases of pytest read them all, in search of fixtures."""
    project.write(
        "conftest.py",
        """
        import inspect
        def pytest_collection_finish(session):
            inspect.getmembers(session.config.pluginmanager.get_plugin("sscover-reporter"))
        """,
    )
    project.suite("right")
    project.run().stdout.fnmatch_lines(["Finding: *right in 1 of 1 case*"])


@pytest.mark.usefixtures("one_judge")
def test_a_run_needs_no_terminal(project):
    project.suite("right", "wrong")
    assert project.run("-p", "no:terminal").ret == pytest.ExitCode.TESTS_FAILED
    assert project.faults() == {"right.cnf": [], "wrong.cnf": ["false-unsat"]}
