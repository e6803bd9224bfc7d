"""Running a solver's build command so that no process outlives the build or Ctrl-C."""

import math
import os
from pathlib import Path

from ...process.channel import Owner
from ...process.command_line import CommandLine, absolute_path_variable
from ...process.limits import Limits, Usage
from ...process.printout import Printout, ignore
from ...process.program import Run, run_program
from ...process.stops import StoppedError
from ...process.worker import Worker


def run_build(line: CommandLine) -> Run:
    """Run a build command to its end, with no time limit."""
    worker = Worker(__name__, {**os.environ, "PATH": absolute_path_variable()})
    try:
        worker.post(line)
        run: Run = worker.reply()
    except StoppedError as error:
        return Run(error.stop, Usage(0.0, 0.0, 0), Printout(str(worker.tail)))
    finally:
        worker.close()
    return run


def serve(owner: Owner, scratch: Path) -> None:
    """Run each build command that the main process sends, and reply with how it ended."""
    while True:
        line: CommandLine = owner.request()
        words = line.filled({})
        no_limits = Limits(math.inf)
        run = run_program(words, line.folder, ignore, no_limits, variables=line.variables)
        owner.reply(run)
