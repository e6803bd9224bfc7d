"""`sscover init`."""

import json
import shlex
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..core.errors import UserError
from ..core.files import write_atomically
from ..core.names import DIMACS_NAME, MANIFEST_SUFFIXES
from ..core.text import plural, printable

_HEAD = """\
description: {description}
solver: ssc  # or a list, to see several side by side:
# solver:
#   - ssc
#   - {{name: mine, python: "my_solver:solve"}}
#   - {{name: cadical, command: [cadical, -q, "{{cnf}}"]}}
timeout: 60  # seconds, for each of solver and reference
"""
_STARTER = """\
generate:  # `sscover families` lists the others
  # SSC is exact on Horn formulas. Add `random-ksat` to see it go wrong.
  - family: horn
    variables: [20, 40, 80]  # a list is a sweep
    seeds: 3
"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path, help="made if it does not exist")


def run(arguments: Namespace) -> int:
    folder: Path = arguments.folder
    if existing := [path for suffix in MANIFEST_SUFFIXES for path in folder.glob(f"*{suffix}")]:
        raise UserError(f"{existing[0]} already exists, and is left as it is")
    name = folder.resolve().name.lstrip(".") or "formulas"
    patterns = _patterns(folder)
    if patterns:
        description, formulas = (
            "The DIMACS files in this folder",
            f"files: {json.dumps(sorted(set(patterns)))}\n",
        )
    else:
        description, formulas = "A first suite", _STARTER
    manifest = folder / f"{name}{MANIFEST_SUFFIXES[0]}"
    write_atomically(manifest, [_HEAD.format(description=description), formulas])

    covering = f", covering {plural(len(patterns), 'file')}" if patterns else ""
    print(printable(f"Wrote {manifest}{covering}. To run it: pytest {shlex.quote(str(folder))}"))
    print("SSC is wrong on many formulas. To accept its failures as known, add --sscover-record.")
    return 0


def _patterns(folder: Path) -> list[str]:
    """For each DIMACS file, the pattern that covers its kind."""
    patterns = []
    for path in folder.rglob("*"):
        parts = path.relative_to(folder).parts
        hidden = any(part.startswith(".") for part in parts)  # patterns pass over these
        if (match := DIMACS_NAME.fullmatch(path.name)) and path.is_file() and not hidden:
            patterns.append(f"{'**/' if len(parts) > 1 else ''}*{match[1]}")
    return patterns
