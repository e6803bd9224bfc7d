"""The assignment, and unit propagation with two watched literals."""

from collections import defaultdict

Clause = list[int]


class Trail:
    def __init__(self, fault: str) -> None:
        self._fault = fault
        self.literals: list[int] = []
        self.true: set[int] = set()
        self.level: dict[int, int] = {}
        self.reason: dict[int, Clause | None] = {}
        """Both by the literal that is true. A reason starts with that literal."""
        self.decisions: list[int] = []
        """Where in `literals` each level starts."""
        self.propagated = 0
        self.watches: defaultdict[int, list[Clause]] = defaultdict(list)

    def watch(self, clause: Clause) -> None:
        self.watches[clause[0]].append(clause)
        self.watches[clause[1]].append(clause)

    def unwatch(self, clause: Clause) -> None:
        for literal in clause[:2]:
            self.watches[literal] = [c for c in self.watches[literal] if c is not clause]

    def assign(self, literal: int, reason: Clause | None) -> None:
        self.literals.append(literal)
        self.true.add(literal)
        level = len(self.decisions) % 32 if self._fault == "level-wrap" else len(self.decisions)
        self.level[literal], self.reason[literal] = level, reason

    def decide(self, literal: int) -> None:
        self.decisions.append(len(self.literals))
        self.assign(literal, None)

    def undo(self, level: int) -> list[int]:
        """Go back to `level`, and return the literals that were true above it."""
        if level >= len(self.decisions):
            return []
        self.propagated = self.decisions[level]
        undone = self.literals[self.propagated :]
        del self.literals[self.propagated :], self.decisions[level:]
        self.true.difference_update(undone)
        return undone

    def propagate(self) -> Clause | None:
        """Return a clause that has become false, if any has."""
        while self.propagated < len(self.literals):
            self.propagated += 1
            if conflict := self._visit(-self.literals[self.propagated - 1]):
                return conflict
        return None

    def _visit(self, false: int) -> Clause | None:
        true, watches = self.true, self.watches
        reach = 10 if self._fault == "watch-tail" else None
        waiting = iter(watches[false])
        kept = watches[false] = []
        for clause in waiting:
            if clause[0] == false:
                clause[0], clause[1] = clause[1], false
            if clause[0] in true:
                kept.append(clause)
                continue
            for place, literal in enumerate(clause[2:reach], 2):
                if -literal not in true:
                    clause[1], clause[place] = literal, false
                    watches[literal].append(clause)
                    break
            else:
                kept.append(clause)
                if -clause[0] in true:
                    if not (self._fault == "watch-lost" and len(kept) > 32):
                        kept.extend(waiting)
                    return clause
                self.assign(clause[0], clause)
        return None
