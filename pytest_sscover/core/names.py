"""Which files are ours."""

import re

MANIFEST_SUFFIXES = (".suite.yaml", ".suite.yml")
DIMACS_NAME = re.compile(
    r".*(\.(?:cnf|dimacs)(?:\.(?:gz|xz|lzma|bz2))?)", re.IGNORECASE | re.DOTALL
)


def is_manifest(name: str) -> bool:
    return name.lower().endswith(MANIFEST_SUFFIXES)
