import json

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
    project.run("--sscover-html=report.html")
    assert "1 case of ssc failed: out-of-date" in (project.path / "report.html").read_text()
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


def known_as(project, **entry):
    """An entry as a user has it stored, for the last run's first case."""
    record = project.records()[0]
    entry = {"instance": record["instance"], "solver": "mine", "digest": record["digest"], **entry}
    return project.write("my.known.yaml", yaml.safe_dump({"version": 1, "failures": [entry]}))


@pytest.mark.parametrize(
    ("solver", "before", "after"),
    [
        ("python: 'script:solve'", "def solve(c, m): raise RecursionError", "def solve(c, m): x("),
        ("python: 'script:solve'", "def solve(c, m): raise ValueError", "raise ValueError"),
        ("command: COMMAND", "exit(1)", "print('s UNSATISFIABLE'); exit(1)"),
        ("command: COMMAND", "raise RecursionError", "raise KeyError"),
        ("command: COMMAND", "import os; os.abort()", "exit(3)"),
        ("command: COMMAND", "exit(3)", "print('s UNKNOWN')"),
        ("command: COMMAND", "print('s SATISFIABLE\\nv 1 2 0')", "print('s SATISFIABLE')"),
    ],
)
def test_a_known_failure_excuses_no_other_kind(project, solver, before, after):
    solver = solver.replace("COMMAND", project.script(before))
    project.suite("right", settings=f"solver: {{name: mine, {solver}}}")
    project.run("--sscover-record")
    project.run().assert_outcomes(xfailed=1)
    project.script(after)
    project.run().stdout.fnmatch_lines(["Out of date: the known * was *, but now it is *"])


@pytest.mark.parametrize(
    ("stored", "code"),
    [
        ("crash", "exit(3)"),
        ("crash", "print('s UNKNOWN')"),
        ("crash", "import time; x = b'x' * 10**8; time.sleep(9)"),
        ("bad-model", "print('s SATISFIABLE')"),
    ],
)
def test_an_entry_of_the_first_release_keeps_its_meaning(project, stored, code):
    project.suite(
        "right", settings=f"memory: 50\nsolver: {{name: mine, command: {project.script(code)}}}"
    )
    project.run()
    known_as(project, faults=[stored])
    project.run().assert_outcomes(xfailed=1)


def test_steeper_growth_is_red(project):
    def grow_as(power):
        project.write("mine.py", f"def solve(c, m): m.add(len(c) ** {power}); return [1]")
        return "-k", "growth"

    project.write("units.py", "def units(n): return [[1]] * n")
    project.write(
        "my.suite.yaml",
        "solver: {name: mine, python: 'mine:solve'}\nmax_exponent: 1\n"
        "generate: {family: 'units:units', n: [4, 8, 16]}",
    )
    project.run(*grow_as(3), "--sscover-record").assert_outcomes(xfailed=1, deselected=3)
    project.run(*grow_as(2)).assert_outcomes(xfailed=1, deselected=3)
    project.run(*grow_as(4)).stdout.fnmatch_lines(["*was N^3, but now it is N^4", "*1 failed*"])


def test_an_allowed_fault_neither_clears_nor_needs_an_entry(project):
    command = project.script("print('s UNKNOWN')")
    project.suite("right", settings=f"allow: unknown\nsolver: {{name: mine, command: {command}}}")
    project.run("--sscover-record").assert_outcomes(skipped=1)
    assert not (project.path / "my.known.yaml").exists()
    text = (known := known_as(project, faults=["false-unsat"])).read_text()
    project.run().assert_outcomes(skipped=1)
    project.run("--sscover-record")
    assert known.read_text() == text


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [
        ({"faults": ["crash"]}, {"faults": ["memory"], "timeout": 1}, 0),
        ({"faults": ["unknown"], "timeout": 1}, {"faults": ["crash"]}, 0),
        ({"faults": ["bad-model"]}, {"faults": ["no-model"], "timeout": 1}, 0),
        ({"faults": ["crash"], "timeout": 1}, {"faults": ["memory"], "timeout": 1}, 1),
        ({"faults": ["crash"]}, {"faults": ["no-model"], "timeout": 1}, 1),
    ],
)
def test_compare_matches_a_fault_under_its_former_name(project, sscover, old, new, status):
    case = {"version": 1, "suite": "s", "instance": "i", "solver": "mine"}
    paths = [project.write(name, json.dumps(case | own)) for name, own in (("a", old), ("b", new))]
    found, printed, _ = sscover("compare", *paths)
    assert (found, "0 changes" in printed) == (status, not status)
