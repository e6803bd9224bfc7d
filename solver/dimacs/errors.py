"""The errors and warnings of the DIMACS reader."""

from collections.abc import Iterator
from contextlib import contextmanager

LENIENT_REMARK = "which can change the verdict"
"""The words that mark the warning for a file that only a lenient reader accepts."""


class DimacsError(ValueError):
    """A file cannot be read as one definite CNF formula. The message names the file and line."""


class DimacsWarning(UserWarning):
    """A file departs from the format, but was read."""


class FormatError(Exception):
    """A mistake in a file, which `errors_named` turns into a `DimacsError` with the file's name."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.line = line


@contextmanager
def errors_named(name: str) -> Iterator[None]:
    """Turn each way in which reading a file can fail into a `DimacsError`."""
    try:
        yield
    except FormatError as error:
        place = f"{name}, line {error.line}" if error.line else name
        raise DimacsError(f"{place}: {error}") from None
    except OSError as error:
        raise DimacsError(f"{name}: {error.strerror or error}") from None
    except MemoryError:
        raise DimacsError(f"{name}: the formula does not fit in memory") from None
