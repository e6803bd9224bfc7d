"""Writing the fuzzer's finds as a suite that is ready to run."""

import os
import shlex
from hashlib import sha256
from pathlib import Path

import yaml

from ..adapters.command import OWN_FOLDER
from ..core.errors import UserError
from ..core.record import DEFAULT_DEGREE
from ..core.text import printable
from ..process.command_line import CommandLine
from ..storage.files import check_writable, write_atomically
from ..storage.outputs import DIMACS, ICNF, Output
from ..suite.case import Settings, Solver
from .fuzz_input import FuzzInput
from .probe import Probe, solver_for
from .replay import Replay
from .triage import Find

_MANIFEST = "fuzz.suite.yaml"


def output_for(path: Path, like: FuzzInput) -> Output:
    """The file for a formula, or for a sequence if `like` is one."""
    return Output(path, ICNF if like.calls else DIMACS)


def save_formula(output: Output, fuzz_input: FuzzInput, comment: str | None) -> None:
    output.write([f"c {printable(comment)}\n" if comment else "", fuzz_input.text()])


class FindsFolder:
    """A later run with the same solver and settings adds to the folder, and overwrites nothing.

    A manifest covers the formulas beside it. Whatever it should not run lies in a subfolder.
    """

    def __init__(self, folder: Path, probe: Probe, *, sequences: bool = False) -> None:
        self.folder, self._probe = folder, probe
        self._manifest(folder, FuzzInput.blank(sequence=sequences))

    def add(self, find: Find) -> Path:
        options, folder = find.fuzz_input.options, self.folder
        if find.flaky:
            folder /= "not-repeatable"
        elif options:
            folder /= f"options-{_short_hash(shlex.join(options))}"
        if find.fuzz_input.quirks and self._probe.solver.input == "plain":
            folder /= "spelling"  # whose manifest gives the solver each file's own bytes
        fault = find.symptom.fault
        path = folder / f"{fault}-{_short_hash(find.fuzz_input.text())}{find.fuzz_input.suffix}"
        if find.flaky:
            self._save(path, find.fuzz_input, fault, f"not repeatable, from: {find.origin}")
            return path
        manifest = self._manifest(folder, find.fuzz_input)
        if find.found != find.fuzz_input:
            self._save(folder / "as-found" / path.name, find.found, fault, f"from: {find.origin}")
        self._save(path, find.fuzz_input, fault, f"shrunk from: {find.origin}")
        write_atomically(folder / _MANIFEST, [manifest])
        if find.fuzz_input.calls:
            Replay(self._probe, path.with_suffix("")).write(find.fuzz_input)
        return path

    def _save(self, path: Path, fuzz_input: FuzzInput, fault: str, history: str) -> None:
        """A solver that reads the file's own bytes must get the same bytes again."""
        comment = (
            f"{fault} of {' '.join((self._probe.solver.label, *fuzz_input.options))}, {history}"
        )
        save_formula(
            output_for(path, fuzz_input),
            fuzz_input,
            None if solver_for(self._probe.solver, fuzz_input).input == "original" else comment,
        )

    def _manifest(self, folder: Path, like: FuzzInput) -> str:
        """Its text, which may replace only the same."""
        path, candidate = folder / _MANIFEST, solver_for(self._probe.solver, like)
        fields = _manifest_fields(candidate, self._probe.settings, folder.resolve(), like)
        text = yaml.safe_dump(fields, sort_keys=False, allow_unicode=True)
        check_writable(path)
        if path.exists() and path.read_bytes() != text.encode():
            raise UserError(f"{path} holds another solver or other settings; choose a new --out")
        return text


def _short_hash(text: str) -> str:
    return sha256(text.encode(errors="backslashreplace")).hexdigest()[:8]


def _manifest_fields(
    candidate: Solver, settings: Settings, folder: Path, like: FuzzInput
) -> dict[str, object]:
    entry = _solver_entry(candidate, folder)
    fields = {
        "description": f"{like.noun.title()}s on which sscover fuzz saw {candidate.label} fail",
        "solver": entry if len(entry) > 1 else candidate.name,
        "options": dict(candidate.adapter.options),
        "c": settings.asserted_c != Settings(count=settings.count).asserted_c and settings.c,
        "degree": settings.degree != DEFAULT_DEGREE and settings.degree,
        "timeout": settings.timeout,
        "clock": settings.clock != "wall" and settings.clock,
        "count": settings.count != "reported" and settings.count,
        "memory": settings.memory and f"{settings.memory / 1e6}MB",
        "reference": settings.reference,
        "reference_timeout": settings.reference_timeout,
        # A checker runs in its manifest's folder, so the files that it names need their full paths.
        "checker": settings.checker and list(settings.checker.with_paths(str).words),
        "allow": sorted(settings.allow | candidate.allow),
        "files": f"*{like.suffix}",
    }
    return {key: value for key, value in fields.items() if value}


def _solver_entry(candidate: Solver, folder: Path) -> dict[str, object]:
    entry = {"name": candidate.name, **candidate.adapter.manifest_keys(folder)}
    if candidate.build:
        entry |= _build_keys(candidate.build, folder, entry.get("folder") == OWN_FOLDER)
    if candidate.proof_format:
        entry["proof"] = candidate.proof_format.lower()
    if not candidate.model:
        entry["model"] = False
    if candidate.input != "plain":
        entry["input"] = candidate.input
    if candidate.depends:
        entry["depends"] = list(candidate.depends)
    return entry


def _build_keys(build: CommandLine, folder: Path, in_own_folder: bool) -> dict[str, object]:
    way = os.path.relpath(build.folder, folder)
    if in_own_folder:  # the key `folder` is taken
        return {"build": ["sh", "-c", f"cd {shlex.quote(way)} && {shlex.join(build.words)}"]}
    return {"build": list(build.words), "folder": way}
