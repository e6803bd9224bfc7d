"""`sscover init`."""

import json
import shlex
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..core.errors import UserError
from ..core.names import MANIFEST_SUFFIXES, is_manifest
from ..core.text import plural, printable
from ..storage.files import write_atomically
from .survey import survey

_HEAD = """\
description: {description}
solver: ssc  # or a list, to see several side by side:
# solver: [cadical, minisat, picosat]
# solver:
#   - ssc
#   - {{name: mine, python: "my_solver:solve"}}
#   - {{name: other, command: [./other, "{{cnf}}"]}}
timeout: 60  # seconds, for each of solver and reference
"""
_STARTER = """\
generate:  # `sscover families` lists the others
  # SSC is exact on Horn formulas. Add `random-ksat` to see it go wrong.
  - family: horn
    variables: [20, 40, 80]  # a list is a sweep
    seeds: 3
"""
_NAMES_SHOWN = 5


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path, help="made if it does not exist")


def run(arguments: Namespace) -> int:
    folder: Path = arguments.folder
    if existing := sorted(path for path in folder.glob("*") if is_manifest(path.name)):
        raise UserError(f"{existing[0]} already exists, and is left as it is")
    name = folder.resolve().name.lstrip(".") or "formulas"
    patterns, passed_over = survey(folder)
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
    for reason, names in passed_over.items():
        print(printable(f"Passed over {_some(names)}: {reason}."))
    print("SSC is wrong on many formulas. To accept its failures as known, add --sscover-record.")
    return 0


def _some(names: list[str]) -> str:
    shown, more = ", ".join(names[:_NAMES_SHOWN]), len(names) - _NAMES_SHOWN
    return f"{shown} and {more:,} more" if more > 0 else shown
