"""The options of `sscover fuzz` that say what to vary beside the formula."""

import contextlib
import os
import re
import shlex
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

from ..lab.fuzz_input import NEGATIVE_LITERALS
from ..lab.fuzzing.help_options import options_from_help
from ..lab.fuzzing.variation import ListedOption, Variation
from ..lab.probe import option_words
from ..lab.spelling import COMMON_SPELLINGS, SPELLINGS
from ..suite.case import Solver
from ..utils.errors import UserError
from ..utils.text import plural, printable
from .arguments import warn
from .solver_choice import command_from

_VARIABLE_NAME = r"[A-Za-z_][\w.-]*"
_HELP_OPTIONS = ("--help", "-h")


def add_variation(parser: ArgumentParser) -> None:
    """Add the options that say which of a solver's options to vary."""
    add = parser.add_argument
    add(
        "--vary",
        metavar="'OPTION|OPTION'",
        type=_alternatives,
        action="append",
        default=[],
        help="give the solver one of these options on some of the inputs. An option is arguments "
        "for a command, or an environment variable NAME=VALUE for any other solver. "
        "May be repeated. If an option starts with a dash, write --vary=--option",
    )
    add(
        "--vary-all",
        action="store_true",
        help="vary the options that the solver's --help or -h lists, within their ranges",
    )
    add(
        "--help-from",
        metavar="PROGRAM",
        help="for --vary-all: the program whose help to read, or a whole command that prints it",
    )
    add(
        "--env-prefix",
        metavar="PREFIX",
        type=_prefix,
        help="for --vary-all on a library or a class: the start of its environment variables' "
        "names. With CADICAL_, the option --elim is set through CADICAL_ELIM",
    )


def chosen_variation(arguments: Namespace, candidate: Solver) -> Variation:
    """Return the quirks and the options that the fuzzer may give an input, or raise `UserError`."""
    users_words = option_words(chain.from_iterable(arguments.vary))
    if not candidate.adapter.takes_arguments:
        _require_variables(users_words, candidate)
    _check_help_options(arguments, candidate)
    listed = _listed_options(arguments, candidate, users_words) if arguments.vary_all else []
    if arguments.env_prefix:
        _warn_if_never_read(arguments.env_prefix, candidate)
    return Variation(_quirks(candidate), arguments.vary, listed)


def _quirks(candidate: Solver) -> Sequence[str]:
    """Return the quirks that apply to this solver."""
    if candidate.adapter.reads_file:
        return SPELLINGS if candidate.input == "original" else COMMON_SPELLINGS
    is_asked_for_values = candidate.adapter.is_library and candidate.model
    return [NEGATIVE_LITERALS] if is_asked_for_values and not candidate.negative_literals else []


def _require_variables(words: Sequence[str], candidate: Solver) -> None:
    """Raise `UserError` unless each word of --vary sets an environment variable."""
    for word in words:
        if not re.match(f"{_VARIABLE_NAME}=", word):
            raise UserError(
                f"--vary {word}: only a command takes arguments, and {candidate.name!r} is not "
                "one; set a variable of its environment, as in --vary 'MINE_ELIM=0|MINE_ELIM=1'"
            )


def _check_help_options(arguments: Namespace, candidate: Solver) -> None:
    """Raise `UserError` unless --vary-all, --help-from and --env-prefix fit the solver."""
    has_program = arguments.help_from is not None
    has_prefix = arguments.env_prefix is not None
    if not arguments.vary_all:
        if has_program or has_prefix:
            raise UserError("--help-from and --env-prefix are for --vary-all; add that")
    elif candidate.adapter.takes_arguments:
        if has_prefix:
            raise UserError("a command gets its options as arguments; leave out --env-prefix")
    elif not (has_program and has_prefix):
        raise UserError(
            f"only a command has a --help, and {candidate.name!r} is not one; name its program and "
            "the start of its variables, as in --help-from ./cadical --env-prefix CADICAL_"
        )


def _warn_if_never_read(prefix: str, candidate: Solver) -> None:
    """Warn if a library's file lacks the prefix, since then no option may have any effect."""
    library = candidate.adapter.interface
    if not isinstance(library, Path):
        return
    with contextlib.suppress(OSError):  # loading it will name the cause
        if prefix.encode() not in library.read_bytes():
            warn(f"{library.name} does not hold the text {prefix}, so it may read no such variable")


def _listed_options(
    arguments: Namespace, candidate: Solver, users_words: Sequence[str]
) -> list[ListedOption]:
    """Return the options in the first help text that lists any, apart from those already set."""
    adapter = candidate.adapter
    if adapter.takes_arguments:
        fixed = adapter.command()
    else:
        fixed = tuple(adapter.environment.applied_to(os.environ))
    for help_text in _help_texts(arguments, candidate):
        listed = options_from_help(help_text, [*fixed, *users_words], arguments.env_prefix)
        if listed:
            example = printable(listed[0].values[0])
            print(f"Varying {plural(len(listed), 'option')}, such as {example}.", flush=True)
            return listed
    raise UserError(
        f"the help of {arguments.help_from or candidate.name} lists no option as CaDiCaL, Kissat "
        "or MiniSat would; give --help-from a command that does, or name the options with --vary"
    )


def _help_texts(arguments: Namespace, candidate: Solver) -> Iterator[str]:
    """Yield what the solver, or the command in --help-from, prints when it is asked for help."""
    adapter = candidate.adapter
    if arguments.help_from is not None:
        adapter = command = command_from(arguments.help_from, "--help-from")
        if len(command.line.words) > 1:
            yield command.printed_for(command.line.words[1:])
    yield from map(adapter.help, _HELP_OPTIONS)


def _prefix(text: str) -> str:
    if text and not re.fullmatch(_VARIABLE_NAME, text):
        raise ArgumentTypeError(f"expected the start of a name, such as CADICAL_, found {text!r}")
    return text


def _alternatives(text: str) -> list[str]:
    """Parse the value of --vary into its alternatives, each with its quoting normalised."""
    try:
        options = [shlex.join(shlex.split(option)) for option in text.split("|")]
    except ValueError as error:
        raise ArgumentTypeError(f"{str(error).lower()} in {text!r}") from None
    if not all(options):
        raise ArgumentTypeError(f"expected options with | between them, found {text!r}")
    return options
