"""Making a solver's twin, and the gate between the two."""

import os
import sys
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from ...adapters.base import Adapter, Answer
from ...adapters.unbuilt import Unbuilt
from ...core.record import Gate
from ...process.environment import Environment
from ...process.fence import OPEN
from ...utils.errors import UserError
from ...utils.hashing import short_hash
from ...utils.text import printable
from ..builds.builder import Builder
from ..builds.running import compiler_settings, try_on_a_trivial_formula
from ..case import Solver
from . import git
from .checkout import Revision
from .isolation import Isolation
from .ownership import NoTwin, why_no_twin


class SolverAndTwin(NamedTuple):
    """A solver with its twin, if it gets one, and the gate between the two."""

    solver: Solver
    twin: Solver | None = None
    gate: Gate | None = None
    """The gate, as yet without limits."""
    may_be_own: bool = True
    """Whether the solver may be the user's own code, so that a limit needs it to have a twin."""


class Twins:
    """The maker of the twins of one run."""

    def __init__(self, revision_name: str, builder: Builder) -> None:
        self._revision_name = revision_name
        self._builder = builder
        self._revision = cache(self._find_revision)
        self._built: dict[Revision, list[Path]] = {}
        """The copies in which this run has built a twin, the latest last."""

    def pair(self, solver: Solver, manifest_folder: Path) -> SolverAndTwin:
        """Return the solver with its twin, which is built unless the run only lists its cases."""
        if isinstance(solver.adapter, Unbuilt) and not self._builder.dry:
            return SolverAndTwin(solver)  # its own cases say what is wrong
        try:
            revision = self._revision(solver.folder, manifest_folder)
            adapter = self._twin_adapter(solver, revision)
        except (UserError, OSError) as error:
            raise UserError(f"--sscover-against: {error}") from None

        # Both sides must start their processes in the same way, or their times would differ.
        like_a_twin = solver.adapter.environment._replace(fence=OPEN)
        solver = replace(solver, adapter=replace(solver.adapter, environment=like_a_twin))
        twin = replace(
            solver, name=printable(f"{solver.name}@{self._revision_name}"), commit=revision.commit
        )
        gate = Gate(baseline=twin.label, across_suites=True)
        if isinstance(adapter, NoTwin):
            return SolverAndTwin(
                solver, None, replace(gate, no_twin=adapter.reason), adapter.may_be_own
            )
        twin = replace(twin, adapter=adapter)
        unfenced = adapter.environment.fence == OPEN
        return SolverAndTwin(solver, twin, replace(gate, baseline=twin.label, unfenced=unfenced))

    def _find_revision(self, solver_folder: Path, manifest_folder: Path) -> Revision:
        tree = git.working_tree(solver_folder, manifest_folder)
        commit = git.commit_named(self._revision_name, tree)
        return Revision(tree, commit, tuple(git.git_folders(tree)))

    def _twin_adapter(self, solver: Solver, revision: Revision) -> Adapter | NoTwin:
        """Return the adapter of the solver's twin, or why the solver gets none."""
        builder = self._builder
        if builder.dry and (solver.build or solver.adapter.may_run_other_code):
            return solver.adapter  # only a run would tell
        isolation = Isolation(solver, revision, builder.copies.folder)
        empty_copy = builder.temporary_folder("empty")
        run_in_empty_copy = partial(self._trivial_run_in, solver, isolation, empty_copy)
        no_twin = why_no_twin(solver, isolation.redirect(empty_copy), run_in_empty_copy)
        if no_twin or builder.dry:
            return no_twin or solver.adapter

        # A solver with no build may run what another solver's build has made.
        built_copies = [] if solver.build else self._built.get(revision, [])
        for copy in reversed(built_copies):
            adapter = self._adapter_in(copy, solver, isolation)
            if not isinstance(adapter, Unbuilt):
                return adapter
        return self._build(solver, revision, isolation)

    def _trivial_run_in(self, solver: Solver, isolation: Isolation, copy: Path) -> Answer:
        return try_on_a_trivial_formula(self._adapter_in(copy, solver, isolation))

    def _build(self, solver: Solver, revision: Revision, isolation: Isolation) -> Adapter:
        """Build a twin in its kept copy, and return its adapter, or `Unbuilt` if that fails."""
        builder = self._builder
        copy = builder.copies.folder / short_hash(_recipe(solver, revision)) / revision.tree.name
        unbuilt = None

        def build() -> bool:
            nonlocal unbuilt
            unbuilt = self._run_build(copy, solver, isolation)
            return not unbuilt

        builder.copies.hold(copy, partial(revision.check_out, copy), build)
        if unbuilt:
            return unbuilt
        if solver.build:
            self._built.setdefault(revision, []).append(copy)
        return self._adapter_in(copy, solver, isolation)

    def _run_build(self, copy: Path, solver: Solver, isolation: Isolation) -> Unbuilt | None:
        if not solver.build:
            return None
        isolation.unlink_environments(copy)
        environment = self._prepare(copy, solver, isolation)
        try:
            line = solver.build.redirected(isolation.redirect(copy))
        except UserError as error:
            return Unbuilt(str(error))
        return self._builder.build(line, environment)

    def _adapter_in(self, copy: Path, solver: Solver, isolation: Isolation) -> Adapter:
        """Return a solver's adapter in a built copy, or `Unbuilt` if the copy lacks the solver."""
        isolation.link_environments(copy)
        environment = self._prepare(copy, solver, isolation)
        try:
            adapter = solver.adapter.redirected(isolation.redirect(copy), environment, sys.path)
        except UserError as error:
            return Unbuilt(str(error))
        return replace(adapter, environment=environment)

    def _prepare(self, copy: Path, solver: Solver, isolation: Isolation) -> Environment:
        """Give a copy the folders and links that a twin needs, and return its environment."""
        isolation.link_shares(copy)
        redirect = isolation.redirect(copy)
        # These come from the working tree, so the revision may lack them.
        for folder in filter(redirect.covers, (solver.folder, Path.cwd())):
            redirect.path(folder).mkdir(parents=True, exist_ok=True)
        return isolation.environment(copy, self._builder.temporary_folder("twins"))


def _recipe(solver: Solver, revision: Revision) -> object:
    """Return all that a built copy depends on. A twin with another recipe gets another copy."""
    if not solver.build:
        return revision
    environment = solver.adapter.environment
    compiler = compiler_settings(environment.applied_to(os.environ))
    return revision, solver.build, environment.variables, compiler, solver.shares
