"""Reading answers as real solvers give them."""

import gzip
import json
from array import array

import pytest

from pytest_sscover.adapters.transcript import ResultFile, Transcript
from pytest_sscover.adapters.verdicts import answer_in
from pytest_sscover.core.classify import Requirements, classify
from pytest_sscover.core.observation import Observation
from pytest_sscover.process.stops import out_of_time

SAT = "s SATISFIABLE\nv 1 -2 0\n"
LINGERS = out_of_time(1)


def read(printed, ending=0, written=""):
    transcripts = [ResultFile(2), Transcript(2)]
    for transcript, text in zip(transcripts, (written, printed), strict=True):
        for byte in text.encode():
            transcript.feed(bytes([byte]))
        transcript.finish(cut_short=ending is LINGERS)
    return answer_in(*reversed(transcripts), ending)


def faults(answer):
    return list(classify(Observation(stops=answer.stops), Requirements()))


@pytest.mark.parametrize(
    ("printed", "ending", "written"),
    [
        ("v 1 -2 0", 10, ""),
        ("c Answer: 1\nv 1 -2 0\nc Answer: 2\nv -1 2 0\ns SATISFIABLE\n", 30, ""),
        ("\x1b[32ms \x1b[1mSATISFIABLE\x1b[0m\n\x1b[mv 1 -2 0\x1b[0m\n", 0, ""),
        (f"{SAT}s SATISFIABLE\nv 1 2 0\ns SOLUTIONS 2\n", 20, ""),
        ("s SATISFIABLE\nv 1 -2 0 -1 2 0\nv junk\n", 10, ""),
        ("s SATISFIABLE\nv 1 0\nv -2 0\n", 10, ""),
        (f"c 50%\rc 100%\r{SAT}verbose\nsolved\n", 10, ""),
        ("SATISFIABLE\n", 10, "SAT\n1 -2 0\n"),
        ("s SATISFIABLE\n", 10, "1 -2 0\n"),
        ("", 0, SAT),
        ("v 1\ns SATISFIABLE\nv -2 0\n", 0, ""),
        ("v 1 -2 0\ns SATISFIABLE\nv 1 -2 0\n", 0, ""),
        ("s SATISFIABLE\nv 1 -2\ns SATISFIABLE\nv -1 2\n", 0, ""),
        ("My SAT solver\n2 2\nSAT\n1 -2 0\n", 0, ""),
        ("SAT 2024\n SATISFIABLE \r\n1\n-----\n12 conflicts\n-2", 10, ""),
        ("SAT 1 -2 0\n42\n", 0, ""),
        ("SAT\n7\nv 1 -2 0\n", 0, ""),
        (f"SAT\n7\n{SAT}", 0, ""),
    ],
)
def test_a_model_is_found(printed, ending, written):
    answer = read(printed, ending, written)
    assert (answer.verdict, answer.stops, answer.flaw) == ("sat", [], None)
    assert array("q", answer.model).tolist() == [1, -2]


@pytest.mark.parametrize(
    ("printed", "ending", "written", "verdict", "fault"),
    [
        ("", 20, "", "unsat", None),
        ("", 0, "UNSAT\n", "unsat", None),
        ("UNSAT", 0, "", "unsat", None),
        ("UNSATISFIABLE\n", 20, "", "unsat", None),
        ("UNSAT\n", LINGERS, "", "unsat", "timeout"),
        ("UNSAT cores: 3\nnot UNSAT\nc SAT\nSAT?\n", 0, "", None, "crash"),
        ("SAT\nUNSAT\n", 0, "", None, "crash"),
        ("UNSAT\n", 10, "", None, "crash"),
        ("UNSAT\n", -11, "", None, "crash"),
        ("s SOLUTIONS 0\n", 20, "", "unsat", None),
        ("s UNKNOWN\n", 1, "", None, "unknown"),
        ("s INDETERMINATE\n", 15, "", None, "unknown"),
        ("c UNKNOWN\n", 0, "", None, "unknown"),
        ("", 0, "INDET\n", None, "unknown"),
        ("UNKNOWN\n", 0, "", None, "unknown"),
        ("c stopped\n UNKNOWN \r\n", 1, "", None, "unknown"),
        ("INDET", 0, "", None, "unknown"),
        ("", 0, "UNKNOWN\n", None, "unknown"),
        ("UNKNOWN option\n", 0, "", None, "crash"),
        ("UNKNOWN\n", -11, "", None, "crash"),
        ("UNKNOWN\ns UNSATISFIABLE\n", 20, "", "unsat", None),
        ("s UNKNOWN\n", -11, "", None, "crash"),
        ("s UNKNOWN\n", 139, "", None, "crash"),
        ("s UNKNOWN\n", 10, "", None, "crash"),
        ("s MAYBE\n", 0, "", None, "crash"),
        ("s UNSATISFIABLE\n", 30, "", None, "crash"),
        (f"{SAT}s UNSATISFIABLE\n", 20, "", None, "crash"),
        (SAT, 0, "UNSAT\n", None, "crash"),
        ("", 10, "UNSAT\n", None, "crash"),
        (SAT, LINGERS, "", "sat", "timeout"),
        ("s UNSATISFIABLE\n", LINGERS, "", "unsat", "timeout"),
        ("s SATISFIABLE\nv 1\n", LINGERS, "", "sat", "timeout"),
        ("s UNSATISFIABLE", LINGERS, "", "unsat", "timeout"),
        ("s SATISFIABLE\nv 1 -2 0", LINGERS, "", "sat", "timeout"),
        ("s SATISFIABLE\nv 1 -", LINGERS, "", "sat", "timeout"),
        ("s SATISFIA", LINGERS, "", None, "timeout"),
        (f"{SAT}s UNSATISFIABLE\n", LINGERS, "", None, "crash"),
    ],
)
def test_the_verdict(printed, ending, written, verdict, fault):
    answer = read(printed, ending, written)
    assert (answer.verdict, [None, *faults(answer)][-1]) == (verdict, fault)


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("operations: 99 (12.5 per sec)", 99),
        ("operations 1,234, in all", 1234),
        ("operations = 1e3 steps", 1000),
        ("operations 1234   56.7 per second", 1234),
        ("operations 5\nc operations 7", 7),
        ("operations 12\nc operations per second: 5.3", 12),
        *((f"operations 3 {more}", None) for more in ("* 10^30", "x 10^30", "B")),
        *(
            (f"operations {bad}", None)
            for bad in (
                "-1",
                "nan",
                "inf",
                "1e999",
                "many",
                "",
                "12k",
                "1 234",
                "5 million",
                "1,23",
                "0x10",
            )
        ),
        ("operations -2147483648\nc operations 5", None),
    ],
)
def test_a_count_is_trusted_or_fails_the_case(text, count):
    answer = read(f"c {text}\n{SAT}")
    assert (answer.operations, "crash" in faults(answer)) == (count, count is None)


@pytest.mark.parametrize(
    "code",
    [
        "meter.add(float('nan'))",
        "with contextlib.suppress(ValueError): meter.add(-1)",
        "with contextlib.suppress(TypeError): meter.add('many')",
        "meter.counts['add'] = -5",
    ],
)
def test_a_functions_count_that_cannot_be_trusted(project, code):
    project.write(
        "mine.py", f"import contextlib\ndef solve(c, meter):\n    {code}\n    return [1, -2]"
    )
    project.suite("right", settings="solver: {name: mine, python: 'mine:solve'}")
    project.run()
    assert project.faults() == {"right.cnf": ["crash"]}


def shell(project, script, more="", settings="", formula="right"):
    entry = f"{{name: mine, command: [sh, -c, {json.dumps(script)}]{more}}}"
    project.suite(formula, settings=f"solver: {entry}\n{settings}")
    return project.run(), project.records()[0]


def test_a_wrong_answer_stands_though_the_solver_lingers_and_timeouts_are_allowed(project):
    result, record = shell(
        project, "echo s UNSATISFIABLE; sleep 60", settings="timeout: 1\nallow: timeout"
    )
    assert (result.ret, record["verdict"], record["faults"]) == (
        1,
        "unsat",
        ["false-unsat", "timeout"],
    )
    assert "did not exit" in record["details"]["timeout"]


@pytest.mark.parametrize(
    ("script", "more", "formula", "faults"),
    [
        ("exit 10", "", "right", ["no-model"]),
        ("exit 10", ", model: false", "right", []),
        ("exit 10", ", model: false", "unsat", ["false-sat"]),
        ("echo v 1 2 0; exit 10", ", model: false", "right", ["bad-model"]),
        ("echo nonsense > {result}; exit 20", "", "unsat", ["crash"]),
        (": {result}; exit 10", "", "right", ["no-model"]),
    ],
)
def test_a_verdict_with_no_model(project, script, more, formula, faults):
    result, record = shell(project, script, more, formula=formula)
    assert (record["faults"], record["certificate"]) == (faults, None)
    assert ("refuted" in result.stdout.str()) == bool({"false-sat", "bad-model"} & set(faults))


@pytest.mark.parametrize(
    ("more", "settings", "status"),
    [(", allow: unknown", "", 0), ("", "allow: [timeout, unknown]", 0), ("", "allow: timeout", 1)],
)
def test_an_allowed_fault_is_on_record_but_not_red(project, more, settings, status):
    result, record = shell(project, "echo s UNKNOWN", more, settings)
    assert (result.ret, record["faults"], record["allowed"]) == (status, ["unknown"], not status)


def test_a_model_that_a_limit_cut_short_is_not_held_against_it(project):
    _, record = shell(project, "echo s SATISFIABLE; echo v 1; sleep 60", settings="timeout: 1")
    assert (record["verdict"], record["faults"]) == ("sat", ["timeout"])


def test_a_wrong_answer_stands_though_the_solver_passed_an_allowed_memory_limit(project):
    script = project.script(
        "print('s UNSATISFIABLE', flush=True); held = b'x' * 10**8; import time; time.sleep(60)"
    )
    solvers = f"{{name: a, command: {script}}}"
    project.suite("right", settings=f"solver: {solvers}\nmemory: 50\nallow: memory")
    assert (project.run().ret, project.faults()) == (1, {"right.cnf": ["false-unsat", "memory"]})


def test_an_answer_that_a_helper_is_still_passing_on(project):
    _, record = shell(project, "(sleep 0.1; echo v 1 -2 0) & exit 10")
    assert (record["faults"], record["certificate"]) == ([], "model")


def test_an_unknown_placeholder_is_warned_of(project):
    result, _ = shell(project, ": {cfn} ${HOME} --in={cnf}; exit 20", formula="unsat")
    result.stdout.fnmatch_lines(["Warning: mine gets {cfn} as it is*"])


def test_the_original_bytes_are_given_unpacked(project):
    text = b"c caf\xe9\r\np  cnf 1 2\r\n1 0 -1 0\r\n"
    (project.path / "f.cnf.gz").write_bytes(gzip.compress(text))
    entry = "{name: a, command: [cp, '{cnf}', got], input: original}"
    project.write("my.suite.yaml", f"files: f.cnf.gz\nsolver: {entry}")
    project.run()
    assert (project.path / "got").read_bytes() == text
