"""A command line: its placeholders, the program that it starts, and any shell syntax in it.

A command is split into words, and run with no shell. An operator such as `&&` would then go to the
program as an argument, and what follows it would never run. So the functions at the end of this
module detect shell syntax.
"""

import os
import re
import shlex
import shutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from ..utils.errors import UserError
from .environment import INHERITED, Environment
from .redirect import Redirect

# `${word}` is a shell variable, and not a placeholder.
_PLACEHOLDER = re.compile(r"(?<!\$)\{([^\W\d]\w*)\}")
_OPTIONS = "{options}"
_OPTIONS_IN_A_WORD = re.compile(r"(?<!\$)\{options\}")

_QUOTED = re.compile(r"""'[^']*'|"(?:\\.|[^"\\])*"|\\[^\n]""", re.DOTALL)
_OPERATOR = re.compile(r"[&|;<>]+")
# Several lines, the output of another command, or a variable that is set for the command.
_OTHER_SYNTAX = re.compile(r"\n|\$\(|`|^\w+=")
_OPTION_WITH_VALUE = re.compile(r"(?<!\S)-\S*=\S*[^\s&|;<>]")


@dataclass(frozen=True)
class CommandLine:
    """A program and its arguments, as the user wrote them, and the folder to run it in."""

    words: tuple[str, ...]
    folder: Path
    program: Path
    """The executable that the command names, looked up once so that every run uses one file."""

    def redirected(self, redirect: Redirect) -> Self:
        """Return the command line as it is in the copy of a revision, or raise `UserError`."""
        return replace(
            self,
            words=tuple(map(redirect.text, self.words)),
            folder=redirect.path(self.folder),
            program=redirect.file(self.program, self.words[0]),
        )

    def with_paths(self, rewrite: Callable[[Path], str], exclude: str | None = None) -> Self:
        """Return the command line with each path passed through `rewrite`, for another folder.

        An argument, or the value of an `--option=`, is a path if it names a file, or if it starts
        with ./ or ../ and names a folder. The file name `exclude` is never rewritten.
        """

        def rewritten(word: str) -> str:
            prefix = ""
            value = word
            if word.startswith("-"):
                option, equals, value = word.partition("=")
                prefix = option + equals
            exists = os.path.exists if value.startswith(("./", "../")) else os.path.isfile
            if exists(self.folder / value) and os.path.normpath(value) != exclude:
                return prefix + rewrite(self.folder / value)
            return word

        program, *arguments = self.words
        if "/" in program:
            program = rewrite(self.folder / program)
        return replace(self, words=(program, *map(rewritten, arguments)))

    def mentions(self, placeholder: str) -> bool:
        """Return whether the command line has a placeholder, whose name is given without braces."""
        return placeholder in self.placeholders()

    def placeholders(self) -> list[str]:
        """Return the name of each placeholder in the command, once."""
        return placeholders_in(self.words)

    def filled(self, values: Mapping[str, object]) -> list[str]:
        """Return the words to execute, with the program's path and the placeholders' values.

        A placeholder without a value is left as it is, except that `{options}` is dropped.
        """

        def value(placeholder: re.Match[str]) -> str:
            return str(values.get(placeholder[1], placeholder[0]))

        line = self if "options" in values else self.with_arguments(())
        _, *words = line.words
        arguments = [_PLACEHOLDER.sub(value, word) for word in words]
        return [str(self.program), *arguments]

    def with_arguments(self, more: Sequence[str]) -> Self:
        """Return the command line with more arguments.

        The arguments replace `{options}`, or else go before `{cnf}`, or else at the end. Inside a
        longer word, such as the script of `sh -c`, they are quoted for the shell.
        """
        words = list(self.words)
        if not any(_OPTIONS_IN_A_WORD.search(word) for word in words):
            words.insert(self._place_for_options(), _OPTIONS)
        quoted = shlex.join(more)
        filled: list[str] = []
        for word in words:
            if word == _OPTIONS:
                filled += more
            else:
                pieces = _OPTIONS_IN_A_WORD.split(word)
                filled.append(quoted.join(pieces))
        return replace(self, words=tuple(filled))

    def _place_for_options(self) -> int:
        """Return where options go: before the argument with `{cnf}`, or else last."""
        for index, word in enumerate(self.words[1:], start=1):
            if "{cnf}" in word:
                return index
        return len(self.words)

    def named_paths(self) -> Iterator[Path]:
        """Yield each existing path in the arguments: `NAME`, `--option=NAME`, `-oNAME`."""
        for word in self.words[1:]:
            names = [word, word.partition("=")[2]]
            if re.match(r"-\w", word):
                names.append(word[2:])
            paths = (self.folder / name for name in names if name)
            yield from filter(os.path.exists, paths)

    def named_files(self) -> Iterator[Path]:
        """Yield each existing file that the arguments name, leaving out folders."""
        return filter(os.path.isfile, self.named_paths())


def placeholders_in(words: Sequence[str]) -> list[str]:
    """Return each `{name}` in the words, once and without braces, but no shell `${name}`."""
    names = _PLACEHOLDER.findall(" ".join(words))
    return list(dict.fromkeys(names))


def find_program(name: str, folder: Path, environment: Environment = INHERITED) -> Path | None:
    """Return the executable that a shell in `folder` would run for `name`, or None.

    A name with a slash is a path from `folder`. Any other name is looked up on the PATH.
    """
    command = folder / name if "/" in name else name
    search_path = environment.value_of("PATH") or absolute_path_variable()
    program = shutil.which(command, path=search_path)
    return Path(program) if program else None


def absolute_path_variable() -> str:
    """Return the value of PATH with every folder made absolute, so that it works in any folder."""
    folders = os.environ.get("PATH", os.defpath).split(os.pathsep)
    expanded = (Path(os.path.expanduser(folder)) for folder in folders)  # noqa: PTH111
    return os.pathsep.join(str(folder.absolute()) for folder in expanded)


def needs_shell(text: str) -> bool:
    """Return whether the text of a build is more than one program with its arguments."""
    unquoted = _without_quoted(text).strip()
    return bool(_OPERATOR.search(unquoted) or _OTHER_SYNTAX.search(unquoted))


def bare_operator(text: str) -> str | None:
    """Return the first shell operator that is neither quoted nor inside an `--option=value`."""
    match = _OPERATOR.search(_OPTION_WITH_VALUE.sub("_", _without_quoted(text)))
    return match[0] if match else None


def refuse_bare_operator(text: str) -> None:
    """Raise `UserError` if a command from the command line has a bare shell operator."""
    operator = bare_operator(text)
    if operator:
        with_shell = shlex.join(["sh", "-c", text])
        raise UserError(f"a command runs with no shell, so for {operator} make it: {with_shell}")


def _without_quoted(text: str) -> str:
    return _QUOTED.sub("_", text)
