"""Calling a function in a copy of this process, so that it can be given up on."""

import multiprocessing
from collections.abc import Callable
from typing import TypeVar

from .stops import StoppedError, died, out_of_time

T = TypeVar("T")

_LONGEST_WAIT = 2**31 // 1000  # in milliseconds, it must fit a C int


def in_a_fork(work: Callable[[], T], seconds: float) -> T:
    """Raises `StoppedError` if there is no result in time."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=lambda: theirs.send(work()))
    with ours:
        with theirs:
            process.start()
        try:
            if not ours.poll(min(seconds, _LONGEST_WAIT)):
                raise StoppedError(out_of_time(seconds))
            result: T = ours.recv()
        except EOFError:
            process.join()
            raise StoppedError(died(process.exitcode or 0)) from None
        finally:
            process.kill()
            process.join()
    return result
