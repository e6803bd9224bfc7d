"""Every call of a sequence is judged."""

import io
import shutil
from dataclasses import replace
from unittest.mock import Mock

import pytest

from pytest_sscover.adapters.python_class import IncrementalClass
from pytest_sscover.analysis.assessment import assess
from pytest_sscover.analysis.known_failures import failure_to_record
from pytest_sscover.core.classify import Requirements
from pytest_sscover.core.observation import Observation, ReferenceResult
from pytest_sscover.core.record import Record
from pytest_sscover.formulas.loaded import LoadedFormula
from pytest_sscover.host.importing import ImportPath
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.csv import csv_text
from pytest_sscover.report.failure_message import failure_message
from pytest_sscover.suite.case import Case, Settings, Solver
from pytest_sscover.suite.families import structured
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.trial.judge import reference
from pytest_sscover.utils.bundled import solver

# The calls are satisfiable, unsatisfiable with the core -1 -3, and satisfiable.
CALLS = "p inccnf\n1 2 0\na -1 0\n-2 3 0\na -1 -3 4 0\na 0\n"


def sequence(text):
    """Read the text of an iCNF file."""
    return solver.dimacs.reader.read_sequence(io.StringIO(text))


@pytest.fixture(scope="module")
def run(trial, data):
    """A function that tries a solver on a sequence, and returns the record.

    A name with a capital is that of a class in `scripted.py`.
    """

    def run(name, text=CALLS, **settings):
        if name.islower():
            candidate = Overrides(data).solver_named(name)
        else:
            path = ImportPath(f"scripted:{name}", data / "incremental")
            candidate = Solver(name, IncrementalClass(name, path))
        case = Case(source=sequence(text), solver=candidate, settings=Settings(**settings))
        return trial.run(case)

    return run


@pytest.mark.parametrize("name", ["Sound", "glucose4", "cadical195"])
def test_a_sound_solver_is_right(run, name):
    record = run(name)
    assert record.faults == ()
    assert record.right
    assert record.calls == 3
    assert record.failed_call is None


@pytest.mark.parametrize(
    ("name", "faults", "call", "detail"),
    [
        ("IgnoresAssumptions", "false-sat bad-model", 2, "in call 2, an unsatisfiable formula"),
        ("LosesAssumption", "bad-model", 1, "does not satisfy the assumption -1"),
        ("LeavesAssumptionUnset", "bad-model", 1, "it gives variable 1 no value"),
        ("ForgetsLateClause", "bad-model", 3, "does not satisfy clause 2, (-2 3)"),
        ("GivesNoModel", "no-model", 1, "gave no model"),
        ("GivesText", "bad-model", 1, "the model is '-1 2', and not a list"),
        ("SaysNo", "false-unsat", 1, "in call 1, a satisfiable formula"),
        ("ShortensCore", "bad-core", 2, "satisfiable under the assumptions that it called failed"),
        ("NegatesCore", "bad-core", 2, "the core holds 1, which was not assumed"),
        ("GivesUp", "unknown", 2, "in call 2, it gave up"),
        ("ReturnsStatus", "crash", 2, "it returned 20, which is no verdict"),
        ("Raises", "crash", 2, "in call 2, ZeroDivisionError"),
        ("RaisesInCore", "crash", 2, "in call 2, ZeroDivisionError"),
        ("Dies", "crash", 3, "in call 3, its process was killed by SIGKILL"),
        ("WrongAndThenDies", "false-unsat crash", 1, "in call 1"),
    ],
)
def test_the_first_call_that_goes_wrong_is_named(run, name, faults, call, detail):
    record = run(name)
    assert record.faults == tuple(faults.split())
    assert record.failed_call == call
    assert detail in record.details[record.faults[0]]


@pytest.mark.parametrize("name", ["Hangs", "HangsInCore"])
def test_a_hang_names_its_call(run, name):
    record = run(name, timeout=0.5, reference_timeout=60)
    assert record.faults == ("timeout",)
    assert record.failed_call == 2


def test_the_timeout_is_for_all_calls_together(run):
    record = run("Dawdles", timeout=0.5, reference_timeout=60)
    assert record.faults == ("timeout",)


def test_fetching_models_is_on_neither_clock(run):
    record = run("SlowToTell", timeout=0.5, clock="cpu", reference_timeout=60)
    assert record.faults == ()
    assert record.cpu_seconds < 0.3
    assert record.seconds < 0.6  # two models take that long


def test_a_class_runs_a_plain_formula(run):
    record = run("Sound", "p cnf 1 2\n1 0\n-1 0\n")
    assert record.right
    assert record.calls is None


def test_expect_speaks_of_the_last_call(run):
    assert run("Sound", expect="sat").faults == ()
    assert run("Sound", expect="unsat").faults == ("bad-expectation",)


@pytest.mark.parametrize("name", ["ssc", "kissat404", "/bin/true"])
def test_a_solver_that_is_not_incremental_is_refused_and_not_blamed(run, name):
    record = run(name)
    assert record.faults == ("bad-input",)
    assert "is not incremental" in record.details["bad-input"]


def test_a_good_last_call_does_not_vouch_for_an_earlier_no(run):
    record = run("Sound", reference=None)
    assert record.faults == ("unverified",)
    assert record.details["unverified"].startswith("in call 2,")
    assert record.failed_call is None
    assert not record.right


def test_a_call_that_is_too_hard_hides_no_later_fault(run):
    clauses = structured.pigeonhole(14).clauses
    hard = "".join(f"-999 {' '.join(map(str, clause))} 0\n" for clause in clauses)
    text = f"p inccnf\n{hard}a 999 0\na 1 -1 0\n"
    undecided = run("AlwaysNo", text, reference_timeout=0.05)
    wrong = run("AlwaysNo", f"{text}a 0\n", reference_timeout=0.3)
    assert undecided.faults == ("unverified",)
    assert wrong.faults == ("false-unsat",)
    assert wrong.failed_call == 3


def settled(monkeypatch, calls, confirmed, fresh):
    """Settle so many calls that each got a "no", by references whose verdicts are fixed.

    `confirmed` is the verdict of the incremental reference, and `fresh` that of a fresh one.
    Returns the truth of each call, and how often a fresh reference was asked.
    """
    consult = Mock(return_value=ReferenceResult(fresh))
    monkeypatch.setattr(reference, "_verdicts", lambda _, __, own, *___: [confirmed] * len(own))
    monkeypatch.setattr(reference, "consult", consult)
    formula, made = sequence("p inccnf\n" + "".join(f"a {n + 1} 0\n" for n in range(calls)))
    *earlier, last = (
        Observation(verdict="unsat", call=n, assumptions=(n,), core=(n,))
        for n in range(1, calls + 1)
    )
    seen = reference.Reference(None, None).settle(
        last._replace(earlier_calls=tuple(earlier)),
        LoadedFormula(formula, calls=made),
        Settings(),
        Requirements(calls=calls),
    )
    return [call.truth for call in (*seen.earlier_calls, seen)], consult.call_count


def test_the_incremental_reference_confirms_by_itself(monkeypatch):
    truths, asked = settled(monkeypatch, 2, confirmed="unsat", fresh="sat")
    assert truths == ["unsat", "unsat"]
    assert asked == 0


def test_only_a_fresh_reference_can_blame(monkeypatch):
    truths, asked = settled(monkeypatch, 2, confirmed="sat", fresh="unsat")
    assert truths == ["unsat", "unsat"]
    assert asked == 2


def test_the_reference_is_left_in_peace_after_three_undecided_calls(monkeypatch):
    truths, asked = settled(monkeypatch, 5, confirmed=None, fresh=None)
    assert truths == [None] * 5
    assert asked == 3


def record_of(**fields):
    """A record with no faults, but for what the fields say."""
    return Record(**{"suite": "s", "instance": "f", "solver": "a", "faults": ()} | fields)


@pytest.mark.parametrize(
    ("fields", "chosen", "expected"),
    [
        ({"command": ("python-sat", "glucose4")}, "cadical195", "cadical195"),
        ({"command": ("python-sat", "cadical153")}, "cadical195", "glucose4"),
        ({"solver_version": "CaDiCaL-2.2.0"}, "cadical195", "glucose4"),
        ({"command": ("python-sat", "glucose3")}, "glucose4", "cadical195"),
        ({}, "kissat404", "cadical195"),
        ({}, None, None),
        ({"command": ("cadical",), "calls": None}, "cadical195", "cadical195"),
    ],
    ids=[
        "no kin",
        "kin in python-sat",
        "kin by its version",
        "kin of the chosen one",
        "the chosen one is not incremental",
        "no reference",
        "a plain formula",
    ],
)
def test_the_reference_of_a_sequence_is_another_solver(fields, chosen, expected):
    adapter = Mock(command=lambda: fields.get("command", ()))
    case = Case(source=None, solver=Solver("a", adapter), settings=Settings(reference=chosen))
    assert reference.reference_for(case, {"calls": 2} | fields) == expected


def test_the_digest_follows_the_calls_and_not_the_spelling():
    def digest(text):
        formula, calls = sequence(text)
        return LoadedFormula(formula, calls=calls).digest()

    assert digest(CALLS) == "06dceb14c36c4eb3"
    assert digest(f"c hello\n{CALLS}".replace(" ", "  ")) == digest(CALLS)
    assert digest(CALLS.replace("a -1 0", "a 1 0")) != digest(CALLS)


def test_records_that_speak_of_different_calls_do_not_refute_each_other():
    right = record_of(digest="d", calls=3, verdict="sat", certificate="model")
    doubted = record_of(digest="d", calls=3, verdict="unsat", solver="b", faults=("unverified",))
    assessment = assess([right, doubted])
    assert not assessment.red
    assert assessment.records[1].faults == ("unverified",)


def test_a_known_failure_excuses_one_call(run):
    record = replace(run("ShortensCore"), manifest="m")
    record = replace(record, known_failure=failure_to_record(record))
    [same] = assess([record]).records
    [moved] = assess([replace(record, failed_call=3)]).records
    assert same.known
    assert moved.why_red["out-of-date"].endswith("was in call 2, but now it is in call 3")


def test_the_failure_shows_the_call_the_core_and_the_witness(run):
    [record] = assess([run("ShortensCore")]).records
    message = failure_message(record, SSC)
    assert "call       2, which assumes -1 -3 4\n" in message
    assert "core       it says that -3 failed\n" in message
    assert message.endswith("model      1 -2 -3 (under the core alone)")


def test_a_spreadsheet_has_the_calls(run):
    heading, row = csv_text([run("ShortensCore")], []).splitlines()
    assert heading.endswith(",calls,failed_call")
    assert row.endswith(",3,2")


def test_a_suite_of_sequences_is_judged_recorded_and_resumed(project, data):
    shutil.copy(data / "incremental" / "scripted.py", project.path)
    project.write("f.icnf", CALLS)
    project.write(
        "my.suite.yaml",
        """
        files: f.icnf
        solver: [glucose4, {name: mine, incremental: "scripted:ShortensCore", depends: []}]
        """,
    )
    red = project.run()
    red.assert_outcomes(passed=1, failed=1)
    red.stdout.fnmatch_lines(["*mine is refuted: a wrong answer in 1 of 1 sequence*"])
    red.stdout.fnmatch_lines(["*sscover shrink f.icnf * --out small.icnf"])

    project.run("--sscover-record", "--sscover-resume").assert_outcomes(passed=1, xfailed=1)
    assert all(record["resumed"] for record in project.records())
    assert '"kind": "in call 2"' in (project.path / "my.known.yaml").read_text()


def test_pytest_takes_a_sequence_with_no_manifest(project):
    project.write("f.icnf", CALLS)
    project.run("f.icnf", "--sscover-solver=glucose4").assert_outcomes(passed=1)
