"""From a manifest to its cases."""

import os
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from ..core.errors import UserError, unknown
from ..core.text import printable
from .case import Case, Settings, Solver
from .engines import without_options
from .instances import MAX_INSTANCES, Instance, file_instance, generated_instances, matching_files
from .lineup import Entrant, in_turns, lineup
from .overrides import Overrides
from .programs import checker_at
from .schema import Files, Manifest, Sweep
from .solvers import Context, reference_named, require_proofs, resolve
from .validation import ManifestError, validated
from .variants import Variant, variants
from .yaml_document import Document


def suite_name(manifest: Path) -> str:
    return re.sub(r"(?i)\.suite$", "", manifest.name.rpartition(".")[0])


def cases_of_file(path: Path, overrides: Overrides, rank: int) -> list[Case]:
    """One DIMACS file with no manifest, under the defaults. `rank` is its place among them."""
    name = os.path.relpath(path, overrides.start)
    instance = file_instance(path, name, overrides.start, lenient=overrides.lenient)
    solvers = [overrides.solver_named(name) for name in overrides.solvers or ["ssc"]]
    entrants = list(lineup(solvers, overrides.twin_of, None, overrides.max_slowdown))
    repeat = overrides.repeat or 1
    return [
        Case(
            suite="(files)",
            instance=instance.name,
            source=instance.source,
            solver=entrant.solver,
            gates=entrant.gates,
            is_baseline=entrant.is_baseline,
            settings=overrides.apply(Settings()),
            run=run,
            repeat=repeat,
            overrides=overrides.names,
        )
        for run, entrant in in_turns(entrants, repeat, rank)
    ]


class Suite:
    """A manifest that has been read. Every mistake in it is a `UserError` that gives the line."""

    def __init__(self, path: Path, overrides: Overrides) -> None:
        self._path, self._folder, self._overrides = path, path.absolute().parent, overrides
        self._shown_as = os.path.relpath(path, overrides.start)
        self._document = Document(path, printable(self._shown_as))
        self._manifest = validated(Manifest, self._document)

    def settings(self) -> Settings:
        manifest = self._manifest
        with self._at("reference"):
            reference = reference_named(manifest.reference)
        if manifest.proofs:
            with self._at("proofs"):
                require_proofs(reference)
        with self._at("checker"):
            checker = checker_at(manifest.checker, self._folder) if manifest.checker else None
        as_written = {"degree", "timeout", "clock", "count", "reference_timeout", "memory"}
        own = Settings(
            **manifest.model_dump(include=as_written | {"consult", "expect", "proofs"}),
            c=manifest.c if "c" in manifest.model_fields_set else None,
            reference=reference,
            checker=checker,
            allow=frozenset(manifest.allow),
        )
        with self._at("count"):
            return self._overrides.apply(own)

    def mistake(self, key: str, cause: object) -> UserError:
        return self._document.error([key], str(cause))

    def solvers(self, *also: str) -> list[Solver]:
        """The chosen solvers, and those named. Another is not looked for, and need not exist."""
        manifest, defined = self._manifest, self._defined
        context = self._overrides.context(manifest.count)._replace(
            folder=self._folder, options=manifest.options, statistics=manifest.statistics
        )
        names = [*(self._overrides.solvers or defined), *also]
        chosen = (solver for name in names for solver in self._named(name, context))
        return list({solver.label: solver for solver in chosen}.values())

    @cached_property
    def _defined(self) -> dict[str, Variant]:
        """The manifest's solvers, by their labels."""
        defined: dict[str, Variant] = {}
        for variant in variants(self._manifest.solver, self._manifest.options):
            if defined.setdefault(variant.label, variant) is not variant:
                cause = f"{variant.label!r} is listed twice"
                raise self._document.error(["solver", variant.entry], cause)
        return defined

    def _entrants(self) -> list[Entrant]:
        """The baseline runs even if the command line chose another, or its gate would be idle."""
        manifest, overrides, defined = self._manifest, self._overrides, self._defined
        baseline = manifest.baseline
        if baseline is not None and baseline not in defined:
            raise self.mistake("baseline", unknown("solver", baseline, defined))
        if baseline and len(defined) == 1 and not overrides.solvers:
            raise self.mistake("baseline", "no other solver is there to be held against it")
        if manifest.max_slowdown is not None and not baseline and overrides.against is None:
            raise self.mistake("max_slowdown", "add `baseline`, or run with --sscover-against")
        solvers = self.solvers(baseline) if baseline else self.solvers()
        limit = manifest.max_slowdown if overrides.max_slowdown is None else overrides.max_slowdown
        return list(lineup(solvers, overrides.twin_of, baseline, limit))

    def _named(self, name: str, context: Context) -> Iterator[Solver]:
        """The solver with that label, or else each variant of the entry with that name."""
        entries, defined = self._manifest.solver, self._defined
        varied = (v for v in defined.values() if v.name != name == entries[v.entry].name)
        for variant in (meant := [defined[name]] if name in defined else list(varied)):
            with self._at("solver", variant.entry):
                yield resolve(entries[variant.entry], context, variant)
        if not meant:
            try:
                yield self._overrides.solver_named(without_options(name, context.options), context)
            except UserError as error:
                cause = f"{self._document.shown_as} does not define {name!r}: {error}"
                raise UserError(cause) from None

    def cases(self) -> list[Case]:
        """A formula's cases are neighbours, so that it is read and referred once for all."""
        manifest, settings, entrants = self._manifest, self.settings(), self._entrants()
        suite = printable(suite_name(self._path))
        repeat, cases = self._overrides.repeat or manifest.repeat, []
        for number, (instance, entry) in enumerate(self._instances()):
            own = replace(settings, expect=entry.expect) if entry.expect else settings
            max_exponent = (
                isinstance(entry, Sweep) and entry.max_exponent
            ) or manifest.max_exponent
            cases += [
                Case(
                    suite=suite,
                    instance=instance.name,
                    manifest=self._shown_as,
                    source=instance.source,
                    solver=entrant.solver,
                    gates=entrant.gates,
                    is_baseline=entrant.is_baseline,
                    settings=own,
                    sweep=instance.sweep or ("files" if max_exponent else None),
                    max_exponent=None if entrant.solver.commit else max_exponent,
                    run=run,
                    repeat=repeat,
                    overrides=self._overridden(entrant.solver),
                )
                for run, entrant in in_turns(entrants, repeat, number)
            ]
        sizes = Counter(case.growth_key for case in cases)
        return [
            replace(case, sweep_cases=sizes[case.growth_key]) if case.max_exponent else case
            for case in cases
        ]

    def _overridden(self, solver: Solver) -> tuple[str, ...]:
        """The keys that the command line set, with `solver` if the manifest lacks this one."""
        is_guest = solver.label not in self._defined
        return (*self._overrides.names, "solver") if is_guest else self._overrides.names

    def _instances(self) -> list[tuple[Instance, Files | Sweep]]:
        manifest, start = self._manifest, self._overrides.start
        lenient = manifest.lenient or self._overrides.lenient
        found: dict[str, tuple[Instance, Files | Sweep]] = {}
        for index, files in enumerate(manifest.files):
            with self._at("files", index):
                for name in matching_files(files.pattern, self._folder):
                    instance = file_instance(self._folder / name, name, start, lenient=lenient)
                    _, other = found.setdefault(instance.name, (instance, files))
                    if files.expect and other.expect not in (None, files.expect):
                        raise UserError(f"{instance.name} is expected to be both sat and unsat")
                    if files.expect:
                        found[instance.name] = instance, files
        limit = len(found) + MAX_INSTANCES
        for index, sweep in enumerate(manifest.generate):
            with self._at("generate", index):
                for instance in generated_instances(sweep, self._folder):
                    if instance.name in found:
                        raise UserError(f"{instance.name} is generated twice; drop the repeat")
                    if len(found) == limit:
                        raise UserError(f"the sweeps pass the limit of {MAX_INSTANCES:,} formulas")
                    found[instance.name] = instance, sweep
        if not found:
            raise self._document.error([], "the suite has no formulas; add 'files' or 'generate'")
        return list(found.values())

    @contextmanager
    def _at(self, *location: str | int) -> Iterator[None]:
        try:
            yield
        except ManifestError as mistake:
            raise self._document.error([*location, *mistake.location], str(mistake)) from None
        except UserError as error:
            raise self._document.error(location, str(error)) from None
        except OSError as error:  # such as a path that is too long
            raise self._document.error(location, str(error.strerror)) from None
