"""A solver's verdict, model and count are read as real solvers give them."""

import gzip
import json
from array import array

import pytest

from pytest_sscover.adapters.transcript import ResultFile, Transcript
from pytest_sscover.adapters.verdicts import answer_in_output
from pytest_sscover.core.classify import Requirements, classify
from pytest_sscover.core.observation import Observation
from pytest_sscover.process.stops import out_of_time

SAT = "s SATISFIABLE\nv 1 -2 0\n"
LINGERS = out_of_time(1)
SHORT_LIMIT = "timeout: 1\nreference_timeout: 60\n"


def read(printed, ending=0, written=""):
    """Return the answer of a solver that printed one text, and wrote another to its result file."""
    transcript, result_file = Transcript(2), ResultFile(2)
    for reader, text in ((transcript, printed), (result_file, written)):
        for byte in text.encode():
            reader.feed(bytes([byte]))
        reader.finish(cut_short=ending is LINGERS)
    return answer_in_output(transcript, result_file, ending)


def faults(answer):
    """Return the faults that an answer has for the way in which its solver ended."""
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
        (f"s SATISFIABLE: /{'long/' * 20}f.cnf\n{SAT}", 10, ""),
        ("SAT\n7\nv 1 -2 0\n", 0, ""),
        (f"SAT\n7\n{SAT}", 0, ""),
    ],
)
def test_a_model_is_found(printed, ending, written):
    answer = read(printed, ending, written)
    assert answer.verdict == "sat"
    assert answer.stops == []
    assert answer.flaw is None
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
        ("\x1b[1G\x1b[K\x1b[034ms UNSATISFIABLE\x1b[000m: f.cnf\n", 0, "", "unsat", None),
        ("s UNKNOWN (TimeOut): f.cnf\n", 0, "", None, "unknown"),
        ("s UNSATISFIABLE: f.cnf\n", 10, "", None, "crash"),
        ("s UNSATISFIABLE: no\n", 0, "", None, "crash"),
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
    assert answer.verdict == verdict
    assert faults(answer)[-1:] == ([fault] if fault else [])


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("operations: 99 (12.5 per sec)", 99),
        ("operations 1,234, in all", 1234),
        ("operations = 1e3 steps", 1000),
        ("operations 1234   56.7 per second", 1234),
        ("operations 5\nc operations 7", 7),
        ("operations 12\nc operations per second: 5.3", 12),
    ],
)
def test_a_plain_count_is_trusted(text, count):
    answer = read(f"c {text}\n{SAT}")
    assert answer.operations == count
    assert "crash" not in faults(answer)


@pytest.mark.parametrize(
    "count",
    [
        "3 * 10^30",
        "3 x 10^30",
        "3 B",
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
        "-2147483648\nc operations 5",
    ],
)
def test_a_doubtful_count_fails_the_case(count):
    answer = read(f"c operations {count}\n{SAT}")
    assert answer.operations is None
    assert "crash" in faults(answer)


@pytest.mark.parametrize(
    "code",
    [
        "meter.add(float('nan'))",
        "with contextlib.suppress(ValueError): meter.add(-1)",
        "with contextlib.suppress(TypeError): meter.add('many')",
        "meter.counts['add'] = -5",
    ],
)
def test_a_functions_count_that_cannot_be_trusted(bench, code):
    bench.write(
        "mine.py",
        f"""
        import contextlib
        def solve(clauses, meter):
            {code}
            return [1, -2]
        """,
    )
    bench.suite("right", settings="solver: {name: mine, python: 'mine:solve'}")
    assert bench.record().faults == ("crash",)


def shell_solver(script, **keys):
    """Return a manifest's line for a solver that is this shell script, with any more keys."""
    entry = {"name": "mine", "command": ["sh", "-c", script], **keys}
    return f"solver: {json.dumps(entry)}\n"


def test_a_wrong_answer_stands_though_the_solver_lingers_and_timeouts_are_allowed(bench):
    solver = shell_solver("echo s UNSATISFIABLE; sleep 60")
    bench.suite("right", settings=f"{solver}{SHORT_LIMIT}allow: timeout")
    record = bench.record()
    assert record.red
    assert record.verdict == "unsat"
    assert record.faults == ("false-unsat", "timeout")
    assert "did not exit" in record.details["timeout"]


@pytest.mark.parametrize(
    ("script", "model", "formula", "expected", "refuted"),
    [
        pytest.param("exit 10", True, "right", ("no-model",), False, id="needed"),
        pytest.param("exit 10", False, "right", (), False, id="not needed"),
        pytest.param("exit 10", False, "unsat", ("false-sat",), True, id="wrong verdict"),
        pytest.param("echo v 1 2 0; exit 10", False, "right", ("bad-model",), True, id="bad model"),
        pytest.param(
            "echo nonsense > {result}; exit 20",
            True,
            "unsat",
            ("crash",),
            False,
            id="junk in the file",
        ),
        pytest.param(": {result}; exit 10", True, "right", ("no-model",), False, id="no file"),
    ],
)
def test_a_verdict_with_no_model(bench, script, model, formula, expected, refuted):
    bench.suite(formula, settings=shell_solver(script, model=model))
    record = bench.record()
    assert record.faults == expected
    assert record.certificate is None
    assert ("refuted" in bench.report(record)) == refuted


@pytest.mark.parametrize(
    ("keys", "settings", "allowed"),
    [
        ({"allow": "unknown"}, "", True),
        ({}, "allow: [timeout, unknown]", True),
        ({}, "allow: timeout", False),
    ],
    ids=["by the solver", "by the suite", "another fault"],
)
def test_an_allowed_fault_is_on_record_but_not_red(bench, keys, settings, allowed):
    bench.suite("right", settings=shell_solver("echo s UNKNOWN", **keys) + settings)
    record = bench.record()
    assert record.faults == ("unknown",)
    assert record.allowed == allowed
    assert record.red == (not allowed)


def test_an_allowed_fault_skips_its_item_and_leaves_the_run_green(project):
    project.suite("right", settings=shell_solver("echo s UNKNOWN", allow="unknown"))
    result = project.run()
    result.assert_outcomes(skipped=1)
    assert result.ret == pytest.ExitCode.OK


def test_a_model_that_a_limit_cut_short_is_not_held_against_it(bench):
    solver = shell_solver("echo s SATISFIABLE; echo v 1; sleep 60")
    bench.suite("right", settings=solver + SHORT_LIMIT)
    record = bench.record()
    assert record.verdict == "sat"
    assert record.faults == ("timeout",)


def test_a_wrong_answer_stands_though_the_solver_passed_an_allowed_memory_limit(project):
    command = project.script(
        """
        import time
        print("s UNSATISFIABLE", flush=True)
        held = b"x" * 10**8
        time.sleep(60)
        """
    )
    solver = f"{{name: mine, command: {command}}}"
    project.suite("right", settings=f"solver: {solver}\nmemory: 50\nallow: memory")
    result = project.run()
    assert result.ret == pytest.ExitCode.TESTS_FAILED
    assert project.faults() == {"right.cnf": ["false-unsat", "memory"]}


def test_an_answer_that_a_descendant_is_still_passing_on(bench):
    bench.suite("right", settings=shell_solver("(sleep 0.1; echo v 1 -2 0) & exit 10"))
    record = bench.record()
    assert record.faults == ()
    assert record.certificate == "model"


def test_an_unknown_placeholder_is_warned_of(bench):
    bench.suite("unsat", settings=shell_solver(": {cfn} ${HOME} --in={cnf}; exit 20"))
    assert "\nWarning: mine gets {cfn} as it is" in bench.report(bench.record())


def test_the_original_bytes_are_given_unpacked(bench):
    original = b"c caf\xe9\r\np  cnf 1 2\r\n1 0 -1 0\r\n"
    (bench.path / "f.cnf.gz").write_bytes(gzip.compress(original))
    solver = "{name: mine, command: [cp, '{cnf}', copy], input: original}"
    bench.write("my.suite.yaml", f"files: f.cnf.gz\nsolver: {solver}")
    bench.records()
    assert (bench.path / "copy").read_bytes() == original
