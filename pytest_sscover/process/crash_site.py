"""What failed and where, from the last words of a process that crashed."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_LONGEST_TEXT = 200
_SANITIZER = re.compile(
    r"(?:ERROR|WARNING): (\w+Sanitizer: (?:data race|detected memory leaks|[\w-]+))"
)
_FRAME = re.compile(r"(?m)^ *#\d+ (?:0x[0-9a-f]+ +)?(?:in )?(.+?)(?: \(BuildId.*)?$")
_OFFSET_AFTER_A_LINE = re.compile(r"(?<=\d) \(\S+\+0x\w+\)$")
_RUNTIME_FRAME = re.compile(r"sanitizer|interceptor|__[a-z]san|lib[a-z]+san|libc\.so|sysdeps")
_PYTHON_LINE = re.compile(r'File "(?P<file>[^"\n]*)", line (?P<line>\d+)')
_PYTHON_ERROR = re.compile(r"(?m)^([A-Za-z_][\w.]*)(?:: .*)?$")
# Each names the place and the text of one language's failure. The first that matches is taken.
_ONE_MESSAGE = tuple(
    map(
        re.compile,
        (
            r"(?<![^\s:])(?P<file>[^\s:]+):(?P<line>\d+): .*(?P<text>Assertion .*)",  # glibc
            r"(?P<text>Assertion failed: .*), function .*, file (?P<file>.*), line (?P<line>\d+)",
            r"(?P<text>Assertion failed: .*) \((?P<file>\S+): \S+: (?P<line>\d+)\)",  # musl
            r"panicked at (?P<file>\S+?):(?P<line>\d+):\d+:\n(?P<text>.*)",  # Rust
            r"(?P<text>panic: .*)\n(?:.*\n)*?\t(?P<file>\S+\.go):(?P<line>\d+)",
            r'Exception in thread ".*" (?P<text>.*)\n\s+at \S+\((?P<file>\S+):(?P<line>\d+)\)',
            r"(?<![^\s:])(?P<file>[^\s:]+):(?P<line>\d+):\d+: (?P<text>runtime error: .*)",  # UBSan
            r"(?P<text>Fatal Python error: .*)\n(?:.*\n)*?"
            r' *File "(?P<file>.*)", line (?P<line>\d+)',
        ),
    )
)
_SOURCE_LINE = re.compile(r"(?<![\w./-])([\w./-]+\.(?:c|cc|cpp|h|hpp|rs):\d+)(.*)")


class CrashSite(NamedTuple):
    """Where a crash happened, and what was said of it."""

    place: str
    """The same whenever this bug recurs, so it holds no address and no value."""
    text: str = ""

    def __str__(self) -> str:
        return f"{self.place}: {self.text[:_LONGEST_TEXT]}" if self.text else self.place


def crash_site(output: str) -> CrashSite | None:
    short_lines = "\n".join(line[: 5 * _LONGEST_TEXT] for line in output.splitlines())
    readers = _of_a_sanitizer, _of_a_message, _of_a_traceback, _of_any_source_line
    return next((site for reader in readers for site in reader(short_lines)), None)


def _of_a_sanitizer(output: str) -> Iterator[CrashSite]:
    """The first frame that is the program's own."""
    if error := _SANITIZER.search(output):
        for frame in _FRAME.findall(output, error.end()):
            if not _RUNTIME_FRAME.search(frame):
                yield CrashSite(f"{error[1]} in {_OFFSET_AFTER_A_LINE.sub('', frame)}")


def _of_a_message(output: str) -> Iterator[CrashSite]:
    for found in filter(None, (pattern.search(output) for pattern in _ONE_MESSAGE)):
        yield CrashSite(f"{found['file']}:{found['line']}", found["text"].rstrip("."))


def _of_a_traceback(output: str) -> Iterator[CrashSite]:
    *_, last = None, *_PYTHON_LINE.finditer(output)
    if last and (error := _PYTHON_ERROR.search(output, last.end())):
        if error[1] == "RecursionError":  # where the stack runs out is chance
            yield CrashSite(error[1])
        yield CrashSite(f"{error[1]} at {last['file']}:{last['line']}", error[0].partition(": ")[2])


def _of_any_source_line(output: str) -> Iterator[CrashSite]:
    for found in reversed(list(_SOURCE_LINE.finditer(output))):
        yield CrashSite(found[1], found[2].strip(": "))
