"""The patterns under a manifest's `answer` read an answer in a form of the solver's own."""

import json
import os
import re
import textwrap
from array import array
from pathlib import Path

import pytest

from pytest_sscover.adapters import own_form
from pytest_sscover.adapters.own_form import AnswerPatterns, OwnFormReader, literals_in
from pytest_sscover.adapters.transcript import ResultFile, Transcript
from pytest_sscover.adapters.verdicts import answer_of_run
from pytest_sscover.process.limits import Usage
from pytest_sscover.process.output import Printout
from pytest_sscover.process.program import Run
from pytest_sscover.process.stops import out_of_time
from pytest_sscover.report.parts.answer_advice import model_guesses, verdict_guesses
from pytest_sscover.suite.expansion import Suite
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.utils.errors import UserError

WORDS = AnswerPatterns("satisfiable", "(un|not )satisfiable", "no idea", r"^Model: (.*)")


def read(printed, ending=0, patterns=WORDS, errors="", result=Path(os.devnull)):
    """Return the answer that the patterns find in a solver's output, errors and result file."""
    cut_short = not isinstance(ending, int)
    reader = OwnFormReader(patterns, 2)
    reader.add("stdout", printed.encode())
    reader.add("stderr", errors.encode())
    transcript = Transcript(2)
    transcript.feed(printed.encode())
    transcript.finish(cut_short=cut_short)
    written = ResultFile(2)
    written.read(result)
    run = Run(ending, Usage(0, 0, 0), Printout())
    return answer_of_run(run, transcript, written, reader.reading(result, cut_short=cut_short))


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [
        ("It is satisfiable", "sat"),
        ("It is unsatisfiable", "unsat"),
        ("It is not \x1b[1msatisfiable\r\n", "unsat"),
        ("unsatisfiable\nunsatisfiable\nModel: none", "unsat"),
        ("s ALL DONE\nsatisfiable", "sat"),
        ("s UNSATISFIABLE", "unsat"),
        ("s UNSATISFIABLE\nModel: none", "unsat"),
    ],
)
def test_the_verdict(printed, verdict):
    answer = read(printed)
    assert answer.verdict == verdict
    assert answer.stops == []


@pytest.mark.parametrize(
    ("printed", "ending", "patterns", "said"),
    [
        pytest.param(
            "satisfiable? unsatisfiable",
            0,
            WORDS,
            "both answer.sat ('satisfiable') and answer.un",
            id="both",
        ),
        pytest.param(
            "unsatisfiable",
            0,
            AnswerPatterns("satisfiable", "unsat"),
            "both",
            id="one within the other",
        ),
        pytest.param("done", 0, AnswerPatterns("done", "d..e"), "both", id="same text"),
        pytest.param(
            "satisfiable\ns UNSATISFIABLE", 0, WORDS, "no verdict", id="against the s line"
        ),
        pytest.param("satisfiable", 20, WORDS, "exited with status 20", id="against the status"),
        pytest.param("satisfiable", -11, WORDS, "SIGSEGV", id="signal"),
        pytest.param("nothing", 0, WORDS, "no 's' line", id="nothing"),
        pytest.param(
            "satisfiable\nModel: yes please",
            0,
            WORDS,
            "answer.model matched 'yes please'",
            id="unreadable model",
        ),
        pytest.param("satisfiable, or no idea", 0, WORDS, "answer.unknown", id="unknown too"),
    ],
)
def test_what_is_no_answer(printed, ending, patterns, said):
    answer = read(printed, ending, patterns)
    assert answer.verdict is None
    assert answer.stops[0].reason == "failure"
    assert said in answer.stops[0].cause


def test_giving_up():
    assert [stop.reason for stop in read("no idea").stops] == ["gave up"]


def test_standard_error_is_searched_last(tmp_path):
    (tmp_path / "result").write_text("unsatisfiable")
    assert read("", errors="unsatisfiable").verdict == "unsat"
    assert read("satisfiable", errors="unsatisfiable?").verdict == "sat"
    assert read("satisfiable", result=tmp_path / "result").verdict == "unsat"


def test_a_limit_hides_no_verdict_and_makes_up_none():
    assert read("unsatisfiable\n", out_of_time(1)).verdict == "unsat"
    assert read("satisfiable", out_of_time(1)).verdict is None
    assert read("satisfiable\nModel: 1\n", out_of_time(1)).model is None


@pytest.mark.parametrize(
    "model", ["Model: 1 -2", "Model: 1\nModel: -2", "Model: 1 -2 0\nModel: -1 2 0", "v 1 -2 0"]
)
def test_the_first_model_is_taken(model):
    answer = read(f"satisfiable\n{model}")
    assert array("q", answer.model).tolist() == [1, -2]


@pytest.mark.parametrize(
    ("text", "literals"),
    [
        ("1, -2", [1, -2]),
        ("[+1; ~x2]", [1, -2]),
        ("v 1\nv ¬2", [1, -2]),
        ("1 true 2 false", [1, -2]),
        ('{"2": False, "1": True}', [-2, 1]),
        ("x1=1 x2 -> 0", [1, -2]),
        ("[true, false]", [1, -2]),
        ("", []),
        ("1 true 2", None),
        ("1.5", None),
        ("1 maybe", None),
    ],
    ids=str,
)
def test_the_notations_of_a_model(text, literals):
    assert literals_in(text) == literals


def test_a_pattern_that_backtracks_for_ever_is_stopped(monkeypatch):
    monkeypatch.setattr(own_form, "_SECONDS_TO_MATCH", 0.05)
    answer = read("a" * 60, patterns=AnswerPatterns("(a+)+b", "no"))
    assert "took over" in answer.stops[0].cause


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        ("{sat: '(', unsat: b}", "answer.sat: not a regular expression"),
        ("{sat: a, unsat: 'b*'}", "answer.unsat: it matches no text at all"),
        ("{sat: a, unsat: b, model: '(a)(b)'}", "answer.model: expected one group"),
        ("{sat: a}", "give both sat and unsat"),
        ("{sat: a, unsta: b}", "did you mean 'unsat'"),
    ],
)
def test_a_broken_pattern_is_named_before_anything_runs(bench, answer, said):
    solver = f"{{name: mine, command: cat, answer: {answer}}}"
    manifest = bench.suite("right", settings=f"solver: {solver}")
    with pytest.raises(UserError) as refusal:
        Suite(manifest, Overrides(bench.path))
    assert said in str(refusal.value)


def own_form_solver():
    """Return a manifest's line for a solver that always gives the model 1 -2, in its own form."""
    answer = {"sat": '"SAT"', "unsat": '"UNSAT"', "model": r"\[(.*?)\]"}
    entry = {"name": "mine", "command": ["echo", '"SAT" [1, -2]'], "answer": answer}
    return f"solver: {json.dumps(entry)}"


def test_the_answer_is_judged(bench):
    bench.suite("right", "wrong", settings=own_form_solver())
    assert bench.faults() == {"right.cnf": [], "wrong.cnf": ["bad-model"]}


def test_the_fuzzers_finds_keep_the_form_of_the_answer(project, sscover):
    project.suite("right", settings=own_form_solver())
    sscover("fuzz", "--manifest=my.suite.yaml", "--finds=1")
    project.run("fuzz")
    assert project.faults_by_solver() == {"mine": ["bad-model"]}


@pytest.mark.parametrize(
    ("output", "verdict", "pattern"),
    [
        ("My SAT solver 1.0\nResult: Satisfiable\n", "sat", r"^Result: Satisfiable\b"),
        ('{"Time": 0.1, "Result": "UNSAT"}', "unsat", r' "Result": "UNSAT\b'),
        ("/tmp/f.cnf is not satisfiable", "unsat", r"f\.cnf is not satisfiable\b"),
        ("/tmp/f.cnf is not satisfiable", "sat", None),
        ("No solution.", "unsat", r"^No solution\b"),
    ],
)
def test_the_guess_at_a_verdicts_pattern(output, verdict, pattern):
    assert next(verdict_guesses(output, verdict), None) == pattern


@pytest.mark.parametrize(
    "model",
    [
        '"Time": 2, "Solution": [1, -2, 3]',
        "x1 = True\nx2 = False\nx3 = True",
        "1=1 2=0 3=1",
        "Values: [true, false, true]",
        "1\n-2\n3",
    ],
)
def test_the_guess_at_a_models_pattern_reads_it(model):
    patterns = WORDS._replace(model=next(model_guesses(model)))
    answer = read(f"satisfiable\n{model}\n", patterns=patterns)
    assert array("q", answer.model).tolist() == [1, -2, 3]


def test_an_unread_answer_is_shown_with_a_key_that_reads_it(bench):
    solver = 'solver:\n  name: mine\n  command: [printf, "It\'s satisfiable: 1 -2 0"]\n'
    bench.suite("right", settings=solver)
    printed = bench.report(bench.record())
    assert "| It's satisfiable" in printed
    assert "s SATISFIABLE" in printed

    [key] = re.findall(r"    answer:\n(?:.*\n){3}", printed)
    bench.suite("right", settings=solver + textwrap.indent(textwrap.dedent(key), "  "))
    assert bench.record().faults == ()
