"""What failed and where, as compilers' runtimes and interpreters say it."""

import pytest

from pytest_sscover.process.crash_site import crash_site

ASAN = """==71==ERROR: AddressSanitizer: heap-buffer-overflow on address 0x6020 at pc 0x55
    #0 0x7f1 in __interceptor_memcpy ../src/libsanitizer/interceptors.inc:827
    #1 0x55a in learn /src/s.c:40
    #2 0x55b in main /src/s.c:90
"""
TRACEBACK = """Traceback (most recent call last):
  File "s.py", line 9, in <module>
    main()
  File "s.py", line 4, in main
    watches[7]
{}
"""


@pytest.mark.parametrize(
    ("output", "site"),
    [
        ("c a.c:1\ns: s.c:12: f: Assertion `n > 0' failed.", "s.c:12: Assertion `n > 0' failed"),
        ("Assertion failed: (n), function f, file s.c, line 3.", "s.c:3: Assertion failed: (n)"),
        ("Assertion failed: n (s.c: f: 3)", "s.c:3: Assertion failed: n"),
        (ASAN, "AddressSanitizer: heap-buffer-overflow in learn /src/s.c:40"),
        ("s.c:5:9: runtime error: shift by 99", "s.c:5: runtime error: shift by 99"),
        ("thread 'main' panicked at src/a.rs:8:5:\nno 7\nnote: run", "src/a.rs:8: no 7"),
        (
            "panic: index 7\n\ngoroutine 1:\nmain.f()\n\t/a/s.go:6 +0x1d",
            "/a/s.go:6: panic: index 7",
        ),
        ('Exception in thread "main" a.Bad: 7\n\tat S.f(S.java:3)', "S.java:3: a.Bad: 7"),
        (TRACEBACK.format("KeyError: 7"), "KeyError at s.py:4: 7"),
        (TRACEBACK.format("RecursionError: too deep"), "RecursionError"),
        ("solver: decide.cpp:77: no variable", "decide.cpp:77: no variable"),
        ("c out of cheese\n" + "x" * 30_000, "None"),
    ],
    ids=[
        "glibc assertion",
        "macOS assertion",
        "musl assertion",
        "AddressSanitizer",
        "UndefinedBehaviorSanitizer",
        "Rust",
        "Go",
        "Java",
        "Python",
        "Python's recursion",
        "a file and a line",
        "no site",
    ],
)
def test_the_site_of_a_crash(output, site):
    assert str(crash_site(output)) == site


@pytest.mark.parametrize(
    ("sentence", "name"),
    [
        ("attempting double-free on 0x6020 in thread T0:", "double-free"),
        ("attempting free on address which was not malloc()-ed", "bad-free"),
        ("calloc parameters overflow: count * size", "calloc-overflow"),
    ],
)
def test_an_error_that_starts_with_a_sentence_has_the_name_in_its_summary(sentence, name):
    report = ASAN.replace("heap-buffer-overflow on address", sentence)
    summary = f"SUMMARY: AddressSanitizer: {name} asan_malloc_linux.cpp:52 in free"
    assert crash_site(report + summary).place == f"AddressSanitizer: {name} in learn /src/s.c:40"
