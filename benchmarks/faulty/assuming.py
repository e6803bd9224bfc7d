"""The main loop of the incremental solver. Each assumption is the decision of one level."""

from .learning import analyse
from .trail import Clause, Trail

_DECAY, _HIGHEST_SCORE = 0.95, 1e20


class SearchUnderAssumptions:
    """A search that keeps what it has learnt from one run to the next."""

    def __init__(self, fault: str) -> None:
        self._fault = fault
        self._trail = Trail("")
        self._score: dict[int, float] = {}
        self._phase: dict[int, int] = {}
        self._bump = 1.0
        self._is_refuted = False
        self.conflicts = 0
        self.core: list[int] = []

    def add(self, clause: Clause) -> None:
        self._declare(clause)
        true = self._trail.true
        unset = [literal for literal in clause if -literal not in true]
        if not true.isdisjoint(unset):
            return
        if len(unset) > 1:
            self._trail.watch(unset)
        elif unset:
            self._trail.assign(unset[0], None)
        else:
            self._is_refuted = True

    def forget_units(self) -> None:
        trail = self._trail
        trail.literals, trail.true, trail.propagated = [], set(), 0

    def run(self, assumptions: list[int]) -> set[int] | None:
        """Return a model, or else set `core`."""
        if self._fault != "assumption-unseen":
            self._declare(assumptions)
        self.core = []
        model = self._search(assumptions)
        self._undo(0)
        if self._fault == "refuted-stays" and model is None and len(assumptions) >= 6:
            self._is_refuted = True
        return model

    def _declare(self, literals: list[int]) -> None:
        for variable in map(abs, literals):
            self._score.setdefault(variable, 0.0)
            self._phase.setdefault(variable, -variable)

    def _search(self, assumptions: list[int]) -> set[int] | None:
        trail = self._trail
        while not self._is_refuted:
            conflict = trail.propagate()
            if conflict and not trail.decisions:
                self._is_refuted = True
            elif conflict:
                self._learn(conflict, bool(assumptions))
            elif len(trail.decisions) < len(assumptions):
                literal = assumptions[len(trail.decisions)]
                if -literal in trail.true:
                    self.core = self._core_of(literal)
                    return None
                self._assume(literal)
            elif unset := [v for v in self._score if v not in trail.true and -v not in trail.true]:
                trail.decide(self._phase[max(unset, key=self._score.__getitem__)])
            else:
                return set(trail.true)
        return None

    def _assume(self, literal: int) -> None:
        trail = self._trail
        self._score[abs(literal)] += self._bump
        if literal not in trail.true:
            trail.decide(literal)
        else:  # an empty level, so that each assumption keeps its own
            levels = 2 if self._fault == "assumption-true" else 1
            trail.decisions += [len(trail.literals)] * levels

    def _core_of(self, failed: int) -> list[int]:
        """The assumption that is false, and those that imply it to be."""
        trail = self._trail
        if self._fault == "core-fixed" and not trail.level[-failed]:
            return []
        core, needed = [failed], {-failed}
        for literal in reversed(trail.literals):
            if literal not in needed or not trail.level[literal]:
                continue
            if reason := trail.reason[literal]:
                needed.update(-false for false in reason[1:])
            else:
                core.append(literal)
        return core

    def _learn(self, conflict: Clause, is_assuming: bool) -> None:
        trail = self._trail
        self.conflicts += 1
        clause, involved = analyse(trail, conflict, "")
        if self._fault == "assumption-learnt" and is_assuming and len(clause) > 6:
            clause[1:] = [false for false in clause[1:] if trail.level[-false] > 1]
        for literal in involved:
            self._score[abs(literal)] += self._bump
        self._bump /= _DECAY
        if self._bump > _HIGHEST_SCORE:
            self._score = {variable: score / self._bump for variable, score in self._score.items()}
            self._bump = 1.0
        self._undo(trail.level[-clause[1]] if len(clause) > 1 else 0)
        if len(clause) > 1:
            trail.watch(clause)
        trail.assign(clause[0], clause)

    def _undo(self, level: int) -> None:
        for literal in self._trail.undo(level):
            self._phase[abs(literal)] = literal
