"""A plain DPLL solver: unit propagation, then a branch on a literal of the shortest clause."""


def solve(clauses, meter):
    """Return a model as signed literals, or None if there is none."""
    stack = [(clauses, [])]
    while stack:
        clauses, model = stack.pop()
        if not clauses:
            return model  # a partial model is fine, if it satisfies every clause
        meter.compare(len(clauses))
        shortest = min(clauses, key=len)
        if not shortest:
            continue
        literal = shortest[0]
        if len(shortest) > 1:
            stack.append((assume(-literal, clauses, meter), [*model, -literal]))
        stack.append((assume(literal, clauses, meter), [*model, literal]))
    return None


def assume(literal, clauses, meter):
    """The clauses that are left once the literal is true."""
    left = []
    for clause in clauses:
        meter.compare(len(clause))
        if literal not in clause:
            left.append([other for other in clause if other != -literal])
            meter.assign(len(left[-1]))
    return left
