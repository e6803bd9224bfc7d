"""Running a build or a solver while a suite is read, so that no process outlives it or Ctrl-C."""

import math
import os
import re
import shlex
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TypeVar

from ...adapters.base import Adapter, Answer, Task
from ...core.observation import Stop
from ...formulas.loaded import LoadedFormula
from ...host.pool import LEAST_SECONDS_TO_PREPARE, HostPool
from ...process.channel import Client
from ...process.command_line import CommandLine
from ...process.environment import Environment
from ...process.limits import Limits
from ...process.output import OutputLog, ignore
from ...process.program import run_program
from ...process.server import Server
from ...process.stops import StoppedError, died
from .refusals import refusal_in

T = TypeVar("T")

_COMPILER_VARIABLE = re.compile("CC|CXX|(C|CPP|CXX|LD|RUST|GO)FLAGS")


def compiler_settings(variables: Mapping[str, str]) -> tuple[tuple[str, str], ...]:
    """Return the variables, such as CFLAGS, that change a program and leave it up to date."""
    names = sorted(filter(_COMPILER_VARIABLE.fullmatch, variables))
    return tuple((name, variables[name]) for name in names)


def run_build(line: CommandLine, environment: Environment) -> tuple[Stop, str] | None:
    """Run a build with no time limit. Return None, or how it failed and the end of its output."""
    try:
        return _in_a_server(partial(_build, line, environment))
    except StoppedError as error:
        return _failure(line, error.stop), ""


def _build(line: CommandLine, environment: Environment, _: Path) -> tuple[Stop, str] | None:
    log = OutputLog()
    words = line.filled({})
    run = run_program(
        words, line.folder, ignore, Limits(math.inf), environment=environment, log=log
    )
    stop = refusal_in(str(log), environment, line.folder, failed=run.ending != 0)
    if not stop and run.ending != 0:
        stop = _failure(line, run.ending if isinstance(run.ending, Stop) else died(run.ending))
    return (stop, run.printout.tail) if stop else None


def _failure(line: CommandLine, stop: Stop) -> Stop:
    return Stop("no build", f"its build, `{shlex.join(line.words)}`, failed: {stop.cause}")


def try_on_a_trivial_formula(adapter: Adapter) -> Answer:
    """Run a solver once, and return its answer unchecked."""
    try:
        return _in_a_server(partial(_solve, adapter))
    except StoppedError as error:
        return Answer(stops=[error.stop])


def _solve(adapter: Adapter, scratch: Path) -> Answer:
    with ExitStack() as cleanup:
        task = Task(
            formula=LoadedFormula.trivial(),
            name="",
            seed=0,
            limits=Limits(LEAST_SECONDS_TO_PREPARE),
            needs_model=False,
            original=False,
            log=None,
            hosts=HostPool(scratch),
            scratch=scratch,
            cleanup=cleanup,
        )
        return adapter.run(task)


def _in_a_server(work: Callable[[Path], T]) -> T:
    """Call `work` with a scratch folder in a server, or raise `StoppedError`."""
    server = Server(__name__, os.environ)
    try:
        server.post(work)
        result: T = server.reply()
    finally:
        server.close()
    return result


def serve(client: Client, scratch: Path) -> None:
    """Call each function that the client sends, and reply with its result."""
    while True:
        work = client.request()
        client.reply(work(scratch))
