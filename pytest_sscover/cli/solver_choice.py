"""The options that choose the solver for `sscover fuzz`, `shrink` and `worst-case`."""

import shlex
import sys
from argparse import ArgumentParser, Namespace
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..adapters.command import Command
from ..adapters.unbuilt import Unbuilt
from ..process.command_line import refuse_bare_operator
from ..suite.case import DEFAULT_C, Settings, Solver
from ..suite.expansion import Suite
from ..suite.manifests.programs import command_at
from ..suite.overrides import Overrides
from ..utils.errors import UserError
from ..utils.parsing import positive_argument
from ..utils.text import printable
from .arguments import add_engine_options, add_reference, engine_options_from, settings_from

NO_MODEL_HINT = "If the solver never prints a model, give --no-model."
"""The advice to print when a solver has answered "sat" without a model."""

_DEFAULT_TIMEOUT = 10


class SolverChoice(NamedTuple):
    """The solver that the user chose, and the settings under which it is judged."""

    solver: Solver
    settings: Settings
    max_exponent: float | None
    """The limit on growth in any --manifest."""


def add_solver_choice(parser: ArgumentParser) -> None:
    """Add the options that choose a solver, and the options that say how to judge it."""
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument(
        "--solver",
        metavar="NAME",
        help="an engine, an installed solver, one in --manifest, module:function, a program "
        "such as ./mine, or a library such as ./libmine.so (default: ssc)",
    )
    choice.add_argument(
        "--command",
        metavar="'PROGRAM {cnf}'",
        help="a command that runs the solver; {cnf} stands for the formula's file",
    )
    parser.add_argument(
        "--manifest",
        metavar="FILE",
        type=Path,
        help="take the solver and its settings from this manifest",
    )
    parser.add_argument(
        "--c",
        type=positive_argument,
        help=f"the constant of the bound c*N^3 (default: {DEFAULT_C}, "
        "but a count of instructions has no default bound)",
    )
    add_reference(parser, _DEFAULT_TIMEOUT, "the solver or the reference")
    parser.add_argument(
        "--no-reference",
        action="store_true",
        help="use no reference; an 'unsat' is then wrong only if the solver finds a model of a "
        "renamed, flipped or reordered copy",
    )
    parser.add_argument(
        "--no-model",
        action="store_true",
        help="the solver prints no model, so have the reference check each 'sat'",
    )
    add_engine_options(parser)


def chosen_solver(arguments: Namespace, *, incremental: bool) -> SolverChoice:
    """Return the solver and the settings that the arguments choose, or raise UserError.

    With `incremental`, the solver must be able to take a sequence.
    """
    names = [arguments.solver] if arguments.solver else []
    overrides = Overrides(Path.cwd(), names, quiet=True, incremental=incremental)
    suite = Suite(arguments.manifest, overrides) if arguments.manifest else None
    candidate = _named_solver(arguments, overrides, suite)
    if arguments.no_model and arguments.no_reference:
        raise UserError("with --no-model and --no-reference, nothing could show a wrong verdict")
    if arguments.no_model:
        candidate = replace(candidate, model=False)
    _require_built(candidate)
    candidate = _with_engine_options(candidate, arguments)
    settings = _settings(arguments, suite)
    if incremental:
        candidate.require_incremental()
        if arguments.no_reference:
            raise UserError("--no-reference is for plain formulas; a sequence needs the reference")
    return SolverChoice(candidate, settings, suite.max_exponent if suite else None)


def _named_solver(arguments: Namespace, overrides: Overrides, suite: Suite | None) -> Solver:
    """Return the solver that --command, --manifest or --solver names, or else `ssc`."""
    if arguments.command:
        command = command_from(arguments.command)
        return Solver(Path(command.line.words[0]).name, command)
    if not suite:
        return overrides.solver_named(arguments.solver or "ssc")
    with closing(overrides.builder):
        candidate, *others = suite.solvers()
    if others:
        labels = ", ".join(solver.label for solver in (candidate, *others))
        raise UserError(
            f"{arguments.manifest} has several solvers; choose one with --solver: {labels}"
        )
    return candidate


def _require_built(candidate: Solver) -> None:
    """Print the build's output and raise UserError, if the solver's build has failed."""
    if isinstance(candidate.adapter, Unbuilt):
        for line in candidate.adapter.output.splitlines():
            print(printable(line.expandtabs()), file=sys.stderr)
        raise UserError(f"{candidate.name} cannot run: {candidate.adapter.cause}")


def _with_engine_options(candidate: Solver, arguments: Namespace) -> Solver:
    options = engine_options_from(arguments)
    if not options:
        return candidate
    try:
        return replace(candidate, adapter=candidate.adapter.with_options(options))
    except UserError as error:
        raise UserError(f"{error}, and {candidate.name!r} is not one") from None


def _settings(arguments: Namespace, suite: Suite | None) -> Settings:
    """Return the manifest's settings or the defaults, with the command line's options applied."""
    settings = settings_from(arguments, suite.settings() if suite else None)
    reference = None if arguments.no_reference else settings.reference
    # A manifest's `expect` is about its own formulas, and says nothing of new formulas.
    return replace(settings, c=arguments.c or settings.c, reference=reference, expect=None)


def command_from(text: str, option: str = "--command") -> Command:
    """Parse the value of an option into a command that runs in the current folder."""
    try:
        words = shlex.split(text)
    except ValueError:
        words = []
    if not words:
        raise UserError(f"{option}: expected a program and its arguments, found {text!r}")
    refuse_bare_operator(text)
    return Command(command_at(words, Path.cwd()))
