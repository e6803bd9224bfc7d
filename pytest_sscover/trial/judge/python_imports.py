"""What a Python script imports from elsewhere, read from its text."""

import ast
import sys
import warnings
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from .code_files import DoubtError, code_under


def imported_by(source: str, *folders: Path) -> set[str]:
    """The top-level modules that it, or those that it imports from `folders`, take from outside."""
    seen, outside, sources = set(sys.stdlib_module_names), set(), [source]
    for text in sources:  # the list grows as it is read
        for name in _modules(text) - seen:
            seen.add(name)
            own = (file for folder in folders for file in _files_of(name, folder))
            if files := list(own):
                sources += (f.read_text(errors="replace") for f in files if f.suffix == ".py")
            else:
                outside.add(name)
    return outside


def installed_code(module: str) -> Sequence[Path]:
    """One that we cannot find may come through a change to `sys.path`."""
    if module.startswith("__") or not (spec := find_spec(module)):
        raise DoubtError
    if folders := spec.submodule_search_locations:
        return [file for folder in folders for file in code_under(Path(folder))]
    return [Path(spec.origin or "")]


def _files_of(module: str, folder: Path) -> Sequence[Path]:
    return [
        *folder.glob(f"{module}.py"),
        *folder.glob(f"{module}.*so"),
        *code_under(folder / module),
    ]


def _modules(source: str) -> set[str]:
    try:
        with warnings.catch_warnings(action="ignore"):
            nodes = list(ast.walk(ast.parse(source)))
    except (SyntaxError, ValueError, RecursionError):
        return set()  # it cannot run either
    plain = (alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names)
    some = (n.module or "" for n in nodes if isinstance(n, ast.ImportFrom) and not n.level)
    return {name.partition(".")[0] for name in (*plain, *some)}
