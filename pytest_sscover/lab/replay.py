"""Writing a short program that reproduces a failure on a sequence, and needs only the solver.

The program makes the same calls, up to the call that failed, and checks each model. It knows the
true verdict of that call. It holds no expected core, since a mended solver may choose another:
instead, a new instance of the solver confirms the core that is given.
"""

import math
import os
import re
import shlex
from collections.abc import Iterator
from pathlib import Path
from string import Template
from typing import NamedTuple

from ..core.record import Record, Verdict
from ..host.incremental import PythonClass
from ..process.linking import is_static
from ..storage.outputs import REPLAY, Output
from ..utils.text import printable, relative_path
from .formulas import is_call, literal_count
from .fuzz_input import FuzzInput
from .probe import Probe, solver_for

_TEMPLATES = Path(__file__).parent / "templates"
# The timeout may be too large for `alarm`, which takes a C integer.
_MOST_SECONDS = 10**9


class _Step(NamedTuple):
    """One statement of a replay program: a clause to add, or a call."""

    is_call: bool
    literals: list[int]
    """The literals of the clause to add, or the assumptions of the call to make."""
    expected: Verdict | None = None
    """The verdict that the solver must give on this call, if that is known."""


class Replay:
    """The source file of a replay program.

    The program is in C for a library, and in Python for any other solver. `stem` is the file's path
    without a suffix.
    """

    def __init__(self, probe: Probe, stem: Path) -> None:
        interface = probe.solver.adapter.interface
        assert interface
        self._probe = probe
        self._interface = interface
        suffix = ".c" if isinstance(interface, Path) else ".py"
        self.path = stem.with_name(stem.name + suffix)
        self._output = Output(self.path, REPLAY)

    def write(self, fuzz_input: FuzzInput) -> None:
        """Learn how the solver fails on the input, and write a program that reproduces that."""
        self._probe.start_afresh()
        # A hang is not run again, since that would cost another whole timeout.
        record = self._probe.hangs.get(fuzz_input) or self._probe.run(fuzz_input).record
        steps = list(_steps(fuzz_input, record))
        solver = solver_for(self._probe.solver, fuzz_input)
        variables = solver.adapter.environment.applied_to({})
        if isinstance(self._interface, Path):
            fields = self._c_fields(self._interface, steps, variables)
        else:
            fields = self._python_fields(self._interface, steps, variables)
        template = (_TEMPLATES / f"replay{self.path.suffix}.in").read_text(encoding="utf-8")
        program = Template(template).substitute(
            fields,
            failure=_safe_in_comment(_failure_text(record)),
            seconds=min(math.ceil(self._probe.settings.timeout), _MOST_SECONDS),
            negative_literals=int(solver.negative_literals),
            memory=self._probe.settings.memory or 0,
            variables=fuzz_input.variables,
            room=literal_count(fuzz_input.lines) + len(fuzz_input.lines),
        )
        self._output.write([program])

    def _c_fields(
        self, library: Path, steps: list[_Step], variables: dict[str, str]
    ) -> dict[str, object]:
        """Return the values that fill in the template in C."""
        library_path = relative_path(library, self.path.parent)
        link_options = self._probe.solver.adapter.link_flags()
        if is_static(library):
            link_options += ["-lstdc++", "-lm"]
        else:
            link_options += [f"-Wl,-rpath,{Path(library_path).parent}"]
        return {
            "name": _safe_in_comment(shlex.quote(f"./{self.path.name}")),
            "library": _safe_in_comment(shlex.join([library_path, *link_options])),
            "gives_models": int(self._probe.solver.model),
            "environment": "".join(
                f"  setenv({_c_string(name)}, {_c_string(value)}, 1);\n"
                for name, value in variables.items()
            ),
            "steps": "\n".join(map(_c_statement, steps)),
        }

    def _python_fields(
        self, solver: PythonClass, steps: list[_Step], variables: dict[str, str]
    ) -> dict[str, object]:
        """Return the values that fill in the template in Python."""
        module, _, class_name = solver.path.target.partition(":")
        arguments = ", ".join(map(repr, solver.arguments))
        search_path = ""
        for entry in reversed(solver.path.search_path([])):
            folder = os.path.relpath(entry, self.path.parent)
            expression = f"os.path.join(os.path.dirname(__file__), {folder!a})"
            search_path += f"sys.path.insert(0, {expression})\n"
        return {
            "search_path": search_path,
            "environment": f"os.environ.update({variables!a})\n" if variables else "",
            "module": repr(module),
            "constructor": f"{class_name}({arguments})",
            "gives_models": self._probe.solver.model,
            "steps": "\n".join(map(_python_statement, steps)),
        }


def _steps(fuzz_input: FuzzInput, record: Record) -> Iterator[_Step]:
    """Yield a sequence's clauses and calls, through the call that failed."""
    call_number = 0
    for line in fuzz_input.lines:
        if not is_call(line):
            yield _Step(is_call=False, literals=list(line))
            continue
        call_number += 1
        assumptions = list(line[1:])
        if call_number == record.failed_call:
            yield _Step(is_call=True, literals=assumptions, expected=record.truth)
            return
        yield _Step(is_call=True, literals=assumptions)


def _c_string(text: str) -> str:
    """Return the text as a literal of C, in which all but plain characters are in octal."""
    escaped = re.sub(rb"[^\w ./:=,+-]", lambda match: b"\\%03o" % match[0][0], os.fsencode(text))
    return f'"{escaped.decode()}"'


def _c_statement(step: _Step) -> str:
    elements = ", ".join(map(str, [*step.literals, 0]))
    array = "(int[]){" + elements + "}"
    if not step.is_call:
        return f"  add({array});"
    expected = (step.expected or "either").upper()
    return f"  solve({expected}, {array});"


def _python_statement(step: _Step) -> str:
    if not step.is_call:
        return f"    add({step.literals})"
    expected = None if step.expected is None else step.expected == "sat"
    return f"    core = solve({expected}, {step.literals})"


def _failure_text(record: Record) -> str:
    """Return a sentence that names the solver, and says how it failed."""
    version = f" ({record.solver_version})" if record.solver_version else ""
    faults = "; ".join(record.details[fault] for fault in record.failures)
    return f"{record.label}{version}: {faults or 'it did not fail every time'}."


def _safe_in_comment(text: str) -> str:
    """Escape a user's text, so that it cannot end the C or Python comment that holds it."""
    return printable(text).replace("*/", "* /")
