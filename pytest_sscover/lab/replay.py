"""A short program that shows a failure in a sequence, and needs nothing of ours.

It makes the same calls, up to the one that failed, and checks each model. It knows the true verdict
of that call. A new solver of the same kind confirms the core, which any mend may choose anew.
"""

import math
import os
import shlex
from collections.abc import Iterator
from pathlib import Path
from string import Template
from typing import NamedTuple

from ..core.record import Record, Verdict
from ..core.text import printable, relative_path
from ..host.incremental import PythonClass
from ..process.linking import is_static
from ..storage.outputs import REPLAY, Output
from .formulas import is_call, literal_count
from .fuzz_input import FuzzInput
from .probe import Probe

_TEMPLATES = Path(__file__).parent / "templates"
_MOST_SECONDS = 10**9


class _Step(NamedTuple):
    """A clause to add, or a call with the verdict that it must get, if that is known."""

    is_call: bool
    literals: list[int]
    expected: Verdict | None = None


class Replay:
    """The file of a replay program: C for a library, and Python for any other solver."""

    def __init__(self, probe: Probe, stem: Path) -> None:
        """`stem` is the path without its suffix."""
        interface = probe.solver.adapter.interface
        assert interface
        self._probe, self._interface = probe, interface
        suffix = ".c" if isinstance(interface, Path) else ".py"
        self.path = stem.with_name(stem.name + suffix)
        self._output = Output(self.path, REPLAY)

    def write(self, fuzz_input: FuzzInput) -> None:
        """Run the input once more, to learn how it fails, and write the program."""
        record = self._probe.run(fuzz_input).record
        steps = list(_steps(fuzz_input, record))
        if isinstance(self._interface, Path):
            fields = self._in_c(self._interface, steps)
        else:
            fields = self._in_python(self._interface, steps)
        template = (_TEMPLATES / f"replay{self.path.suffix}.in").read_text(encoding="utf-8")
        program = Template(template).substitute(
            fields,
            failure=_comment(_failure(record)),
            seconds=min(math.ceil(self._probe.settings.timeout), _MOST_SECONDS),
            memory=self._probe.settings.memory or 0,
            variables=fuzz_input.variables,
            room=literal_count(fuzz_input.lines) + len(fuzz_input.lines),
        )
        self._output.write([program])

    def _in_c(self, library: Path, steps: list[_Step]) -> dict[str, object]:
        def statement(step: _Step) -> str:
            literals = f"(int[]){{{', '.join(map(str, [*step.literals, 0]))}}}"
            expected = (step.expected or "either").upper()
            return f"  solve({expected}, {literals});" if step.is_call else f"  add({literals});"

        way = relative_path(library, self.path.parent)
        needs = ["-lstdc++", "-lm"] if is_static(library) else [f"-Wl,-rpath,{Path(way).parent}"]
        return {
            "name": _comment(shlex.quote(f"./{self.path.name}")),
            "library": _comment(shlex.join([way, *needs])),
            "gives_models": int(self._probe.solver.model),
            "steps": "\n".join(map(statement, steps)),
        }

    def _in_python(self, solver: PythonClass, steps: list[_Step]) -> dict[str, object]:
        def statement(step: _Step) -> str:
            expected = step.expected and step.expected == "sat"
            call = f"core = solve({expected}, {step.literals})"
            return f"    {call}" if step.is_call else f"    add({step.literals})"

        module, _, name = solver.path.target.partition(":")
        search_path = ""
        if solver.path.folder:
            way = os.path.relpath(solver.path.folder, self.path.parent)
            search_path = f"sys.path.insert(0, os.path.join(os.path.dirname(__file__), {way!a}))\n"
        return {
            "search_path": search_path,
            "module": repr(module),
            "constructor": f"{name}({', '.join(map(repr, solver.arguments))})",
            "gives_models": self._probe.solver.model,
            "steps": "\n".join(map(statement, steps)),
        }


def _steps(fuzz_input: FuzzInput, record: Record) -> Iterator[_Step]:
    calls = 0
    for line in fuzz_input.lines:
        calls += is_call(line)
        if not is_call(line):
            yield _Step(False, list(line))
        elif calls != record.failed_call:
            yield _Step(True, list(line[1:]))
        else:
            yield _Step(True, list(line[1:]), record.truth)
            return


def _failure(record: Record) -> str:
    version = f" ({record.solver_version})" if record.solver_version else ""
    faults = "; ".join(record.details[fault] for fault in record.failures)
    return f"{record.label}{version}: {faults or 'it did not fail every time'}."


def _comment(text: str) -> str:
    """Users' text, which must not end the comment that it stands in."""
    return printable(text).replace("*/", "* /")
