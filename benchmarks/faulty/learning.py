"""From a conflict to a learnt clause: the first unique implication point, then minimising."""

from itertools import count

from .trail import Clause, Trail

_DEEPEST = 6


def analyse(trail: Trail, conflict: Clause, fault: str) -> tuple[Clause, set[int]]:
    """The clause, with its literals by falling level, and the true literals that led to it."""
    seen: set[int] = set()
    earlier: Clause = []
    pending, literals, backwards = 0, conflict, reversed(trail.literals)
    for step in count():
        for false in literals:
            if -false not in seen and (level := trail.level[-false]):
                seen.add(-false)
                if level == len(trail.decisions):
                    pending += 1
                else:
                    earlier.append(false)
        last = next(literal for literal in backwards if literal in seen)
        if not (pending := pending - 1) or (fault == "analyse-limit" and step == 40):
            break
        reason = trail.reason[last]
        assert reason
        literals = reason[1:]
    kept = _minimised(trail, earlier, fault)
    if fault == "learnt-cut":
        del kept[11:]
    return [-last, *sorted(kept, key=lambda false: -trail.level[-false])], seen


def _minimised(trail: Trail, clause: Clause, fault: str) -> Clause:
    """Without the literals that the others imply."""
    known = {-false: True for false in clause}

    def implied(literal: int, depth: int) -> bool:
        if not trail.level[literal]:
            return True
        if depth and literal in known:
            return known[literal]
        if (reason := trail.reason[literal]) is None:
            return fault == "minimise-decision" and depth > 3
        if depth > _DEEPEST:
            return fault == "minimise-depth"
        result = all(implied(-false, depth + 1) for false in reason[1:])
        known.setdefault(literal, result or fault == "minimise-cache")
        return result

    kept = [false for false in clause if not implied(-false, 0)]
    return kept[:-1] if fault == "minimise-long" and len(kept) >= 20 else kept
