"""A solver for Horn formulas, with the claim that it takes linear time. That claim is false."""


def solve(clauses, meter):
    """Propagate unit clauses until none is new, and then set every other variable to false."""
    true = set()
    changed = True
    while changed:
        changed = False
        for clause in clauses:
            meter.compare(len(clause))
            left = [literal for literal in clause if -literal not in true]
            if not left:
                return None
            if len(left) == 1 and left[0] not in true:
                true.add(left[0])
                changed = True
    variables = {abs(literal) for clause in clauses for literal in clause}
    return [variable if variable in true else -variable for variable in variables]
