"""The time or the memory of a whole command. Sampling memory takes time, so they are kept apart."""

import os
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

_SAMPLE_SECONDS = 0.02
# As on a user's machine: bytecode is cached, and nothing else changes how pytest runs.
ENVIRONMENT = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "PYTEST"))}


@dataclass(frozen=True)
class Command:
    words: Sequence[str]
    folder: Path
    status: int = 0
    """Any other exit status ends the benchmark, since the work was not done."""

    def seconds(self) -> float:
        started = time.perf_counter()
        self._finish(self._start())
        return time.perf_counter() - started

    def peak_bytes(self) -> int:
        """Of all its processes together. A page that several of them share counts once."""
        process, peak = self._start(), 0
        root = psutil.Process(process.pid)
        while process.poll() is None:
            peak = max(peak, sum(map(_proportional_size, [root, *root.children(recursive=True)])))
            time.sleep(_SAMPLE_SECONDS)
        self._finish(process)
        return peak

    def _start(self) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            self.words, cwd=self.folder, env=ENVIRONMENT, stdout=subprocess.DEVNULL
        )

    def _finish(self, process: subprocess.Popen[bytes]) -> None:
        if process.wait() != self.status:
            raise subprocess.CalledProcessError(process.returncode, self.words)


def _proportional_size(process: psutil.Process) -> int:
    with suppress(psutil.NoSuchProcess):
        return int(process.memory_full_info().pss)
    return 0
