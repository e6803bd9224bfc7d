"""The names by which manifests, formulas and sequences are recognised as files."""

import re

MANIFEST_SUFFIXES = (".suite.yaml", ".suite.yml")
PACKED_SUFFIXES = (".gz", ".xz", ".lzma", ".bz2", ".zst")
"""The suffixes of the compressed files that the harness can read."""
_PACKED = "|".join(map(re.escape, PACKED_SUFFIXES))
DIMACS_NAME = re.compile(rf"(?is).*(\.(?:cnf|dimacs)(?:{_PACKED})?)")
"""A regex for the name of a DIMACS file. Its group is the whole suffix, such as ".cnf.gz"."""
CASE_FILE_NAME = re.compile(rf"(?is).*\.(?:cnf|dimacs|icnf)(?:{_PACKED})?")
"""A regex for the name of a formula or a sequence that pytest can run without a manifest."""


def is_manifest(name: str) -> bool:
    """Return whether a file's name is that of a manifest."""
    return name.lower().endswith(MANIFEST_SUFFIXES)
