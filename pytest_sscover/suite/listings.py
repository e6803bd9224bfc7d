"""The formulas that a manifest lists under `files` and `generate`, each with its entry's keys."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..core.record import Verdict
from ..utils.errors import UserError
from .case import MAX_FORMULAS
from .instances import Instance, file_instance, generated_instances, matching_files
from .manifests.extending import MergedManifest
from .sweep_split import ExpandedEntry, Membership, split_into_sweeps


class Listing(NamedTuple):
    """A formula of a suite, with the keys that its entry in `files` or `generate` sets."""

    instance: Instance
    expect: Verdict | None = None
    max_exponent: float | None = None
    membership: Membership = Membership(None)
    marks: Sequence[str] = ()


def listings_of(manifest: MergedManifest, start: Path, *, lenient: bool) -> list[Listing]:
    """Return a suite's formulas: those of `files`, and then those of `generate`.

    `start` is the folder that the run started in.
    """
    listings = _file_listings(manifest, start, lenient=lenient)
    limit = len(listings) + MAX_FORMULAS
    folder = manifest.folder_of("generate")
    relative_folder = manifest.relative_folder_of("generate")
    entries = []
    for index, entry in enumerate(manifest.keys.generate):
        max_exponent = entry.max_exponent or manifest.keys.max_exponent
        marks = entry.mark_names
        formulas = {}
        with manifest.errors_at("generate", index):
            for name, source in generated_instances(entry, folder, lenient=lenient):
                if name in listings:
                    raise UserError(f"{name} is generated twice; drop the repeat")
                if len(listings) == limit:
                    raise UserError(f"the entries pass the limit of {MAX_FORMULAS:,} formulas")
                instance = Instance(name, replace(source, folder=relative_folder))
                listings[name] = Listing(instance, entry.expect, max_exponent, marks=marks)
                formulas[name] = source.parameters
        entries.append(ExpandedEntry(entry.family_name, formulas, entry.size_names, max_exponent))
    if not listings:
        raise manifest.error([], "the suite has no formulas; add 'files' or 'generate'")
    for name, membership in split_into_sweeps(entries).items():
        listings[name] = listings[name]._replace(membership=membership)
    return list(listings.values())


def _file_listings(manifest: MergedManifest, start: Path, *, lenient: bool) -> dict[str, Listing]:
    """Return the formulas of `files` by name, each once however many patterns match it."""
    max_exponent = manifest.keys.max_exponent
    membership = Membership("files" if max_exponent else None)
    folder = manifest.folder_of("files")
    relative_folder = manifest.relative_folder_of("files")
    listings: dict[str, Listing] = {}
    for index, files in enumerate(manifest.keys.files):
        with manifest.errors_at("files", index):
            for match in matching_files(files.pattern, folder):
                name = os.path.normpath(Path(relative_folder, match))
                instance = file_instance(folder / match, name, start, lenient=lenient)
                earlier = listings.get(instance.name)
                if earlier and not files.expect:
                    continue
                if earlier and earlier.expect not in (None, files.expect):
                    raise UserError(f"{instance.name} is expected to be both sat and unsat")
                listings[instance.name] = Listing(instance, files.expect, max_exponent, membership)
    return listings
