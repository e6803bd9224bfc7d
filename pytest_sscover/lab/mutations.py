"""Additions to a formula that give a preprocessor, or a parser, something to do.

Each changes the clauses in place. If making every variable true was a model, it still is.
"""

from collections.abc import Callable
from random import Random

from ..suite.families.base import Dice
from ..suite.families.circuits import Circuit
from ..suite.families.hidden import pinned
from .formulas import random_literal

Draft = list[list[int]]
Mutation = Callable[[Random, Draft, int], None]
"""The number is the highest variable, which is at least 1."""


def _some(rng: Random, clauses: Draft) -> Draft:
    """From one clause to a third of them."""
    return rng.sample(clauses, round(max(1, len(clauses) / 3) ** rng.random()))


def _insert(rng: Random, clause: list[int], literal: int) -> None:
    clause.insert(rng.randint(0, len(clause)), literal)


def _equivalences(rng: Random, clauses: Draft, top: int) -> None:
    """Cycles of implications, whose members stand in for each other."""
    cycles: dict[int, list[int]] = {}
    for variable in rng.sample(range(1, top + 1), round(top ** (0.8 * rng.random()))):
        more = rng.choice((1, 1, 2, 3, 6))
        cycles[variable] = [variable, *range(top + 1, (top := top + more) + 1)]
    for clause in clauses:
        for place, literal in enumerate(clause):
            if cycle := cycles.get(abs(literal)):
                clause[place] = rng.choice(cycle) * (1 if literal > 0 else -1)
    clauses += ([-cycle[i - 1], cycle[i]] for cycle in cycles.values() for i in range(len(cycle)))


def _splits(rng: Random, clauses: Draft, top: int) -> None:
    """Clauses cut in two and linked by a new variable, which elimination puts together again."""
    for link, clause in enumerate(_some(rng, clauses), top + 1):
        clause.sort()  # so that the second half keeps a true literal
        cut = len(clause) // 2
        clauses.append([-link, *clause[cut:]])
        clause[cut:] = [link]


def _weakenings(rng: Random, clauses: Draft, top: int) -> None:
    """Clauses to subsume, and pairs to strengthen."""
    for clause in _some(rng, clauses):
        extra = random_literal(rng, top)
        clauses.append([*clause, extra])
        if rng.random() < 0.7:
            _insert(rng, clause, -extra)


def _gates(rng: Random, clauses: Draft, top: int) -> None:
    """Variables that are defined and little used, whose values the solver must work out last."""
    circuit = Circuit(top)
    for _ in _some(rng, clauses):
        operands = [random_literal(rng, circuit.variables) for _ in range(rng.choice((3, 3, 5, 9)))]
        if len(operands) > 3:
            circuit.all_of(*operands)
        else:
            circuit.gate(rng.choice(("and", "xor", "choice")), *operands)
    one_sided = rng.random() < 0.3  # leaves blocked clauses and pure literals
    clauses += (list(c) for c in circuit.clauses if not one_sided or rng.random() < 0.7)


def _long_clauses(rng: Random, clauses: Draft, top: int) -> None:
    """Each has one true literal, mostly the last, and often one that nothing else implies."""
    for fresh in range(top + 1, top + 1 + rng.choice((1, 2, 4, 12))):
        clause = [-v for v in rng.sample(range(1, top + 1), round(top ** rng.uniform(0.5, 1)))]
        true = fresh if rng.random() < 0.6 else -clause.pop()
        clause.insert(len(clause) if rng.random() < 0.7 else rng.randint(0, len(clause)), true)
        clauses.append(clause)
        if true == fresh and rng.random() < 0.7:
            clauses += ([-fresh, rng.randint(1, top), random_literal(rng, top)] for _ in range(3))


def _padding(rng: Random, clauses: Draft, top: int) -> None:
    """Literals that are false once a new switch is on, which lengthen learnt clauses too."""
    switch, pads = top + 1, range(top + 2, top + 2 + rng.choice((8, 16, 40)))
    for clause in _some(rng, clauses):
        clause[:0] = (-pad for pad in rng.sample(pads, rng.randint(1, len(pads))))
    ways = [[one, other] for one in (pads[0], -pads[0]) for other in (pads[1], -pads[1])]
    clauses += ([switch, *way] for way in ways)
    clauses += ([-switch, pad] for pad in pads)


def _neighbour(rng: Random, clauses: Draft, top: int) -> None:
    """A second formula on variables of its own, which the search may long leave untouched."""
    other = pinned(Dice(rng.getrandbits(32)), rng.randint(6, 20), 3)
    clauses += ([x + top if x > 0 else x - top for x in clause] for clause in other)


def _units(rng: Random, clauses: Draft, top: int) -> None:
    for _ in range(rng.choice((1, 1, 2, 4))):
        clauses.insert(rng.randint(0, len(clauses)), [rng.randint(1, top)])


def _repeats(rng: Random, clauses: Draft, top: int) -> None:
    """Of clauses and of literals, and tautologies."""
    for clause in _some(rng, clauses):
        kind = rng.randrange(3)
        if kind == 0 or not clause:
            clauses.append(rng.sample(clause, len(clause)))
        elif kind == 1:
            _insert(rng, clause, rng.choice(clause))
        else:
            clauses.append(
                tautology := [random_literal(rng, top) for _ in range(rng.randint(1, 3))]
            )
            _insert(rng, tautology, -rng.choice(tautology))


MUTATIONS: tuple[Mutation, ...] = (
    _equivalences,
    _splits,
    _weakenings,
    _gates,
    _long_clauses,
    _padding,
    _neighbour,
    _units,
    _repeats,
)
