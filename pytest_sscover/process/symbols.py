"""Listing the symbols of compiled code, with `readelf`. Where that is missing, none are known."""

import re
import subprocess
from pathlib import Path

_SECONDS_TO_LIST = 60
# As in "12: 0000 0 NOTYPE GLOBAL DEFAULT UND free". A weak reference is not a need.
_UNDEFINED = re.compile(r"(?m) GLOBAL +\w+ +UND ([^\s@]+)")
_DEFINED = re.compile(r"(?m) (?:LOCAL|GLOBAL|WEAK) +\w+ +\d+ ([^\s@]+)")
# As in "4018 0009 R_X86_64_JUMP_SLOT 1169 step + 0". The value of an undefined symbol is 0.
_RELOCATION_TO_ITS_OWN = re.compile(r"(?m) R_\w+ +0*[1-9a-f][0-9a-f]* +([^\s@]+)")


def needed_symbols(path: Path) -> set[str]:
    """Return the symbols that some object in a library uses, and does not define itself."""
    return set(_UNDEFINED.findall(_listing("--syms", path)))


def defined_symbols(path: Path) -> set[str]:
    """Return the symbols that a library defines, whether or not it exports them."""
    return set(_DEFINED.findall(_listing("--syms", path)))


def exported_symbols(shared: Path) -> set[str]:
    """Return the symbols that a shared library offers to the loader, in any version."""
    return set(_DEFINED.findall(_listing("--dyn-syms", shared)))


def replaceable_symbols(shared: Path) -> set[str]:
    """Return the symbols that a shared library defines, and yet reaches through the loader.

    By default, the loader gives it the process's symbol of the same name, if there is one.
    """
    return set(_RELOCATION_TO_ITS_OWN.findall(_listing("--relocs", shared)))


def _listing(option: str, path: Path) -> str:
    try:
        readelf = subprocess.run(
            ["readelf", "--wide", option, path.absolute()],
            input=b"",
            capture_output=True,
            timeout=_SECONDS_TO_LIST,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return readelf.stdout.decode(errors="replace")
