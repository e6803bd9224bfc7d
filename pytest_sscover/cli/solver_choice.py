"""Choosing the solver that `fuzz` and `shrink` work on."""

import shlex
import sys
from argparse import ArgumentParser, Namespace
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from ..adapters.command import Command
from ..adapters.unbuilt import Unbuilt
from ..core.errors import UserError
from ..core.text import printable
from ..core.values import positive_argument
from ..suite.case import DEFAULT_C, Settings, Solver
from ..suite.manifest import Suite
from ..suite.overrides import Overrides
from ..suite.programs import command_at
from .arguments import add_options, add_reference, options_from, settings_from

NO_MODEL_HINT = "If the solver never prints a model, give --no-model."

_DEFAULT_TIMEOUT = 10


def add_solver_choice(parser: ArgumentParser) -> None:
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument(
        "--solver",
        metavar="NAME",
        help="an engine, an installed solver, one in --manifest, module:function, a program "
        "such as ./mine, or a library such as ./libmine.so (default: ssc)",
    )
    choice.add_argument("--command", metavar="'PROGRAM {cnf}'", help="a solver that is a command")
    parser.add_argument(
        "--manifest", metavar="FILE", type=Path, help="take the solver and settings from here"
    )
    parser.add_argument(
        "--c",
        type=positive_argument,
        help=f"in the bound c*N^3 (default: {DEFAULT_C}, and no bound for instructions)",
    )
    add_reference(parser, _DEFAULT_TIMEOUT, "the solver or the reference")
    parser.add_argument(
        "--no-reference",
        action="store_true",
        help="judge a 'no' only by the solver's own verdicts on disguised copies",
    )
    parser.add_argument(
        "--no-model", action="store_true", help="the solver prints none; the reference judges 'sat'"
    )
    add_options(parser)


def chosen_solver(arguments: Namespace, *, incremental: bool) -> tuple[Solver, Settings]:
    """The solver and its settings. An `incremental` one must be able to run sequences."""
    candidate, settings = _chosen(arguments, incremental)
    if incremental:
        candidate.require_incremental()
    if incremental and arguments.no_reference:
        raise UserError("--no-reference is for plain formulas; a sequence needs the reference")
    return candidate, settings


def _chosen(arguments: Namespace, incremental: bool) -> tuple[Solver, Settings]:
    names = [arguments.solver] if arguments.solver else []
    overrides = Overrides(Path.cwd(), names, quiet=True, incremental=incremental)
    suite = Suite(arguments.manifest, overrides) if arguments.manifest else None
    if arguments.command:
        command = command_from(arguments.command)
        candidate = Solver(Path(command.line.words[0]).name, command)
    elif suite:
        with closing(overrides.workshop):
            candidate, *others = suite.solvers()
        if others:
            labels = ", ".join(solver.label for solver in (candidate, *others))
            raise UserError(
                f"{arguments.manifest} has several solvers; choose one with --solver: {labels}"
            )
    else:
        candidate = overrides.solver_named(arguments.solver or "ssc")
    if arguments.no_model and arguments.no_reference:
        raise UserError("with --no-model and --no-reference, nothing could show a wrong verdict")
    if arguments.no_model:
        candidate = replace(candidate, model=False)

    if isinstance(candidate.adapter, Unbuilt):
        for line in candidate.adapter.output.splitlines():
            print(printable(line.expandtabs()), file=sys.stderr)
        raise UserError(f"{candidate.name} cannot run: {candidate.adapter.cause}")
    if options := options_from(arguments):
        try:
            candidate = replace(candidate, adapter=candidate.adapter.with_options(options))
        except UserError as error:
            raise UserError(f"{error}, and {candidate.name!r} is not one") from None
    settings = settings_from(arguments, suite.settings() if suite else None)
    reference = None if arguments.no_reference else settings.reference
    return candidate, replace(
        settings, c=arguments.c or settings.c, reference=reference, expect=None
    )


def command_from(text: str) -> Command:
    """The command that `--command` gives, which runs in the present folder."""
    try:
        words = shlex.split(text)
    except ValueError:
        words = []
    if not words:
        raise UserError(f"--command: expected a program and its arguments, found {text!r}")
    return Command(command_at(words, Path.cwd()))
