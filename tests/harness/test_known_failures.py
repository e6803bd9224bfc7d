import pytest
import yaml


@pytest.fixture
def known(project):
    project.suite("right", "wrong")
    project.run("--sscover-record").assert_outcomes(passed=1, xfailed=1)
    return project.path / "my.known.yaml"


def test_a_recorded_failure_is_an_xfail_unless_strict(project, known):
    entry = {
        "instance": "wrong.cnf",
        "solver": "ssc",
        "digest": project.records()[1]["digest"],
        "faults": ["false-unsat"],
    }
    assert yaml.safe_load(known.read_text()) == {"version": 1, "failures": [entry]}
    project.run().assert_outcomes(passed=1, xfailed=1)
    assert [record["known"] for record in project.records()] == [False, True]
    project.run("--sscover-strict").assert_outcomes(passed=1, failed=1)


def test_comments_and_line_ends_do_not_change_the_formula(project, known):
    path = project.path / "wrong.cnf"
    path.write_bytes(b"c saved on Windows\r\n" + path.read_bytes().replace(b"\n", b"\r\n"))
    project.run().assert_outcomes(passed=1, xfailed=1)


@pytest.mark.parametrize(
    "clauses", ["3 0 1 2 0 -2 -3 0 -1 -2 0 3 0", "1 0"], ids=["still-fails", "passes"]
)
def test_a_changed_formula_is_red(project, known, clauses):
    project.write("wrong.cnf", clauses)
    result = project.run()
    result.assert_outcomes(passed=1, failed=1)
    result.stdout.fnmatch_lines(["Out of date: the formula has changed*"])


def test_a_new_fault_is_red(project, known):
    result = project.run("-k", "wrong", "--sscover-c=1")
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["*was false-unsat, but now it is false-unsat, over-budget"])


def test_other_switches_are_another_solver(project, known):
    project.suite(settings="options: {rescan: true}")
    project.run().assert_outcomes(passed=1, failed=1)


def test_a_known_failure_that_passes_is_red_until_it_is_recorded(project):
    project.suite("right")
    project.run("--sscover-record", "--sscover-c=1").assert_outcomes(xfailed=1)
    project.run().stdout.fnmatch_lines(
        ["Out of date: the known failure (over-budget) now passes", "*1 failed*"]
    )
    project.run("--sscover-record").assert_outcomes(passed=1)
    assert not (project.path / "my.known.yaml").exists()


def test_recording_keeps_the_cases_that_did_not_run_and_sorts(project, known):
    project.run("--sscover-record", "--sscover-c=1", "-k", "right")
    entries = yaml.safe_load(known.read_text())["failures"]
    assert [(e["instance"], e["faults"]) for e in entries] == [
        ("right.cnf", ["over-budget"]),
        ("wrong.cnf", ["false-unsat"]),
    ]


def test_mistakes_in_the_suite_cannot_be_recorded(project):
    project.suite("wrong", settings="expect: unsat")
    project.write("bad.cnf", "nonsense")
    project.run("--sscover-record").assert_outcomes(failed=2)
    assert not (project.path / "my.known.yaml").exists()


def test_a_reference_that_times_out_neither_clears_nor_confirms_a_failure(project):
    project.write("my.suite.yaml", "generate: {family: pigeonhole, holes: 14}\ntimeout: 1")
    project.run()
    entry = {
        "instance": "pigeonhole-holes14",
        "solver": "ssc",
        "digest": project.records()[0]["digest"],
        "faults": ["false-unsat"],
    }
    known = project.write(
        "my.known.yaml", text := yaml.safe_dump({"version": 1, "failures": [entry]})
    )
    project.run().assert_outcomes(skipped=1)
    project.run("--sscover-record").assert_outcomes(skipped=1)
    assert known.read_text() == text


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version: 1", "version: 2", "line 2: version: *upgrade*"),
        ("false-unsat", "bad-input", "line 4: *found 'bad-input'"),
        ("failures:\n", "failures:\n<<<<<<< HEAD\n", "line 4: a merge conflict *"),
    ],
)
def test_a_damaged_file_is_named_and_never_overwritten(project, known, old, new, message):
    known.write_text(damaged := known.read_text().replace(old, new))
    result = project.run("--sscover-record")
    result.stdout.fnmatch_lines([f"my.known.yaml, {message}"])
    assert (result.ret, known.read_text()) == (pytest.ExitCode.INTERRUPTED, damaged)


def test_any_file_name_survives_the_round_trip(project):
    for name in ("no", 'a: "b" #c', "new\nline", "😀 ü", "x::y", "back\\slash"):
        project.formulas("wrong")[0].rename(project.path / f"{name}.cnf")
    project.suite()
    project.run("--sscover-record")
    project.run().assert_outcomes(xfailed=6)
