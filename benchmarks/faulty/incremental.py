"""A compact incremental solver with faults that can be switched on, for `fuzz --incremental`.

`faulty.incremental:Solver` is sound unless FAULT names one of `INCREMENTAL_FAULTS`.
"""

import os
from collections import defaultdict
from collections.abc import Iterable

from .assuming import SearchUnderAssumptions
from .faults import INCREMENTAL_FAULTS
from .trail import Clause

_CONFLICTS_BETWEEN_ELIMINATIONS = 200
_MOST_RESOLVENTS = 12


class Solver:
    """A solver with python-sat's methods. It eliminates variables, and restores them on demand."""

    def __init__(self, fault: str | None = None) -> None:
        self._fault = os.environ.get("FAULT", "") if fault is None else fault
        if self._fault and self._fault not in INCREMENTAL_FAULTS:
            raise ValueError(f"there is no fault {self._fault!r}")
        self._search = SearchUnderAssumptions(self._fault)
        self._clauses: list[Clause] = []
        self._eliminated: dict[int, list[Clause]] = {}
        """The clauses that went with each variable, in the order of elimination."""
        self._variables: set[int] = set()
        self._model: set[int] = set()
        self._failed: list[int] = []
        self._calls = 0

    def add_clause(self, clause: Iterable[int]) -> None:
        literals = list(dict.fromkeys(clause))
        if self._fault == "trail-kept" and len(literals) == 2:
            literals = [x for x in literals if -x not in self._model] or literals
        self._variables.update(map(abs, literals))
        if self._fault != "restore-added":
            self._restore(literals)
        if not any(-x in literals for x in literals):
            self._keep(literals)

    def solve(self, assumptions: list[int]) -> bool:
        self._calls += 1
        if self._fault == "calls-wrap" and self._calls % 256 == 0:
            self._search.forget_units()
        if self._fault == "model-reused" and self._model and not assumptions:
            return True
        if self._fault == "assumptions-kept":
            assumptions = [*self._failed, *assumptions]
        if self._fault == "assumptions-many":
            assumptions = assumptions[:64]
        if self._search.conflicts > _CONFLICTS_BETWEEN_ELIMINATIONS:
            self._eliminate()
        if self._fault != "restore-assumed":
            self._restore(assumptions)
        self._variables.update(map(abs, assumptions))
        model = self._search.run(assumptions)
        self._model = set() if model is None else self._extended(model)
        self._failed = assumptions if model is None else []
        return model is not None

    def get_model(self) -> list[int]:
        return list(self._model)

    def get_core(self) -> list[int]:
        return self._search.core[:12] if self._fault == "core-long" else self._search.core

    def _keep(self, clause: Clause) -> None:
        self._clauses.append(clause)
        self._search.add(clause)

    def _restore(self, literals: Iterable[int]) -> None:
        for literal in literals:
            for clause in self._eliminated.pop(abs(literal), ()):
                if self._fault != "restore-chain":
                    self._restore(clause)
                self._keep(clause)

    def _eliminate(self) -> None:
        """Resolve away the variables that occur rarely, and start the search anew."""
        occurrences: defaultdict[int, list[Clause]] = defaultdict(list)
        for clause in self._clauses:
            for literal in clause:
                occurrences[literal].append(clause)
        gone: set[int] = set()
        for variable in sorted(self._variables - self._eliminated.keys()):
            positive = [clause for clause in occurrences[variable] if id(clause) not in gone]
            negative = [clause for clause in occurrences[-variable] if id(clause) not in gone]
            if len(positive) * len(negative) > _MOST_RESOLVENTS:
                continue
            self._eliminated[variable] = positive + negative
            gone.update(map(id, positive + negative))
            for resolvent in _resolvents(variable, positive, negative):
                self._clauses.append(resolvent)
                for literal in resolvent:
                    occurrences[literal].append(resolvent)
        remaining = [clause for clause in self._clauses if id(clause) not in gone]
        self._clauses, self._search = [], SearchUnderAssumptions(self._fault)
        for clause in remaining:
            self._keep(clause)

    def _extended(self, model: set[int]) -> set[int]:
        """The model, with a value for each eliminated variable, the latest first."""
        model = model | {-variable for variable in self._variables if variable not in model}
        for variable, clauses in reversed(self._eliminated.items()):
            if any(map(model.isdisjoint, clauses)):
                model ^= {variable, -variable}
        return model


def _resolvents(variable: int, positive: list[Clause], negative: list[Clause]) -> list[Clause]:
    merged = ({*one, *other} - {variable, -variable} for one in positive for other in negative)
    return [sorted(clause) for clause in merged if not any(-x in clause for x in clause)]
