"""The shared libraries that the system's loader gives a compiled program."""

import os
import re
import subprocess
from pathlib import Path

_SECONDS_TO_LIST = 60
# As in "libm.so.6 => /lib/libm.so.6 (0x7f00)". The loader and a preloaded one have no arrow.
_LISTED = re.compile(rb"(?m)^\s*(?:.+? => )?(.+) \(0x[0-9a-f]+\)$")
_NEEDS_NONE = re.compile(rb"(?i)not a (valid )?dynamic|statically linked")


def has_magic(path: Path, magic: bytes) -> bool:
    """Whether the file can be read, and starts with those bytes."""
    try:
        with path.open("rb") as file:
            return file.read(len(magic)) == magic
    except OSError:
        return False


def is_elf(path: Path) -> bool:
    """Whether it is compiled code, in the one format whose libraries we can list."""
    return has_magic(path, b"\x7fELF")


def is_stripped_and_static(path: Path, folder: Path | None) -> bool:
    """Whether it is a compiled program in which no function of the C library has a name."""
    try:
        is_static = is_elf(path) and not shared_libraries(path, folder)
        return is_static and b".symtab\0" not in path.read_bytes()
    except OSError:
        return False


def shared_libraries(path: Path, folder: Path | None) -> list[Path]:
    """Those that the file gets when it runs in the folder. Raises `OSError` if that is unknown."""
    if not is_elf(path):
        return []
    try:
        # `$ORIGIN` is where the program really lies, and ldd would take that of a link to it.
        ldd = subprocess.run(
            ["ldd", path.resolve()],
            cwd=folder,
            input=b"",
            capture_output=True,
            timeout=_SECONDS_TO_LIST,
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise OSError(str(error)) from None
    failed = ldd.returncode and not _NEEDS_NONE.search(ldd.stdout + ldd.stderr)
    if failed or b"=> not found" in ldd.stdout:
        raise OSError(f"ldd cannot list the libraries of {path}")
    listed = ((folder or Path()) / os.fsdecode(name) for name in _LISTED.findall(ldd.stdout))
    return [library for library in listed if library.is_file()]  # the kernel's own is no file
