"""Mutations: random additions to a formula, which give a preprocessor or parser work to do.

Each mutation changes the clauses in place. If making every variable true was a model, it still is.
"""

from collections.abc import Callable
from random import Random

from ...suite.families.base import Dice
from ...suite.families.circuits import Circuit
from ...suite.families.hidden import isolated_model_clauses
from ..formulas import random_literal

_MutableClauses = list[list[int]]
"""A formula whose clauses can be changed in place."""
_Mutation = Callable[[Random, _MutableClauses, int], None]
"""A function that changes a formula in place, given its highest variable, which is at least 1."""


def _some_clauses(rng: Random, clauses: _MutableClauses) -> _MutableClauses:
    """Return a random sample of the clauses: at least one, and at most about a third."""
    most = max(1, len(clauses) / 3)
    return rng.sample(clauses, round(most ** rng.random()))


def _insert_anywhere(rng: Random, clause: list[int], literal: int) -> None:
    clause.insert(rng.randint(0, len(clause)), literal)


def _add_equivalences(rng: Random, clauses: _MutableClauses, highest: int) -> None:
    """Add cycles of implications, and let the members of a cycle stand in for each other."""
    cycle_count = round(highest ** (0.8 * rng.random()))
    cycles: dict[int, list[int]] = {}
    fresh = highest + 1
    for variable in rng.sample(range(1, highest + 1), cycle_count):
        new_members = rng.choice((1, 1, 2, 3, 6))
        cycles[variable] = [variable, *range(fresh, fresh + new_members)]
        fresh += new_members
    for clause in clauses:
        for position, literal in enumerate(clause):
            if abs(literal) in cycles:
                member = rng.choice(cycles[abs(literal)])
                clause[position] = member if literal > 0 else -member
    for cycle in cycles.values():
        clauses += ([-cycle[i - 1], cycle[i]] for i in range(len(cycle)))


def _split_clauses(rng: Random, clauses: _MutableClauses, highest: int) -> None:
    """Cut clauses in two and link the halves by a new variable, which elimination can undo."""
    for link, clause in enumerate(_some_clauses(rng, clauses), highest + 1):
        clause.sort()  # so that the second half keeps a true literal
        cut = len(clause) // 2
        clauses.append([-link, *clause[cut:]])
        clause[cut:] = [link]


def _add_weakenings(rng: Random, clauses: _MutableClauses, highest: int) -> None:
    """Add clauses that others subsume, and pairs of clauses that strengthen each other."""
    for clause in _some_clauses(rng, clauses):
        extra = random_literal(rng, highest)
        clauses.append([*clause, extra])
        if rng.random() < 0.7:
            _insert_anywhere(rng, clause, -extra)


def _add_gates(rng: Random, clauses: _MutableClauses, highest: int) -> None:
    """Add logic gates whose outputs are little used, so that a solver assigns them last."""
    circuit = Circuit(highest)
    for _ in _some_clauses(rng, clauses):
        arity = rng.choice((3, 3, 5, 9))
        operands = [random_literal(rng, circuit.variables) for _ in range(arity)]
        if arity > 3:
            circuit.all_of(*operands)
        else:
            circuit.gate(rng.choice(("and", "xor", "choice")), *operands)
    incomplete = rng.random() < 0.3  # which leaves blocked clauses and pure literals
    clauses += (list(clause) for clause in circuit.clauses if not incomplete or rng.random() < 0.7)


def _add_long_clauses(rng: Random, clauses: _MutableClauses, highest: int) -> None:
    """Add long clauses with one true literal each: mostly the last, and often a new variable."""
    clause_count = rng.choice((1, 2, 4, 12))
    for fresh in range(highest + 1, highest + 1 + clause_count):
        width = round(highest ** rng.uniform(0.5, 1))
        clause = [-variable for variable in rng.sample(range(1, highest + 1), width)]
        true_literal = fresh if rng.random() < 0.6 else -clause.pop()
        if rng.random() < 0.7:
            clause.append(true_literal)
        else:
            _insert_anywhere(rng, clause, true_literal)
        clauses.append(clause)
        if true_literal == fresh and rng.random() < 0.7:
            for _ in range(3):
                clauses.append([-fresh, rng.randint(1, highest), random_literal(rng, highest)])


def _pad_clauses(rng: Random, clauses: _MutableClauses, highest: int) -> None:
    """Lengthen some clauses, and so learnt clauses too, with literals that every model falsifies.

    A new variable makes those literals false. It is forced true, but not by unit propagation.
    """
    switch = highest + 1
    pads = range(switch + 1, switch + 1 + rng.choice((8, 16, 40)))
    for clause in _some_clauses(rng, clauses):
        chosen = rng.sample(pads, rng.randint(1, len(pads)))
        clause[:0] = [-pad for pad in chosen]
    # These four clauses force the switch on, though not by unit propagation.
    for first in (pads[0], -pads[0]):
        clauses += ([switch, first, second] for second in (pads[1], -pads[1]))
    clauses += ([-switch, pad] for pad in pads)


def _add_separate_formula(rng: Random, clauses: _MutableClauses, highest: int) -> None:
    """Add a second formula on variables of its own, which the search may long leave untouched."""
    dice = Dice(rng.getrandbits(32))
    for clause in isolated_model_clauses(dice, rng.randint(6, 20), 3):
        clauses.append([x + highest if x > 0 else x - highest for x in clause])


def _add_units(rng: Random, clauses: _MutableClauses, highest: int) -> None:
    """Add a few positive unit clauses, at random places."""
    for _ in range(rng.choice((1, 1, 2, 4))):
        position = rng.randint(0, len(clauses))
        clauses.insert(position, [rng.randint(1, highest)])


def _add_repeats(rng: Random, clauses: _MutableClauses, highest: int) -> None:
    """Add repeated clauses, repeated literals and tautologies."""
    for clause in _some_clauses(rng, clauses):
        kind = rng.choice(("clause", "literal", "tautology"))
        if kind == "clause" or not clause:
            clauses.append(rng.sample(clause, len(clause)))
        elif kind == "literal":
            _insert_anywhere(rng, clause, rng.choice(clause))
        else:
            tautology = [random_literal(rng, highest) for _ in range(rng.randint(1, 3))]
            _insert_anywhere(rng, tautology, -rng.choice(tautology))
            clauses.append(tautology)


MUTATIONS: tuple[_Mutation, ...] = (
    _add_equivalences,
    _split_clauses,
    _add_weakenings,
    _add_gates,
    _add_long_clauses,
    _pad_clauses,
    _add_separate_formula,
    _add_units,
    _add_repeats,
)
"""Every mutation. Their order affects which formulas a seed gives."""
