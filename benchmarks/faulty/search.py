"""The main loop: decisions by activity with saved phases, Luby restarts and clause deletion."""

from heapq import heapify, heappop, heappush

from .learning import analyse
from .trail import Clause, Trail

_RESTART_UNIT, _FIRST_REDUCE, _REDUCE_STEP = 32, 300, 100
_DECAY, _HIGHEST_SCORE = 0.95, 1e20


class Search:
    def __init__(self, clauses: list[Clause], fault: str) -> None:
        self._clauses, self._fault = clauses, fault
        self._trail = Trail(fault)
        self._learnt: list[tuple[int, Clause]] = []
        """Each with the number of levels that it spanned."""
        self._score = dict.fromkeys(sorted({abs(x) for clause in clauses for x in clause}), 0.0)
        self._phase = {variable: -variable for variable in self._score}
        self._heap = [(0.0, variable) for variable in self._score]
        self._bump = 1.0
        self.conflicts = self._restarts = self._reductions = 0
        self._next_restart, self._next_reduce = _RESTART_UNIT, _FIRST_REDUCE

    def run(self) -> set[int] | None:
        trail = self._trail
        if not all(map(self._attach, self._clauses)):
            return None
        while True:
            if conflict := trail.propagate():
                if not trail.decisions:
                    return None
                self._learn(conflict)
                if self.conflicts >= self._next_restart:
                    self._restart()
            elif self.conflicts >= self._next_reduce:
                self._reduce()
            elif literal := self._choice():
                trail.decide(literal)
            else:
                return trail.true

    def _attach(self, clause: Clause) -> bool:
        """False if the clause cannot be satisfied."""
        if len(clause) > 1:
            self._trail.watch(clause)
        elif not clause or -clause[0] in self._trail.true:
            return False
        elif clause[0] not in self._trail.true:
            self._trail.assign(clause[0], None)
        return True

    def _choice(self) -> int | None:
        while self._heap:
            _, variable = heappop(self._heap)
            if variable not in self._trail.true and -variable not in self._trail.true:
                return self._phase[variable]
        return None

    def _undo(self, level: int) -> None:
        for literal in self._trail.undo(level):
            self._phase[abs(literal)] = literal
            heappush(self._heap, (-self._score[abs(literal)], abs(literal)))

    def _learn(self, conflict: Clause) -> None:
        trail = self._trail
        self.conflicts += 1
        clause, involved = analyse(trail, conflict, self._fault)
        for literal in involved:
            self._score[abs(literal)] += self._bump
        self._bump /= _DECAY
        levels = [trail.level[-false] for false in clause] + [0]
        too_far = self._fault == "jump-far" and levels[0] - levels[1] > 8
        self._undo(0 if too_far else levels[1])
        if len(clause) > 1:
            trail.watch(clause)
            self._learnt.append((len(set(levels)) - 1, clause))
        elif self._fault == "unit-late" and self.conflicts > 500:
            clause[0] *= -1
        trail.assign(clause[0], clause)
        if self._bump > _HIGHEST_SCORE:
            self._rescale()

    def _rescale(self) -> None:
        self._score = {variable: score / self._bump for variable, score in self._score.items()}
        self._bump = 1.0
        self._heap = [(-score, variable) for variable, score in self._score.items()]
        if self._fault == "rescale-heap":
            self._heap = [entry for entry in self._heap if entry[0]]
        heapify(self._heap)

    def _restart(self) -> None:
        trail = self._trail
        self._restarts += 1
        if self._fault == "luby-table" and self._restarts >= 31:
            raise IndexError("past the end of the table")
        self._next_restart = self.conflicts + _RESTART_UNIT * _luby(self._restarts + 1)
        first = trail.literals[trail.decisions[0]] if trail.decisions else None
        if self._fault == "restart-heap":
            trail.undo(0)
        self._undo(0)
        if self._fault == "restart-level" and first and self._restarts >= 5:
            trail.assign(first, None)

    def _reduce(self) -> None:
        """Delete the worse half of the learnt clauses, but none that is a reason."""
        self._reductions += 1
        self._next_reduce = self.conflicts + _FIRST_REDUCE + _REDUCE_STEP * self._reductions
        self._learnt.sort(key=lambda entry: entry[0])
        half = len(self._learnt) // 2
        self._learnt, doomed = self._learnt[:half], self._learnt[half:]
        if self._fault == "reduce-original" and len(self._clauses[-1]) > 1:
            self._trail.unwatch(self._clauses[-1])
        if self._fault == "reduce-binary" and self._reductions == 2:
            for clause in self._clauses:
                if len(clause) == 2:
                    self._trail.unwatch(clause)
        while doomed:
            _, clause = entry = doomed.pop()
            if self._is_reason(clause) and self._fault != "reduce-reason":
                (doomed if self._fault == "reduce-hang" else self._learnt).append(entry)
            else:
                self._trail.unwatch(clause)
                clause.clear()

    def _is_reason(self, clause: Clause) -> bool:
        return clause[0] in self._trail.true and self._trail.reason[clause[0]] is clause


def _luby(index: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, ... from the index 1."""
    half = 1 << index.bit_length() - 1
    return half if index == 2 * half - 1 else _luby(index - half + 1)
