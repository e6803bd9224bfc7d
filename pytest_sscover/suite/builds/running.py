"""Running a solver's build command so that no process outlives the build or Ctrl-C."""

import math
import os
import re
from collections.abc import Mapping
from pathlib import Path

from ...process.channel import Owner
from ...process.command_line import CommandLine, absolute_path_variable
from ...process.environment import Environment
from ...process.limits import Limits, Usage
from ...process.printout import Printout, ignore
from ...process.program import Run, run_program
from ...process.stops import StoppedError
from ...process.worker import Worker

_COMPILER_VARIABLE = re.compile("CC|CXX|(C|CPP|CXX|LD|RUST|GO)FLAGS")


def compiler_settings(variables: Mapping[str, str]) -> tuple[tuple[str, str], ...]:
    """Return the variables, such as CFLAGS, that change a program and leave it up to date."""
    names = sorted(filter(_COMPILER_VARIABLE.fullmatch, variables))
    return tuple((name, variables[name]) for name in names)


def run_build(line: CommandLine, environment: Environment) -> Run:
    """Run a build command to its end, with no time limit."""
    worker = Worker(__name__, {**os.environ, "PATH": absolute_path_variable()})
    try:
        worker.post((line, environment))
        run: Run = worker.reply()
    except StoppedError as error:
        return Run(error.stop, Usage(0.0, 0.0, 0), Printout(str(worker.tail)))
    finally:
        worker.close()
    return run


def serve(owner: Owner, scratch: Path) -> None:
    """Run each build command that the main process sends, and reply with how it ended."""
    while True:
        line, environment = owner.request()
        words = line.filled({})
        no_limits = Limits(math.inf)
        run = run_program(
            words,
            line.folder,
            ignore,
            no_limits,
            environment=environment._replace(variables=line.variables + environment.variables),
        )
        owner.reply(run)
