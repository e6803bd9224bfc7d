"""Running a build under a reaper, so that nothing it starts outlives it, or Ctrl-C."""

import math
import os
from pathlib import Path

from .channel import Owner
from .command_line import CommandLine, absolute_path_variable
from .limits import Limits, Usage
from .printout import Printout
from .program import Run, run_program
from .stops import StoppedError
from .worker import Worker


def run_build(line: CommandLine) -> Run:
    """Run the command to its end, however long that takes."""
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
    """The worker's loop."""
    while True:
        line: CommandLine = owner.request()
        words, no_limit = line.filled({}), Limits(math.inf)
        run = run_program(words, line.folder, lambda *_: None, no_limit, variables=line.variables)
        owner.reply(run)
