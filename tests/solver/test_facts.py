"""The facts that a result gives about a run, on which some of the paper's claims are judged."""

from formulas import EVERY_SETTING, random_formulas

from solver import solve


def cleaned(clauses):
    """The clauses as sets, without the tautologies."""
    return [set(clause) for clause in clauses if not any(-x in clause for x in clause)]


def test_the_facts_are_what_their_definitions_say():
    seen = set()
    for number, source in enumerate(random_formulas(seed=8, count=1500, max_variables=7)):
        result = solve(source, **EVERY_SETTING[number % len(EVERY_SETTING)])
        clauses = cleaned(source)
        if not clauses:
            assert result.facts == {}
            continue
        sides = [[x for x in clause if x * sign > 0] for clause in clauses for sign in (1, -1)]
        single = {side[0] for side in sides if len(side) == 1}
        assert result.facts["single_on_both_sides"] == any(-x in single for x in single)
        assert result.facts["ones"] == sum(map(len, clauses))

        free = None
        if result.reason and result.reason.step == "compatibility":
            true = {v if v in result.final_assignment else -v for v in range(1, 8)}
            free = any(
                all(clause & (true ^ {x, -x}) for clause in clauses if clause & true)
                for x in source[result.reason.clause - 1]
            )
        assert result.facts.get("free_swap") == free
        seen.add((result.facts["single_on_both_sides"], free))
    assert {single for single, _ in seen} == {0, 1}
    assert {free for _, free in seen} == {None, False, True}


def test_the_writes_to_the_arrays_counted_out():
    # One literal of a goal column, one main vertex, and two disjunctive edges to new vertices.
    assert solve([[1], [-1, 2, 3]]).facts["array_operations"] == 4 + 9 + 2 * (8 + 2 + 4)
