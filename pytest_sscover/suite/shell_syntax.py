"""Finding a shell's syntax in a command that is given as text.

Such text is split into words, and run with no shell. An operator such as `&&` would then go to the
program as an argument, and what follows it would never run.
"""

import re
import shlex

from ..utils.errors import UserError

_QUOTED = re.compile(r"""'[^']*'|"(?:\\.|[^"\\])*"|\\[^\n]""", re.DOTALL)
_OPERATOR = re.compile(r"[&|;<>]+")
# Several lines, the output of another command, or a variable that is set for the command.
_OTHER_SYNTAX = re.compile(r"\n|\$\(|`|^\w+=")
_OPTION_WITH_VALUE = re.compile(r"(?<!\S)-\S*=\S*[^\s&|;<>]")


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
