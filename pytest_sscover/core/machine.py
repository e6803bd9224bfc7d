"""The machine that this process runs on."""

import os
import platform
import re
from contextlib import suppress
from functools import cache
from pathlib import Path


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def description() -> str:
    """Its processor, cores and memory. Machines that are alike have the same description."""
    processor = platform.machine()
    with suppress(OSError):
        if model := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            processor = " ".join(model[1].split())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return f"{processor}, {os.cpu_count()} cores, {memory / 2**30:.0f} GiB"
