"""Expansion of a manifest, or of a single DIMACS file, into its cases."""

import os
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from ..utils.errors import UserError, unknown_name_message
from ..utils.text import printable
from .case import Case, Settings, Solver
from .instances import file_instance
from .lineup import GatedSolver, GateLimits, gates_memory, in_turns, lineup
from .listings import Listing, listings_of
from .manifests.extending import MergedManifest
from .manifests.programs import checker_at
from .manifests.yaml_document import Document
from .overrides import Overrides
from .solvers import Context, reference_named, require_proofs, resolve
from .variants import Variant, variants, without_options


def suite_name(manifest: Path) -> str:
    """Return the NAME of a manifest that is called `NAME.suite.yaml`."""
    without_extension = manifest.name.rpartition(".")[0]
    return re.sub(r"(?i)\.suite$", "", without_extension)


def cases_of_file(path: Path, overrides: Overrides, rank: int) -> list[Case]:
    """Return the cases of a DIMACS file that has no manifest, under the default settings.

    `rank` is the file's position among the files on the command line. It decides which solver runs
    first.
    """
    relative_path = os.path.relpath(path, overrides.start)
    instance = file_instance(path, relative_path, overrides.start, lenient=overrides.lenient)
    solvers = [overrides.solver_named(name) for name in overrides.solvers or ["ssc"]]
    with_twins = [overrides.pair(solver, overrides.start) for solver in solvers]
    gated_solvers = list(lineup(with_twins, None, overrides.gate_limits))
    settings = overrides.apply(Settings(gates_memory=gates_memory(gated_solvers)))
    repeat = overrides.repeat or 1
    return [
        Case(
            suite="(files)",
            instance=instance.name,
            source=instance.source,
            solver=gated.solver,
            gates=gated.gates,
            is_baseline=gated.is_baseline,
            settings=settings,
            run=run,
            repeat=repeat,
            overrides=overrides.names,
        )
        for run, gated in in_turns(gated_solvers, repeat, rank)
    ]


class Suite:
    """A manifest that has been read and validated.

    Every mistake in the manifest raises a `UserError` that gives the line.
    """

    def __init__(self, path: Path, overrides: Overrides, document: Document | None = None) -> None:
        """Read the manifest at `path`, unless a `document` stands in for that file's text."""
        self._path = path
        self._folder = path.absolute().parent
        self._overrides = overrides
        self._shown_as = os.path.relpath(path, overrides.start)
        self._document = document or Document(path, printable(self._shown_as))
        self._merged = MergedManifest(path, self._document, overrides.start)
        self._manifest = self._merged.keys
        self.lenient = self._manifest.lenient or overrides.lenient
        """Whether a file may have fewer clauses than its header declares."""
        self.max_exponent = self._manifest.max_exponent
        """The limit on growth that the manifest sets for all its formulas, if any."""

    def settings(self) -> Settings:
        """Return the manifest's settings, with the command line's overrides applied."""
        manifest = self._manifest
        with self._merged.errors_at("reference"):
            reference = reference_named(manifest.reference)
        if manifest.proofs:
            with self._merged.errors_at("proofs"):
                require_proofs(reference)
        with self._merged.errors_at("checker"):
            folder = self._merged.folder_of("checker")
            checker = checker_at(manifest.checker, folder) if manifest.checker else None
        keys_taken_as_written = {
            "clock", "consult", "count", "degree", "expect",
            "memory", "proofs", "reference_timeout", "timeout",
        }  # fmt: skip
        settings = Settings(
            **manifest.model_dump(include=keys_taken_as_written),
            c=manifest.c if "c" in manifest.model_fields_set else None,
            reference=reference,
            checker=checker,
            allow=frozenset(manifest.allow),
        )
        with self._merged.errors_at("count"):
            return self._overrides.apply(settings)

    def solvers(self, *extra_names: str) -> list[Solver]:
        """Build and return the solvers that the command line chose, or else the manifest's.

        The solvers in `extra_names` are added. No other solver is looked for, or needs to exist.
        """
        manifest = self._manifest
        variants_by_label = self._variants
        context = self._overrides.context()._replace(
            folder=self._merged.folder_of("solver"),
            options=manifest.options,
            statistics=manifest.statistics,
        )
        chosen_names = self._overrides.solvers or variants_by_label
        solvers_by_label = {}
        for name in (*chosen_names, *extra_names):
            for solver in self._solvers_named(name, context):
                solvers_by_label[solver.label] = solver
        return list(solvers_by_label.values())

    def cases(self, listings: Sequence[Listing] = ()) -> list[Case]:
        """Return a case for each formula, solver and run. Any `listings` replace the manifest's.

        The cases of a formula are adjacent, so that it is read and given to the reference once.
        """
        suite_settings = self.settings()
        gated_solvers = self._gated_solvers()
        suite_settings = replace(
            suite_settings,
            checker_is_idle=self._is_checker_idle(gated_solvers),
            gates_memory=gates_memory(gated_solvers),
        )
        suite = printable(suite_name(self._path))
        repeat = self._overrides.repeat or self._manifest.repeat
        start = self._overrides.start
        listings = listings or listings_of(self._merged, start, lenient=self.lenient)
        cases = []
        for index, listing in enumerate(listings):
            instance = listing.instance
            settings = suite_settings
            if listing.expect:
                settings = replace(settings, expect=listing.expect)
            max_exponent = listing.max_exponent
            cases += [
                Case(
                    suite=suite,
                    instance=instance.name,
                    manifest=self._shown_as,
                    source=instance.source,
                    solver=gated.solver,
                    gates=gated.gates,
                    is_baseline=gated.is_baseline,
                    settings=settings,
                    sweep=listing.membership.sweep,
                    possible_sizes=listing.membership.possible_sizes,
                    # A twin is not on trial, so its growth has no limit.
                    max_exponent=None if gated.solver.commit else max_exponent,
                    marks=(*self._manifest.marks, *listing.marks),
                    run=run,
                    repeat=repeat,
                    shuffled=self._manifest.shuffle and run > 0,
                    overrides=self._overridden_keys(gated.solver),
                )
                for run, gated in in_turns(gated_solvers, repeat, index)
            ]
        return with_sweep_cases(cases)

    def mistake(self, key: str, cause: object) -> UserError:
        """Return an error that points at the line of one of the manifest's top-level keys."""
        return self._merged.error([key], cause)

    @cached_property
    def _variants(self) -> dict[str, Variant]:
        """The solvers that the manifest defines, by their labels."""
        by_label: dict[str, Variant] = {}
        for variant in variants(self._manifest.solver, self._manifest.options):
            if variant.label in by_label:
                cause = f"{variant.label!r} is listed twice"
                raise self._merged.error(["solver", variant.entry_index], cause)
            by_label[variant.label] = variant
        return by_label

    def _gated_solvers(self) -> list[GatedSolver]:
        """Return the solvers to run, each with its gates, and any twins.

        The manifest's baseline runs even if the command line chose other solvers, since their gates
        need it.
        """
        overrides = self._overrides
        defined = self._variants
        baseline = self._manifest.baseline
        limits = GateLimits(self._manifest.max_slowdown, self._manifest.max_memory_growth)
        if baseline is not None and baseline not in defined:
            raise self.mistake("baseline", unknown_name_message("solver", baseline, defined))
        if baseline and len(defined) == 1 and not overrides.solvers:
            raise self.mistake("baseline", "no other solver is there to be held against it")
        for key, limit in limits._asdict().items():
            if limit is not None and not baseline and overrides.against is None:
                raise self.mistake(key, "add `baseline`, or run with --sscover-against")
        solvers = self.solvers(baseline) if baseline else self.solvers()
        with_twins = [overrides.pair(solver, self._folder) for solver in solvers]
        return list(lineup(with_twins, baseline, overrides.gate_limits.or_else(limits)))

    def _is_checker_idle(self, gated_solvers: Sequence[GatedSolver]) -> bool:
        """Return whether the manifest has a `checker`, and asks for no proof to give to it."""
        manifest = self._manifest
        if not manifest.checker or manifest.proofs or self._overrides.solvers:
            return False
        return not any(gated.solver.adapter.writes_proofs for gated in gated_solvers)

    def _solvers_named(self, name: str, context: Context) -> list[Solver]:
        """Return the manifest's solvers that a name given on the command line selects.

        If there are none, the name is that of a well-known solver, a program or a Python function.
        """
        solvers = []
        for variant in self._variants_named(name):
            entry = self._manifest.solver[variant.entry_index]
            with self._merged.errors_at("solver", variant.entry_index):
                solver = resolve(entry, context, variant)
                self._overrides.built_solvers.admit(solver, context.builder)
            solvers.append(solver)
        if solvers:
            return solvers
        try:
            return [self._overrides.solver_named(without_options(name, context.options), context)]
        except UserError as error:
            cause = f"{self._document.shown_as} does not define {name!r}: {error}"
            raise UserError(cause) from None

    def _variants_named(self, name: str) -> list[Variant]:
        """Return the manifest's solver of this name, or else those that add arguments to it."""
        if name in self._variants:
            return [self._variants[name]]
        entries = self._manifest.solver
        return [
            variant
            for variant in self._variants.values()
            if entries[variant.entry_index].name == name and variant.name != name
        ]

    def _overridden_keys(self, solver: Solver) -> tuple[str, ...]:
        """Return the names of the settings in which the command line overrode the manifest.

        They include "solver" if the manifest does not define this solver.
        """
        if solver.label in self._variants:
            return self._overrides.names
        return (*self._overrides.names, "solver")


def with_sweep_cases(cases: list[Case]) -> list[Case]:
    """Return the cases, with `sweep_cases` filled in wherever growth is limited."""
    sizes = Counter(case.growth_key for case in cases)
    return [
        replace(case, sweep_cases=sizes[case.growth_key]) if case.max_exponent else case
        for case in cases
    ]
