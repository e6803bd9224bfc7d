"""Unit propagation with occurrence lists, whose count is linear, but varies with the formula."""

from collections import defaultdict

from pytest_sscover.adapters.function import Meter


def solve(clauses: list[list[int]], meter: Meter) -> list[int] | None:
    """Propagate unit clauses, and then set every other variable to false."""
    clauses_with = defaultdict(list)
    for index, clause in enumerate(clauses):
        meter.assign(len(clause))
        for literal in clause:
            clauses_with[literal].append(index)
    not_false = [len(clause) for clause in clauses]
    units = [clause[0] for clause in clauses if len(clause) == 1]
    true = set()
    while units:
        unit = units.pop()
        if -unit in true:
            return None
        if unit in true:
            continue
        true.add(unit)
        for index in clauses_with[-unit]:
            meter.add()
            not_false[index] -= 1
            if not_false[index] == 1:
                meter.compare(len(clauses[index]))
                units += [literal for literal in clauses[index] if -literal not in true]
    variables = {abs(literal) for literal in clauses_with}
    return [variable if variable in true else -variable for variable in variables]
