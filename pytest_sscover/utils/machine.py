"""Facts about the machine that this process runs on."""

import os
import platform
import re
from contextlib import suppress
from functools import cache
from pathlib import Path


def usable_cores() -> int:
    """Return the number of cores on which this process is allowed to run."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@cache
def description() -> str:
    """Return the machine's processor, cores and memory, as text that like machines share."""
    processor = platform.machine()
    with suppress(OSError):
        model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
        if model:
            processor = " ".join(model[1].split())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return f"{processor}, {os.cpu_count()} cores, {memory / 2**30:.0f} GiB"
