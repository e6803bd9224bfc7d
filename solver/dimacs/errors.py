"""What the reader raises and warns with."""


class DimacsError(ValueError):
    """A file cannot be read as one definite CNF formula. The message names the file and line."""


class DimacsWarning(UserWarning):
    """A file departs from the format, but was read."""


class FormatError(Exception):
    """A `DimacsError` that has yet to learn its file's name."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.line = line
