"""Importing someone's function, and keeping a log of all the code that it goes on to use."""

import json
import operator
import os
import re
import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import PathFinder
from typing import Any

from .jobs import Job

_CODE = re.compile(r"\.(pyc?|so|dylib|zip|egg|whl)$|\.so\.")
# Enough for numpy and python-sat. A table that a module builds beyond that is the solver's.
_FOR_LIBRARIES = 64 * 10**6


class Importer:
    """The start of a guest that is someone's function."""

    function: Callable[..., Any]

    def load(self, target: str, search_path: list[str], log: str | None) -> Job:
        module, _, name = target.partition(":")
        sys.path[:] = search_path
        # Cached bytecode hides an edit that keeps the size, within the same second.
        sys.dont_write_bytecode = True
        if PathFinder.find_spec(top := module.partition(".")[0], search_path[:1]):
            sys.modules.pop(top, None)  # theirs may be named like one that we have imported
        if log:
            _log_code(log)

        def work() -> None:
            self.function = operator.attrgetter(name)(import_module(module))

        return Job(work, lambda _: {}, keeps_memory=True, free_memory=_FOR_LIBRARIES)


def _log_code(path: str) -> None:
    """A file outlives a crash, and a forked child can add to it.

    Each line is a folder, and either a file of code or the words of a command that was run there.
    """
    log = os.open(path, os.O_WRONLY | os.O_APPEND | os.O_CREAT)

    def note(what: str | list[str], folder: Any = None) -> None:
        where = os.path.abspath(os.fsdecode(folder or "."))  # noqa: PTH100
        os.write(log, f"{json.dumps([where, what])}\n".encode())

    def audit(event: str, arguments: tuple[Any, ...]) -> None:
        if event in ("open", "ctypes.dlopen", "import"):
            file = arguments[event == "import"]
            if isinstance(file, str | bytes | os.PathLike) and _CODE.search(os.fsdecode(file)):
                note(os.fsdecode(file))
        elif event == "subprocess.Popen":
            _, words, folder, environment = arguments
            own_path = (environment or {}).get("PATH", "").removesuffix(os.environ.get("PATH", ""))
            note([own_path, *map(os.fsdecode, words)], folder)
        elif event in ("os.exec", "os.posix_spawn"):
            note(list(map(os.fsdecode, (arguments[0], *arguments[1]))))
        elif event == "os.system":
            note([os.fsdecode(arguments[0])])

    sys.addaudithook(audit)
