"""Measuring a short piece of our own Python in this process."""

import os
import signal
import time
from collections.abc import Callable
from typing import TypeVar

from ..core.observation import Stop
from .limits import Usage
from .memory import MemoryMeter, forget_own_peak, resident
from .stops import StoppedError, out_of_time

T = TypeVar("T")

_LONGEST_ALARM = 10**8


def run_inline(work: Callable[[], T], seconds: float) -> tuple[T | Stop, Usage]:
    def ring(*_: object) -> None:
        raise StoppedError(out_of_time(seconds))

    signal.signal(signal.SIGALRM, ring)
    forget_own_peak()
    meter = MemoryMeter(None, baseline=resident(os.getpid()).now)
    cpu_before, started = time.thread_time(), time.perf_counter()
    ending: T | Stop
    try:
        signal.setitimer(signal.ITIMER_REAL, min(seconds, _LONGEST_ALARM))
        ending = work()
        signal.setitimer(signal.ITIMER_REAL, 0)
    except StoppedError as error:
        ending = error.stop
    elapsed, cpu = time.perf_counter() - started, time.thread_time() - cpu_before
    meter.observe(resident(os.getpid()).peak)
    return ending, Usage(elapsed, cpu, meter.peak)
