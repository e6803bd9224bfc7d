"""A sanitizer's report is a crash, even where the program carries on."""

import json
import shutil
import subprocess

import pytest

from pytest_sscover.adapters.base import Answer
from pytest_sscover.process.limits import Usage
from pytest_sscover.process.output import PrintoutKeeper
from pytest_sscover.process.stops import died, out_of_time

UBSAN = "src/s.c:5:9: runtime error: shift by 99\n"
TSAN = "WARNING: ThreadSanitizer: data race (pid=7)\n    #0 main s.c:7 (mine+0x1259)\n"
LSAN = "==7==ERROR: LeakSanitizer: detected memory leaks\n    #1 0x55 in main s.c:9\n"


def answer_after(text, stream="stderr", chunk=7, stops=()):
    """The answer of a solver that says "sat" and prints the text, so many characters at a time."""
    keeper = PrintoutKeeper()
    keeper.add("stdout", b"" if stream == "stdout" else b"c an unfinished line")
    for start in range(0, len(text), chunk):
        keeper.add(stream, text[start : start + chunk].encode())
    answer = Answer(verdict="sat", stops=list(stops))
    answer.add_measurements(Usage(0, 0, 0), keeper.printout())
    return answer


@pytest.mark.parametrize("stream", ["stdout", "stderr"])
@pytest.mark.parametrize(
    ("text", "site"),
    [
        (UBSAN, "src/s.c:5"),
        ("\x1b[1mc.c:5:9:\x1b[1m\x1b[31m runtime error: \x1b[0mshift\n", "c.c:5"),
        (f"c 50%\r{UBSAN}" + "c more\n" * 9000, "src/s.c:5"),
        (TSAN, "ThreadSanitizer: data race in main s.c:7"),
        (LSAN, "LeakSanitizer: detected memory leaks in main s.c:9"),
        ("<unknown>: runtime error: null\n", "<unknown>: runtime error: null"),
    ],
    ids=["plain", "coloured", "amid much output", "data race", "leak", "no place"],
)
def test_a_report_is_a_crash_with_its_place(text, site, stream):
    answer = answer_after(text, stream)
    assert [stop.kind for stop in answer.stops] == ["sanitizer"]
    assert answer.measurements["crash_site"] == site
    assert answer.verdict == "sat"


@pytest.mark.parametrize("chunk", [1, 700, 10_000])
@pytest.mark.parametrize(
    "text",
    [
        f"c {UBSAN}",
        f"c\t{LSAN}",
        f" \x1b[32mc {TSAN}",
        f"c {'x' * 3000} {UBSAN}",
        "built with AddressSanitizer: yes\nno runtime error: none\n",
    ],
    ids=["after a space", "after a tab", "coloured", "a long comment", "no report"],
)
def test_the_same_words_in_a_comment_are_none(text, chunk):
    assert answer_after(text, chunk=chunk).stops == []


def test_a_limit_that_may_be_allowed_hides_no_report():
    stops = answer_after(UBSAN, stops=[out_of_time(1)]).stops
    assert [stop.reason for stop in stops] == ["time limit", "failure"]


def test_a_fatal_report_keeps_the_kind_that_known_failures_hold():
    [stop] = answer_after(LSAN, stops=[died(23)]).stops
    assert stop.kind == "exit 23"
    assert "s.c:9" in stop.cause


@pytest.mark.skipif(not shutil.which("gcc"), reason="needs gcc")
def test_real_undefined_behaviour_fails_each_case_of_a_program_and_of_a_function(bench):
    bench.write("add.c", "int add(int n) { return 2147483647 + n; }")
    bench.write("main.c", "int add(int); int main(void) { add(1); return 20; }")
    for output in ("main.c -o mine", "-shared -fPIC -o add.so"):
        build = ["gcc", "-fsanitize=undefined", "add.c", *output.split()]
        subprocess.run(build, cwd=bench.path, check=True)
    library = str(bench.path / "add.so")
    bench.write("own.py", f"import ctypes\ndef solve(c, meter): ctypes.CDLL({library!r}).add(1)")
    bench.write("early.py", "import own\nown.solve(0, 0)\ndef solve(c, meter): pass")
    solvers = [
        {"name": "program", "command": "./mine"},
        {"name": "function", "python": "own:solve"},
        {"name": "on-import", "python": "early:solve"},
    ]
    bench.suite("unsat", settings=f"repeat: 2\nsolver: {json.dumps(solvers)}")
    failures = [record for record in bench.records() if record.red]
    assert [record.crash_site for record in failures] == ["add.c:1"] * 6
