"""Which files are ours."""

import re

MANIFEST_SUFFIXES = (".suite.yaml", ".suite.yml")
PACKED_SUFFIXES = (".gz", ".xz", ".lzma", ".bz2", ".zst")
_PACKED = "|".join(map(re.escape, PACKED_SUFFIXES))
DIMACS_NAME = re.compile(rf"(?is).*(\.(?:cnf|dimacs)(?:{_PACKED})?)")
CASE_FILE_NAME = re.compile(rf"(?is).*\.(?:cnf|dimacs|icnf)(?:{_PACKED})?")
"""The name of a formula or a sequence that pytest takes with no manifest."""


def is_manifest(name: str) -> bool:
    return name.lower().endswith(MANIFEST_SUFFIXES)
