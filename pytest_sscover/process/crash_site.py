"""Finding where a process crashed, from the end of its output.

Four readers are tried in turn, from the most exact to the least: a sanitizer's report, a runtime's
fatal message, a Python traceback, and the last mention of any source line.
"""

import faulthandler
import re
import sys
from typing import NamedTuple

_LONGEST_TEXT = 200
_LONGEST_LINE = 1000
_SANITIZER = re.compile(
    r"(?:ERROR|WARNING): (\w+Sanitizer: (?:data race|detected memory leaks|[\w-]+))"
)
# AddressSanitizer's first line may be a sentence, such as "attempting free on address...".
_NAME_IN_THE_SUMMARY = re.compile(r"SUMMARY: (AddressSanitizer: [A-Za-z][\w-]*)")
_FRAME = re.compile(r"(?m)^ *#\d+ (?:0x[0-9a-f]+ +)?(?:in )?(.+?)(?: \(BuildId.*)?$")
_OFFSET_AFTER_A_LINE = re.compile(r"(?<=\d) \(\S+\+0x\w+\)$")
_RUNTIME_FRAME = re.compile(r"sanitizer|interceptor|__[a-z]san|lib[a-z]+san|libc\.so|sysdeps")
_PYTHON_LINE = re.compile(r'File "(?P<file>[^"\n]*)", line (?P<line>\d+)')
_PYTHON_ERROR = re.compile(r"(?m)^([A-Za-z_][\w.]*)(?:: .*)?$")
# Each regex gives the file, line and text of one runtime's failure. The first to match is taken.
_FATAL_MESSAGES = (
    # glibc
    re.compile(r"(?<![^\s:])(?P<file>[^\s:]+):(?P<line>\d+): .*(?P<text>Assertion .*)"),
    # macOS and BSD
    re.compile(
        r"(?P<text>Assertion failed: .*), function .*, file (?P<file>.*), line (?P<line>\d+)"
    ),
    # musl
    re.compile(r"(?P<text>Assertion failed: .*) \((?P<file>\S+): \S+: (?P<line>\d+)\)"),
    # Rust
    re.compile(r"panicked at (?P<file>\S+?):(?P<line>\d+):\d+:\n(?P<text>.*)"),
    # Go
    re.compile(r"(?P<text>panic: .*)\n(?:.*\n)*?\t(?P<file>\S+\.go):(?P<line>\d+)"),
    # Java
    re.compile(r'Exception in thread ".*" (?P<text>.*)\n\s+at \S+\((?P<file>\S+):(?P<line>\d+)\)'),
    # UBSan
    re.compile(r"(?<![^\s:])(?P<file>[^\s:]+):(?P<line>\d+):\d+: (?P<text>runtime error: .*)"),
    # Python's faulthandler
    re.compile(
        r'(?P<text>Fatal Python error: .*)\n(?:.*\n)*? *File "(?P<file>.*)", line (?P<line>\d+)'
    ),
)
_SOURCE_LINE = re.compile(r"(?<![\w./-])([\w./-]+\.(?:c|cc|cpp|h|hpp|rs):\d+)(.*)")


class CrashSite(NamedTuple):
    """The place at which a process crashed, and the message that it printed there."""

    place: str
    """The place in the source, without addresses or values, so one bug has one place."""
    text: str = ""

    def __str__(self) -> str:
        return f"{self.place}: {self.text[:_LONGEST_TEXT]}" if self.text else self.place


def print_site_of_fatal_signals() -> None:
    """Have this process print its Python stack if a signal such as SIGSEGV kills it."""
    if sys.version_info >= (3, 14):
        faulthandler.enable(c_stack=False)  # it is long, and would push a solver's own output away
    else:
        faulthandler.enable()


def crash_site(output: str) -> CrashSite | None:
    """Return the crash site that a process's output names, or None if the output names none."""
    short_lines = "\n".join(line[:_LONGEST_LINE] for line in output.splitlines())
    return (
        _from_sanitizer_report(short_lines)
        or _from_fatal_message(short_lines)
        or _from_traceback(short_lines)
        or _from_last_source_line(short_lines)
    )


def _from_sanitizer_report(output: str) -> CrashSite | None:
    """Return the sanitizer's error with the first frame that is in the program's own code."""
    error = _SANITIZER.search(output)
    if not error:
        return None
    name = _NAME_IN_THE_SUMMARY.search(output, error.end()) or error
    for frame in _FRAME.findall(output, error.end()):
        if not _RUNTIME_FRAME.search(frame):
            place = _OFFSET_AFTER_A_LINE.sub("", frame)
            return CrashSite(f"{name[1]} in {place}")
    return None


def _from_fatal_message(output: str) -> CrashSite | None:
    for pattern in _FATAL_MESSAGES:
        message = pattern.search(output)
        if message:
            return CrashSite(f"{message['file']}:{message['line']}", message["text"].rstrip("."))
    return None


def _from_traceback(output: str) -> CrashSite | None:
    frames = list(_PYTHON_LINE.finditer(output))
    if not frames:
        return None
    innermost = frames[-1]
    error = _PYTHON_ERROR.search(output, innermost.end())
    if not error:
        return None
    exception = error[1]
    if exception == "RecursionError":  # the line at which the stack runs out is a matter of chance
        return CrashSite(exception)
    message = error[0].partition(": ")[2]
    return CrashSite(f"{exception} at {innermost['file']}:{innermost['line']}", message)


def _from_last_source_line(output: str) -> CrashSite | None:
    mentions = _SOURCE_LINE.findall(output)
    if not mentions:
        return None
    place, rest_of_line = mentions[-1]
    return CrashSite(place, rest_of_line.strip(": "))
