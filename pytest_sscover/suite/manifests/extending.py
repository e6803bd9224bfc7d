"""Merging a manifest with the shared files that it `extends`.

Each key comes whole from the nearest file that has it. That file is where the key's paths start
from, and where its mistakes are reported.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ...utils.errors import UserError
from ...utils.text import printable
from .schema import Manifest
from .validation import ManifestError, validated
from .yaml_document import Document, Location


class _File(NamedTuple):
    """A manifest or a shared file, with only the keys that it has itself."""

    path: Path
    document: Document
    keys: Manifest


class MergedManifest:
    """The keys of a manifest, laid over those of each file that it extends."""

    def __init__(self, path: Path, document: Document, start: Path) -> None:
        """Validate the `document` at `path`, and read its shared files, or raise `UserError`.

        Messages show a shared file's path from the folder `start`.
        """
        self._files = [_File(path.absolute(), document, validated(Manifest, document))]
        """The manifest, and then each file that the one before it extends."""
        while (name := self._files[-1].keys.extends) is not None:
            self._files.append(self._shared_file(name, start))
        self.keys = Manifest()
        for file in reversed(self._files):
            given = {key: getattr(file.keys, key) for key in file.keys.model_fields_set}
            self.keys = self.keys.model_copy(update=given)

    def _shared_file(self, name: str, start: Path) -> _File:
        """Read the file that the last of the files so far extends."""
        last = self._files[-1]
        path = last.path.parent / name
        if not os.path.isfile(path):  # noqa: PTH113 - this never raises
            cause = f"there is no file {name!r}; a path is relative to {last.path.parent}"
            raise last.document.error(["extends"], cause)
        path = path.parent.resolve() / path.name
        shown_as = printable(os.path.relpath(path, start))
        if any(file.path.resolve() == path.resolve() for file in self._files):
            names = [*(file.document.shown_as for file in self._files), shown_as]
            cause = f"the files form a circle: {' extends '.join(names)}"
            raise last.document.error(["extends"], cause)
        document = Document(path, shown_as)
        return _File(path, document, validated(Manifest, document))

    def _file_with(self, key: object) -> _File:
        """Return the nearest file that has a key, or else the manifest itself."""
        having = (file for file in self._files if key in file.keys.model_fields_set)
        return next(having, self._files[0])

    def folder_of(self, key: str) -> Path:
        """Return the folder to which the paths under a top-level key are relative."""
        return self._file_with(key).path.parent

    def relative_folder_of(self, key: str) -> str:
        """Return the folder of a top-level key's paths, as a path from the manifest's folder."""
        own_folder = self._files[0].path.parent
        return os.path.relpath(self.folder_of(key).resolve(), own_folder.resolve())

    def error(self, location: Location, cause: object) -> UserError:
        """Return an error that gives the file and the line of a value."""
        top_key = location[0] if location else None
        return self._file_with(top_key).document.error(location, str(cause))

    @contextmanager
    def errors_at(self, *location: str | int) -> Iterator[None]:
        """Turn an error in the block into a `UserError` with the file and line for `location`."""
        try:
            yield
        except ManifestError as mistake:
            raise self.error([*location, *mistake.location], mistake) from None
        except UserError as error:
            raise self.error(location, error) from None
        except OSError as error:  # such as a path that is too long
            raise self.error(location, error.strerror) from None
