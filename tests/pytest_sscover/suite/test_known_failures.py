"""A known failure excuses the very failure that was recorded, and nothing else.

The first tests go through pytest and its options. The rest hold a bench's records against the file.
"""

import json
import re

import pytest
import yaml

from pytest_sscover.analysis.assessment import assess, with_failures_recorded
from pytest_sscover.session.outcomes import case_outcome
from pytest_sscover.suite.known import read_known, update_known, with_known_failures
from pytest_sscover.utils.errors import UserError

KNOWN = "my.known.yaml"
DIGEST_OF_WRONG = "31c9a058370b7e10"
# The file that --sscover-record writes for a suite of right.cnf and wrong.cnf.
RECORDED = """\
# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "wrong.cnf", "solver": "ssc", "digest": "DIGEST", "faults": ["false-unsat"]}
""".replace("DIGEST", DIGEST_OF_WRONG)


def write_recorded_suite(folder):
    """Write a suite of right.cnf and wrong.cnf, and return the path of its known failures."""
    folder.suite("right", "wrong")
    return folder.write(KNOWN, RECORDED)


def write_entry(bench, record, faults):
    """Write the record's case as the only known failure, with no kind, and return the path."""
    entry = {"instance": record.instance, "solver": record.solver, "digest": record.digest}
    return bench.write(KNOWN, json.dumps({"version": 1, "failures": [entry | {"faults": faults}]}))


def assess_with_known(bench, records):
    """Assess the records against the bench's file of known failures."""
    known = read_known(bench.path / KNOWN, KNOWN)
    return assess(with_known_failures(record, known) for record in records)


def outcomes(bench, records):
    """Return the outcome that pytest would show for each record, given the known failures."""
    return [case_outcome(record) for record in assess_with_known(bench, records).records]


def outcome_kinds(bench, records):
    """Return "passed", "failed", "xfailed" or "skipped" for each record."""
    return [outcome.kind for outcome in outcomes(bench, records)]


def record_failures(bench, records):
    """Update the known failures as --sscover-record does, and return each case's outcome kind."""
    assessment = with_failures_recorded(assess_with_known(bench, records))
    update_known(bench.path / KNOWN, KNOWN, [*assessment.records, *assessment.growth])
    return [case_outcome(record).kind for record in assessment.records]


def record_of_script(bench, code, settings=""):
    """Try a command that runs this Python code on right.cnf, and return its record."""
    solver = f"{{name: mine, command: {bench.script(code)}}}"
    bench.suite("right", settings=f"solver: {solver}\n{settings}")
    return bench.record()


def record_of_function(bench, module, code):
    """Try the function `solve` of a module with this code on right.cnf, and return its record."""
    bench.write(f"{module}.py", code)
    bench.suite("right", settings=f"solver: {{name: mine, python: '{module}:solve'}}")
    return bench.record()


def assert_excuses_only_the_first(bench, first, second):
    """Record the failure of one record of a case, and see that it does not excuse the other."""
    record_failures(bench, [first])
    assert outcome_kinds(bench, [first]) == ["xfailed"]
    [outcome] = outcomes(bench, [second])
    assert outcome.kind == "failed"
    assert re.match(r"out-of-date: the known .* was .*, but now it is ", outcome.text)


def test_a_recorded_failure_is_an_xfail_unless_strict(project):
    project.suite("right", "wrong")
    project.run("--sscover-record").assert_outcomes(passed=1, xfailed=1)
    assert (project.path / KNOWN).read_text() == RECORDED
    assert project.records()[1]["digest"] == DIGEST_OF_WRONG

    project.run().assert_outcomes(passed=1, xfailed=1)
    assert [record["known"] for record in project.records()] == [False, True]
    project.run("--sscover-strict").assert_outcomes(passed=1, failed=1)


def test_a_known_failure_that_passes_is_red_until_it_is_recorded(project):
    project.suite("right")
    project.run("--sscover-record", "--sscover-c=1").assert_outcomes(xfailed=1)

    result = project.run("--sscover-html=report.html")
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["out-of-date: the known failure (over-budget) now passes"])
    assert "1 case of ssc failed: out-of-date" in (project.path / "report.html").read_text()

    project.run("--sscover-record").assert_outcomes(passed=1)
    assert not (project.path / KNOWN).exists()


def test_recording_keeps_the_cases_that_did_not_run_and_sorts(project):
    known = write_recorded_suite(project)
    project.run("--sscover-record", "--sscover-c=1", "-k", "right")
    entries = yaml.safe_load(known.read_text())["failures"]
    assert [entry["instance"] for entry in entries] == ["right.cnf", "wrong.cnf"]
    assert [entry["faults"] for entry in entries] == [["over-budget"], ["false-unsat"]]


def test_a_damaged_file_stops_the_run(project):
    known = write_recorded_suite(project)
    damaged = RECORDED.replace("version: 1", "version: 2")
    known.write_text(damaged)
    result = project.run("--sscover-record")
    result.stdout.fnmatch_lines(["my.known.yaml, line 2: version: *upgrade*"])
    assert result.ret == pytest.ExitCode.INTERRUPTED
    assert known.read_text() == damaged


def test_any_file_name_survives_the_round_trip(project):
    for name in ("no", 'a: "b" #c', "new\nline", "😀 ü", "x::y", "back\\slash"):
        [formula] = project.formulas("wrong")
        formula.rename(project.path / f"{name}.cnf")
    project.suite()
    project.run("--sscover-record")
    project.run().assert_outcomes(xfailed=6)


def test_steeper_growth_is_red(project):
    def run_growing_as(power, *options):
        project.write("mine.py", f"def solve(c, m): m.add(len(c) ** {power}); return [1]")
        return project.run("-k", "growth", *options)

    project.write("units.py", "def units(n): return [[1]] * n")
    project.write(
        "my.suite.yaml",
        """
        solver: {name: mine, python: 'mine:solve'}
        max_exponent: 1
        generate: {family: 'units:units', n: [4, 8, 16]}
        """,
    )
    run_growing_as(3, "--sscover-record").assert_outcomes(xfailed=1, deselected=3)
    run_growing_as(2).assert_outcomes(xfailed=1, deselected=3)
    run_growing_as(4).stdout.fnmatch_lines(["*was N^3, but now it is N^4", "*1 failed*"])


def test_comments_and_line_ends_do_not_change_the_formula(bench):
    write_recorded_suite(bench)
    path = bench.path / "wrong.cnf"
    path.write_bytes(b"c saved on Windows\r\n" + path.read_bytes().replace(b"\n", b"\r\n"))
    assert outcome_kinds(bench, bench.records()) == ["passed", "xfailed"]


@pytest.mark.parametrize(
    "clauses", ["3 0 1 2 0 -2 -3 0 -1 -2 0 3 0", "1 0"], ids=["still-fails", "passes"]
)
def test_a_changed_formula_is_red(bench, clauses):
    write_recorded_suite(bench)
    bench.write("wrong.cnf", clauses)
    unchanged, changed = outcomes(bench, bench.records())
    assert unchanged.kind == "passed"
    assert changed.kind == "failed"
    assert changed.text.startswith("out-of-date: the formula has changed")


def test_a_new_fault_is_red(bench):
    write_recorded_suite(bench)
    _, outcome = outcomes(bench, bench.records(c=1))
    assert outcome.kind == "failed"
    assert "was false-unsat, but now it is false-unsat, over-budget\n" in outcome.text


def test_other_switches_are_another_solver(bench):
    write_recorded_suite(bench)
    bench.suite(settings="options: {rescan: true}")
    assert outcome_kinds(bench, bench.records()) == ["passed", "failed"]


def test_mistakes_in_the_suite_cannot_be_recorded(bench):
    bench.suite("wrong", settings="expect: unsat")
    bench.write("bad.cnf", "nonsense")
    assert record_failures(bench, bench.records()) == ["failed", "failed"]
    assert not (bench.path / KNOWN).exists()


def test_a_reference_that_times_out_neither_clears_nor_confirms_a_failure(bench):
    bench.write(
        "my.suite.yaml", "generate: {family: pigeonhole, holes: 14}\nreference_timeout: 0.05"
    )
    record = bench.record()
    known = write_entry(bench, record, ["false-unsat"])
    before = known.read_text()
    assert outcome_kinds(bench, [record]) == ["skipped"]
    assert record_failures(bench, [record]) == ["skipped"]
    assert known.read_text() == before


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version: 1", "version: 2", "line 2: version: .*upgrade"),
        ("false-unsat", "bad-input", "line 4: .*found 'bad-input'$"),
        ("failures:\n", "failures:\n<<<<<<< HEAD\n", "line 4: a merge conflict "),
    ],
    ids=["later version", "fault of the suite", "merge conflict"],
)
def test_a_damaged_file_is_named_and_never_overwritten(bench, old, new, message):
    known = write_recorded_suite(bench)
    damaged = RECORDED.replace(old, new)
    known.write_text(damaged)
    records = bench.records()
    with pytest.raises(UserError, match=rf"^my\.known\.yaml, {message}"):
        update_known(known, KNOWN, records)
    assert known.read_text() == damaged


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("def solve(c, m): raise RecursionError", "def solve(c, m): x("),
        ("def solve(c, m): raise ValueError", "raise ValueError"),
    ],
    ids=["syntax error", "same exception on import"],
)
def test_a_functions_known_failure_excuses_no_other_kind(bench, before, after):
    known = record_of_function(bench, "before", before)
    other = record_of_function(bench, "after", after)
    assert_excuses_only_the_first(bench, known, other)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("exit(1)", "print('s UNSATISFIABLE'); exit(1)"),
        ("raise RecursionError", "raise KeyError"),
        ("import os; os.abort()", "exit(3)"),
        ("exit(3)", "print('s UNKNOWN')"),
        ("print('s SATISFIABLE\\nv 1 2 0')", "print('s SATISFIABLE')"),
    ],
    ids=["an answer too", "another exception", "no signal", "gives up", "no model"],
)
def test_a_commands_known_failure_excuses_no_other_kind(bench, before, after):
    known = record_of_script(bench, before)
    other = record_of_script(bench, after)
    assert_excuses_only_the_first(bench, known, other)


@pytest.mark.parametrize(
    ("stored", "code"),
    [
        ("crash", "exit(3)"),
        ("crash", "print('s UNKNOWN')"),
        ("crash", "import time; x = b'x' * 10**8; time.sleep(600)"),
        ("bad-model", "print('s SATISFIABLE')"),
    ],
    ids=["crash", "unknown", "memory", "no-model"],
)
def test_an_entry_of_the_first_release_keeps_its_meaning(bench, stored, code):
    record = record_of_script(bench, code, "memory: 50")
    write_entry(bench, record, [stored])
    assert outcome_kinds(bench, [record]) == ["xfailed"]


def test_an_allowed_fault_neither_clears_nor_needs_an_entry(bench):
    record = record_of_script(bench, "print('s UNKNOWN')", "allow: unknown")
    assert record_failures(bench, [record]) == ["skipped"]
    assert not (bench.path / KNOWN).exists()

    known = write_entry(bench, record, ["false-unsat"])
    before = known.read_text()
    assert outcome_kinds(bench, [record]) == ["skipped"]
    record_failures(bench, [record])
    assert known.read_text() == before


def test_known_failures_name_a_run_only_where_the_runs_differ(bench):
    def records_wrong_on(seeds, repeat):
        script = f"case {{seed}} in {seeds}) exit 20;; *) echo v 1 -2 0; exit 10;; esac"
        solver = {"name": "mine", "command": ["sh", "-c", script]}
        bench.suite("right", settings=f"solver: {json.dumps(solver)}")
        return bench.records(repeat=repeat)

    def known_runs():
        entries = yaml.safe_load((bench.path / KNOWN).read_text())["failures"]
        return [entry.get("run") for entry in entries]

    record_failures(bench, records_wrong_on("*", repeat=3))
    assert known_runs() == [None]
    assert outcome_kinds(bench, records_wrong_on("*", repeat=4)) == ["xfailed"] * 4

    records = records_wrong_on("0|2", repeat=3)
    record_failures(bench, [records[1]])
    assert known_runs() == [0, 2]
    assert outcome_kinds(bench, records) == ["xfailed", "passed", "xfailed"]
    assert outcome_kinds(bench, records_wrong_on("0|2", repeat=1)) == ["xfailed"]


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [
        ({"faults": ["crash"]}, {"faults": ["memory"], "timeout": 1}, 0),
        ({"faults": ["unknown"], "timeout": 1}, {"faults": ["crash"]}, 0),
        ({"faults": ["bad-model"]}, {"faults": ["no-model"], "timeout": 1}, 0),
        ({"faults": ["crash"], "timeout": 1}, {"faults": ["memory"], "timeout": 1}, 1),
        ({"faults": ["crash"]}, {"faults": ["no-model"], "timeout": 1}, 1),
    ],
    ids=["memory", "unknown", "no-model", "both are recent", "never its name"],
)
def test_compare_matches_a_fault_under_its_former_name(project, sscover, old, new, status):
    """A record with no `timeout` is one of the first release."""
    case = {"version": 1, "suite": "s", "instance": "i", "solver": "mine"}
    project.write("old.jsonl", json.dumps(case | old))
    project.write("new.jsonl", json.dumps(case | new))
    result = sscover("compare", "old.jsonl", "new.jsonl")
    assert result.status == status
    assert ("0 changes" in result.output) == (status == 0)
