"""Telling a process that ran out of memory from a process that crashed."""

import re

from ..core.observation import Stop
from ..utils.text import last_line
from .output import Printout

_LONGEST_QUOTE = 200
# A runtime prints one of these only as it ends the program. A long trace may follow.
_FATAL_MESSAGE = re.compile(
    r"(?m)^(?:terminate called after throwing an instance of "
    r"'(?:std::bad_alloc|St9bad_alloc|\w+::OutOfMemoryException)'"
    r"|(?:libc\+\+abi\S* )?terminating .*uncaught exception of type std::bad_alloc"
    r"|memory allocation of \d+ bytes failed"  # Rust
    r"|fatal error: (?:runtime: )?(?:out of memory|cannot allocate memory)"  # Go
    r'|Exception in thread "main" java\.lang\.OutOfMemoryError'
    r"|FATAL ERROR: .*JavaScript heap out of memory).*"
)
# A program may survive these, so they count only as its last line.
_MESSAGE_IF_LAST = re.compile(
    r"[\w.]*MemoryError\b"
    r"|(?!c\s|.*(?i:warning))(?:.*: +)?(?:std::bad_alloc|(?i:out[ -]of[ -]memory))\b"
)
# A runtime aborts when it has no memory. 139 is a shell's exit status for SIGSEGV.
_SIGNAL_OF_A_BUG = re.compile(r"SIG(?!ABRT)|exit 139")


def as_lack_of_memory(stop: Stop, printout: Printout) -> Stop | None:
    """Return a crash restated as running out of memory if the output blames memory, or else None.

    The result keeps the crash's `kind`, so that it still matches a known failure that was stored as
    a crash.
    """
    is_a_bug = printout.sanitizer_report or _SIGNAL_OF_A_BUG.match(stop.kind or "")
    if stop.reason != "failure" or is_a_bug:
        return None
    for text in (printout.errors, printout.tail):
        fatal = _FATAL_MESSAGE.search(text)
        line = fatal[0] if fatal else last_line(text)[:_LONGEST_QUOTE]
        if fatal or _MESSAGE_IF_LAST.match(line):
            return Stop("memory limit", f"it ran out of memory: {line[:_LONGEST_QUOTE]}", stop.kind)
    return None
