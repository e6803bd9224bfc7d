"""A solver that runs out of memory has not crashed."""

import json

import pytest

from pytest_sscover.process.lack_of_memory import as_lack_of_memory
from pytest_sscover.process.output import Printout
from pytest_sscover.process.stops import died

BAD_ALLOC = "terminate called after throwing an instance of 'std::bad_alloc'\n"


@pytest.mark.parametrize(
    ("errors", "status"),
    [
        (f"{BAD_ALLOC}  what():  std::bad_alloc\nAborted\n", 134),
        ("libc++abi: terminating due to uncaught exception of type std::bad_alloc: x\n", -6),
        ("error: std::bad_alloc\n", 1),
        ("memory allocation of 1024 bytes failed\nstack backtrace:\n   0: oom\n", -6),
        ("fatal error: runtime: out of memory\n\nruntime stack:\n", 2),
        ('Exception in thread "main" java.lang.OutOfMemoryError: Java heap space\n\tat A.f\n', 1),
        ("FATAL ERROR: Allocation failed - JavaScript heap out of memory\n 1: node\n", -6),
        ("Traceback (most recent call last):\nMemoryError\n", 1),
        ("numpy._core._exceptions._ArrayMemoryError: Unable to allocate 8 PiB\n", 1),
        ("*** picosat: out of memory in 'new'\n", -6),
    ],
    ids=[
        "libstdc++",
        "libc++",
        "caught in C++",
        "Rust",
        "Go",
        "Java",
        "Node",
        "Python",
        "numpy",
        "PicoSAT",
    ],
)
def test_each_runtime_has_its_words(errors, status):
    stop = as_lack_of_memory(died(status), Printout(f"c {errors}c flushed late\n", errors))
    assert stop.reason == "memory limit"
    assert stop.kind == died(status).kind


@pytest.mark.parametrize(
    ("errors", "status"),
    [
        (f"c {BAD_ALLOC}", -6),
        ("c note: out of memory\n", 1),
        ("MemoryError\n\nDuring handling of it:\nKeyError: 'MemoryError'\n", 1),
        ("mine: out of memory\n", -11),
        ("Warning: out of memory, so the cache is off\n", 3),
        ("usage: --oom stops when out of memory\n", 1),
        ("terminate called after throwing an instance of 'std::length_error'\n", -6),
    ],
    ids=[
        "in a comment",
        "in a note",
        "an earlier exception",
        "before a segfault",
        "in a warning",
        "in the usage",
        "another exception",
    ],
)
def test_a_mere_mention_is_still_a_crash(errors, status):
    assert as_lack_of_memory(died(status), Printout(errors, errors)) is None


def test_an_allowed_lack_of_memory_hides_no_wrong_answer(bench):
    bench.write("mine.py", "def solve(clauses, meter):\n    bytearray(2**60)")
    fails = "echo memory allocation of 8 bytes failed >&2; exit 1"
    solvers = [
        {"name": "function", "python": "mine:solve"},
        {"name": "silent", "command": ["sh", "-c", fails]},
        {"name": "wrong", "command": ["sh", "-c", f"echo s UNSATISFIABLE; {fails}"]},
    ]
    bench.suite("right", settings=f"allow: memory\nsolver: {json.dumps(solvers)}")
    records = bench.records()
    assert {record.solver: record.faults for record in records} == {
        "function": ("memory",),
        "silent": ("memory",),
        "wrong": ("false-unsat", "memory"),
    }
    assert [record.solver for record in records if record.allowed] == ["function", "silent"]
    assert [record.solver for record in records if record.red] == ["wrong"]
