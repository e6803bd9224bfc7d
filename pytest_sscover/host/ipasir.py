"""Running a shared IPASIR library in a host, through ctypes."""

from __future__ import annotations

import ctypes
import faulthandler
import os
from ctypes import c_char_p, c_int, c_int32, c_void_p
from functools import cache, partial
from typing import TYPE_CHECKING

from .incremental import Calls, NoModelError, SequenceRun
from .jobs import Job, Reply

if TYPE_CHECKING:  # it imports numpy, which the host must not pay for
    from ..formulas.loaded import Serialised

FUNCTIONS = {
    "ipasir_signature": c_char_p,
    "ipasir_init": c_void_p,
    "ipasir_release": None,
    "ipasir_add": None,
    "ipasir_assume": None,
    "ipasir_solve": c_int,
    "ipasir_val": c_int32,
    "ipasir_failed": c_int,
}
"""The IPASIR functions that the harness calls, with their return types. It sets no callbacks."""

SharedFile = tuple[str, bool]
"""A shared library's path, and whether to load it with deep binding."""

_RESULT_OF_STATUS = {10: True, 20: False, 0: None}
_PROCESS = ctypes.CDLL(None)
_flush_c_streams = partial(_PROCESS.fflush, None)


class IpasirSolver:
    """One solver of an IPASIR library, with the methods of python-sat's solvers."""

    def __init__(self, library: ctypes.CDLL, negative_literals: bool) -> None:
        """Make a solver. With `negative_literals`, it is asked the value of those too."""
        self._library = library
        self._negative_literals = negative_literals
        self._handle = c_void_p(library.ipasir_init())
        self._literals: set[int] = set()
        self._assumptions: list[int] = []

    def add_clause(self, clause: list[int]) -> None:
        """Add a clause, given with no closing 0."""
        add = self._library.ipasir_add
        handle = self._handle
        for literal in clause:
            add(handle, literal)
        add(handle, 0)
        self._literals.update(clause)

    def solve(self, assumptions: list[int]) -> bool | int | None:
        """Solve, and return True, False, None for "unknown", or a status that IPASIR lacks."""
        for literal in assumptions:
            self._library.ipasir_assume(self._handle, literal)
        self._literals.update(assumptions)
        self._assumptions = assumptions
        status: int = self._library.ipasir_solve(self._handle)
        return _RESULT_OF_STATUS.get(status, status)

    def get_model(self) -> list[int]:
        """Return the model, or raise `NoModelError` if the library gives a bad value.

        The library is asked only about the variables that it has been given.
        """
        variables = sorted(set(map(abs, self._literals)))
        value_of = self._value_by_both_signs if self._negative_literals else self._value
        return list(filter(None, map(value_of, variables)))

    def _value(self, literal: int) -> int:
        """Return the literal if it is true, its negation if it is false, or 0 if either will do."""
        value: int = self._library.ipasir_val(self._handle, literal)
        if value not in (literal, -literal, 0):
            expected = f"{literal}, {-literal} or 0"
            raise NoModelError(f"ipasir_val({literal}) gave {value}, and not {expected}")
        return value

    def _value_by_both_signs(self, variable: int) -> int:
        """Return the variable's true literal, or 0 if the answer for either sign leaves it free."""
        value = self._value(variable)
        by_negation = self._value(-variable)
        if value and by_negation == -value:
            raise NoModelError(
                f"ipasir_val({variable}) gave {value}, but ipasir_val({-variable}) gave "
                f"{by_negation}; both must give the literal that is true"
            )
        return value and by_negation

    def get_core(self) -> list[int]:
        """Return the assumptions of the latest call that the library reports as failed."""
        has_failed = partial(self._library.ipasir_failed, self._handle)
        return list(filter(has_failed, self._assumptions))

    def delete(self) -> None:
        """Release the solver, and flush its output so that none turns up in a later case."""
        self._library.ipasir_release(self._handle)
        _flush_c_streams()


class Jobs:
    """The jobs of a host that runs an IPASIR library."""

    def __init__(self) -> None:
        faulthandler.disable()  # it would name a line of the harness as the site of each crash

    def inspect(self, file: SharedFile) -> Job:
        """Return the job of loading a library, to see that it is usable.

        The reply has the library's signature, or the names of the functions that it lacks.
        """

        def work() -> Reply:
            library = _loaded(file)
            missing = [name for name in FUNCTIONS if not hasattr(library, name)]
            if missing:
                return {"missing": missing}
            signature = library.ipasir_signature() or b""
            return {"signature": signature.decode(errors="replace")}

        return Job(work, report=dict)

    def solve(
        self,
        formula: Serialised,
        calls: Calls,
        wants_model: bool,
        file: SharedFile,
        negative_literals: bool,
    ) -> Job:
        """Return the job of making `calls` on a new solver of the library."""
        new_solver = partial(IpasirSolver, _loaded(file), negative_literals)
        return SequenceRun(new_solver, formula, calls, wants_model).job()


def _loaded(file: SharedFile) -> ctypes.CDLL:
    """Return a library that is loaded once for each host, and that sees today's environment."""
    _, binds_deeply = file
    if binds_deeply:
        # Python may have its own copy of `environ`, and deep binding would then find an unset one.
        environ = c_void_p.in_dll(_PROCESS, "environ")
        c_void_p.in_dll(_glibc(), "environ").value = environ.value
    return _load(*file)


@cache
def _load(path: str, binds_deeply: bool) -> ctypes.CDLL:
    if binds_deeply:
        # A sanitizer's `dlopen` refuses the flag for all libraries. Any error recurs just below.
        _glibc().dlopen(os.fsencode(path), os.RTLD_NOW | os.RTLD_DEEPBIND)
    library = ctypes.CDLL(path)
    for name, return_type in FUNCTIONS.items():
        if hasattr(library, name):
            getattr(library, name).restype = return_type
    return library


@cache
def _glibc() -> ctypes.CDLL:
    """Return a handle that finds glibc's own symbols, including `dlopen` in any version."""
    return ctypes.CDLL("libdl.so.2")
