"""Which files are ours."""

import re

MANIFEST_SUFFIXES = (".suite.yaml", ".suite.yml")
PACKED_SUFFIXES = (".gz", ".xz", ".lzma", ".bz2", ".zst")
DIMACS_NAME = re.compile(
    rf".*(\.(?:cnf|dimacs)(?:{'|'.join(map(re.escape, PACKED_SUFFIXES))})?)",
    re.IGNORECASE | re.DOTALL,
)


def is_manifest(name: str) -> bool:
    return name.lower().endswith(MANIFEST_SUFFIXES)
