"""Inspecting compiled code: the shared libraries that it loads, and its symbols."""

import os
import re
import subprocess
from collections.abc import Mapping
from pathlib import Path

_SECONDS_TO_LIST = 60
# As in "libm.so.6 => /lib/libm.so.6 (0x7f00)". The loader and a preloaded library have no arrow.
_LISTED_LIBRARY = re.compile(rb"(?m)^\s*(?:.+? => )?(.+) \(0x[0-9a-f]+\)$")
_NOT_DYNAMIC = re.compile(rb"(?i)not a (valid )?dynamic|statically linked")

# As in "12: 0000 0 NOTYPE GLOBAL DEFAULT UND free". A weak reference is not a need.
_UNDEFINED = re.compile(r"(?m) GLOBAL +\w+ +UND ([^\s@]+)")
_DEFINED = re.compile(r"(?m) (?:LOCAL|GLOBAL|WEAK) +\w+ +\d+ ([^\s@]+)")
# As in "4018 0009 R_X86_64_JUMP_SLOT 1169 step + 0". The value of an undefined symbol is 0.
_RELOCATION_TO_ITS_OWN = re.compile(r"(?m) R_\w+ +0*[1-9a-f][0-9a-f]* +([^\s@]+)")


def has_magic(path: Path, magic: bytes) -> bool:
    """Return whether the file can be read, and starts with the bytes `magic`."""
    try:
        with path.open("rb") as file:
            return file.read(len(magic)) == magic
    except OSError:
        return False


def is_elf(path: Path) -> bool:
    """Return whether the file is ELF code, the one format whose libraries can be listed."""
    return has_magic(path, b"\x7fELF")


def is_stripped_and_static(path: Path, folder: Path | None) -> bool:
    """Return whether the file is a statically linked program without a symbol table.

    In such a program, Valgrind cannot find the C library's functions by name.
    """
    try:
        is_static = is_elf(path) and not shared_libraries(path, folder)
        return is_static and b".symtab\0" not in path.read_bytes()
    except OSError:
        return False


def shared_libraries(
    path: Path, folder: Path | None, variables: Mapping[str, str] | None = None
) -> list[Path]:
    """Return the shared libraries that a file loads when it runs in `folder`, in that order.

    `variables` are those of its environment, if they are not this process's.

    Raises:
        OSError: `ldd` cannot list the libraries, or cannot find one of them.
    """
    if not is_elf(path):
        return []
    try:
        # Resolved, since ldd would take a symlink's folder for the program's `$ORIGIN`.
        ldd = subprocess.run(
            ["ldd", path.resolve()],
            cwd=folder,
            env=variables,
            input=b"",
            capture_output=True,
            timeout=_SECONDS_TO_LIST,
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise OSError(str(error)) from None
    failed = ldd.returncode and not _NOT_DYNAMIC.search(ldd.stdout + ldd.stderr)
    if failed or b"=> not found" in ldd.stdout:
        raise OSError(f"ldd cannot list the libraries of {path}")
    start = folder or Path()
    libraries = (start / os.fsdecode(name) for name in _LISTED_LIBRARY.findall(ldd.stdout))
    return [library for library in libraries if library.is_file()]  # the kernel's vDSO is no file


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
