"""A shared library with the interface IPASIR, behind the methods of python-sat's solvers."""

from __future__ import annotations

import ctypes
import faulthandler
from ctypes import c_char_p, c_int, c_int32, c_void_p
from functools import cache, partial
from typing import TYPE_CHECKING

from .incremental import Calls, NoModelError, Session
from .jobs import Job

if TYPE_CHECKING:  # it imports numpy, which the host must not pay for
    from ..core.formula import Serialised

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
"""The functions that we call, with the types that they return. We set no callbacks."""

_RESULTS = {10: True, 20: False, 0: None}
_flush_c_streams = partial(ctypes.CDLL(None).fflush, None)


class IpasirSolver:
    """One solver of a library. It is asked only about variables that it has been given."""

    def __init__(self, library: ctypes.CDLL) -> None:
        self._library = library
        self._handle = c_void_p(library.ipasir_init())
        self._literals: set[int] = set()
        self._assumptions: list[int] = []

    def add_clause(self, clause: list[int]) -> None:
        add, handle = self._library.ipasir_add, self._handle
        for literal in clause:
            add(handle, literal)
        add(handle, 0)
        self._literals.update(clause)

    def solve(self, assumptions: list[int]) -> bool | int | None:
        for literal in assumptions:
            self._library.ipasir_assume(self._handle, literal)
        self._literals.update(assumptions)
        self._assumptions = assumptions
        status: int = self._library.ipasir_solve(self._handle)
        return _RESULTS.get(status, status)

    def get_model(self) -> list[int]:
        value_of = partial(self._library.ipasir_val, self._handle)
        model = []
        for variable in sorted(set(map(abs, self._literals))):
            value = value_of(variable)
            if abs(value) == variable:
                model.append(value)
            elif value:
                expected = f"{variable}, -{variable} or 0"
                raise NoModelError(f"ipasir_val({variable}) gave {value}, and not {expected}")
        return model

    def get_core(self) -> list[int]:
        has_failed = partial(self._library.ipasir_failed, self._handle)
        return list(filter(has_failed, self._assumptions))

    def delete(self) -> None:
        self._library.ipasir_release(self._handle)
        _flush_c_streams()  # or what it printed would turn up in a later case


class Jobs:
    """What a library's host can be asked to do."""

    def __init__(self) -> None:
        faulthandler.disable()  # it would give a line of ours as the place of each crash

    def inspect(self, path: str) -> Job:
        """The reply lists the functions that are missing. With none, it has the signature."""

        def work() -> dict[str, object]:
            library = _loaded(path)
            if missing := [name for name in FUNCTIONS if not hasattr(library, name)]:
                return {"missing": missing}
            return {"signature": (library.ipasir_signature() or b"").decode(errors="replace")}

        return Job(work, dict)

    def solve(self, formula: Serialised, calls: Calls, wants_model: bool, path: str) -> Job:
        return Session(partial(IpasirSolver, _loaded(path)), formula, calls, wants_model).job()


@cache
def _loaded(path: str) -> ctypes.CDLL:
    library = ctypes.CDLL(path)
    for name, returned in FUNCTIONS.items():
        if hasattr(library, name):
            getattr(library, name).restype = returned
    return library
