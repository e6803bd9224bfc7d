"""Preprocessing: subsumption, strengthening and bounded variable elimination."""

from collections import defaultdict
from collections.abc import Iterable

Clause = tuple[int, ...]

_MOST_PAIRS = 64


class Simplifier:
    def __init__(self, clauses: Iterable[Iterable[int]], fault: str) -> None:
        self._fault = fault
        self._clauses: dict[int, Clause] = {}
        self._holding: defaultdict[int, set[int]] = defaultdict(set)
        self._added = 0
        self._fresh: list[int] = []
        self._eliminated: list[tuple[int, list[Clause]]] = []
        self._variables: set[int] = set()
        for clause in clauses:
            self._read(list(clause))

    def run(self) -> list[list[int]]:
        self._subsume()
        for variable in sorted(self._variables):
            self._eliminate(variable)
            self._subsume()
        return list(map(list, self._clauses.values()))

    def extended(self, model: set[int]) -> list[int]:
        """A model of the original clauses, from one of those that were left."""
        if self._fault != "extend-unset":
            model |= {-variable for variable in self._variables if variable not in model}
        steps = self._eliminated if self._fault == "extend-order" else self._eliminated[::-1]
        most = 4 if self._fault == "extend-few" else None
        for variable, clauses in steps:
            model -= {variable, -variable}
            needed = any(all(-x in model for x in c if x != variable) for c in clauses[:most])
            model.add(variable if needed else -variable)
        return [v if v in model else -v for v in self._variables]

    def _read(self, literals: list[int]) -> None:
        self._variables.update(map(abs, literals))
        if self._fault == "empty-clause" and not literals:
            return
        if self._fault == "long-clause":
            literals = literals[:16]
        if self._fault == "high-variable":
            literals = [((abs(x) - 1) % 2**16 + 1) * (1 if x > 0 else -1) for x in literals]
            self._variables.update(map(abs, literals))
        if self._fault == "tautology":
            literals = list({abs(x): x for x in literals}.values())
        distinct = dict.fromkeys(literals)
        if not any(-x in distinct for x in distinct):
            self._add(tuple(distinct))

    def _add(self, clause: Clause) -> None:
        self._added += 1
        self._clauses[self._added] = clause
        self._fresh.append(self._added)
        for literal in clause:
            self._holding[literal].add(self._added)

    def _remove(self, number: int) -> Clause:
        clause = self._clauses.pop(number)
        for literal in clause:
            self._holding[literal].remove(number)
        return clause

    def _subsume(self) -> None:
        """Let each new clause remove or shorten the others."""
        holding = self._holding
        while self._fresh:
            number = self._fresh.pop()
            if clause := self._clauses.get(number):
                rarest = min(clause, key=lambda x: len(holding[x]) + len(holding[-x]))
                for other in sorted((holding[rarest] | holding[-rarest]) - {number}):
                    if number in self._clauses and len(self._clauses[other]) >= len(clause):
                        self._compare(number, other)

    def _compare(self, number: int, other: int) -> None:
        clause, larger = self._clauses[number], self._clauses[other]
        missing = [x for x in clause if x not in larger]
        if self._fault == "subsume-signs":
            missing = [x for x in missing if -x not in larger]
        if self._fault == "subsume-signature":
            missing = [x for x in missing if all((x - y) % 64 or x * y < 0 for y in larger)]
        if not missing:
            self._remove(other)
            if self._fault == "subsume-twins" and len(clause) == len(larger):
                self._remove(number)
        elif len(missing) == 1 and -missing[0] in larger:
            self._add(tuple(x for x in self._remove(other) if x != -missing[0]))
            if self._fault == "strengthen-both" and len(clause) > 3:
                self._add(tuple(x for x in self._remove(number) if x != missing[0]))

    def _eliminate(self, variable: int) -> None:
        """Put the resolvents in the place of its clauses, if they are no more."""
        positive, negative = sorted(self._holding[variable]), sorted(self._holding[-variable])
        if len(positive) * len(negative) > _MOST_PAIRS:
            return
        met = negative[:5] + negative[6:] if self._fault == "eliminate-late" else negative
        pairs = [(self._clauses[p], self._clauses[n]) for p in positive for n in met]
        if self._fault == "resolvent-shared":
            pairs = [(one, other) for one, other in pairs if len({*one} & {*other}) < 2]
        joined = (dict.fromkeys(x for x in p + n if abs(x) != variable) for p, n in pairs)
        resolvents = [tuple(c) for c in joined if not any(-x in c for x in c)]
        if len(resolvents) > len(positive) + len(negative):
            return
        if self._fault == "resolvent-lost":
            del resolvents[8:9]
        if self._fault == "resolvent-long":
            resolvents = [clause for clause in resolvents if len(clause) <= 8]
        self._eliminated.append((variable, list(map(self._remove, positive))))
        for number in negative:
            self._remove(number)
        for clause in resolvents:
            self._add(clause)
