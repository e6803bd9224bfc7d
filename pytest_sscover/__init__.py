"""A pytest plugin and a command, `sscover`, that put SAT solvers on trial.

The public interface is the manifest, the options, the command line, the stored files, the fixture
`sscover`, the hook `pytest_sscover_record` and the names in `__all__`. Every module is private.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .core.record import Record

__all__ = ["Record"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> type:
        """Import `Record` on demand, since pytest imports this package in every run."""
        if name != "Record":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from .core.record import Record

        return Record
