"""Calling a function in a forked process, so that the call can have a timeout."""

import multiprocessing
from collections.abc import Callable
from typing import TypeVar

from .stops import StoppedError, died, out_of_time

T = TypeVar("T")

_LONGEST_WAIT_SECONDS = 2**31 // 1000  # `poll` needs the milliseconds to fit a C int


def in_a_fork(work: Callable[[], T], seconds: float) -> T:
    """Call `work` in a forked process, and return its result.

    Raises:
        StoppedError: The process died, or gave no result within `seconds`.
    """
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=lambda: sender.send(work()))
    with receiver:
        with sender:
            process.start()
        try:
            if not receiver.poll(min(seconds, _LONGEST_WAIT_SECONDS)):
                raise StoppedError(out_of_time(seconds))
            result: T = receiver.recv()
        except EOFError:
            process.join()
            raise StoppedError(died(process.exitcode or 0)) from None
        finally:
            process.kill()
            process.join()
    return result
