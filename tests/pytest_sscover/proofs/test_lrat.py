"""The built-in checker of LRAT. Above all, no proof may pass for a formula that has a model."""

import itertools
import random
import shutil
from functools import reduce
from operator import and_, or_
from typing import NamedTuple

import numpy as np
import pytest

from pytest_sscover.adapters.catalogue import version_of
from pytest_sscover.process.command_line import find_program
from pytest_sscover.proofs import checking, lrat, lrat_steps
from pytest_sscover.suite.expansion import Suite
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.utils.bundled import solver
from pytest_sscover.utils.errors import UserError

SQUARE = [(1, 2), (1, -2), (-1, 2), (-1, -2)]
GOOD = "5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n"

# The random formulas have six variables. For each literal, a bit is set for each of the 64
# assignments that makes it true.
VARIABLES = range(1, 7)
LITERALS = [*range(-6, 0), *VARIABLES]
ASSIGNMENTS = list(itertools.product(*((variable, -variable) for variable in VARIABLES)))
TRUTH_TABLES = {
    literal: sum(1 << row for row, assignment in enumerate(ASSIGNMENTS) if literal in assignment)
    for literal in LITERALS
}


def text(steps):
    """Return a proof as text. A step is (id, literals, hints), or (None, ids) for a deletion."""
    lines = []
    for step in steps:
        match step:
            case None, ids:
                words = [9, "d", *ids, 0]
            case clause_id, literals, hints:
                words = [clause_id, *literals, 0, *hints, 0]
        lines.append(" ".join(map(str, words)) + "\n")
    return "".join(lines).encode()


def binary(steps):
    """Return a proof in binary. A step is (id, literals, hints), or (None, ids) for a deletion."""
    pieces = []
    for step in steps:
        match step:
            case None, ids:
                pieces += [b"d", *map(binary_number, [*ids, 0])]
            case clause_id, literals, hints:
                pieces += [b"a", *map(binary_number, [clause_id, *literals, 0, *hints, 0])]
    return b"".join(pieces)


def binary_number(value):
    """Return a signed number as binary LRAT has it: seven bits to a byte, the lowest first."""
    code = 2 * abs(value) + (value < 0)
    groups = [code >> shift & 127 for shift in range(0, code.bit_length() or 1, 7)]
    return bytes([*(group | 128 for group in groups[:-1]), groups[-1]])


@pytest.fixture
def flaw(tmp_path):
    """A function that checks a proof of some clauses, and returns its flaw or None."""

    def check(clauses, proof, checker=lrat):
        path = tmp_path / "proof"
        path.write_bytes(proof.encode() if isinstance(proof, str) else proof)
        return checker.flaw_in_proof(solver.formula.as_formula(clauses), path)

    return check


@pytest.mark.parametrize("form", [text, binary])
@pytest.mark.parametrize(
    "steps",
    [
        [(5, [1], [1, 2]), (None, [1, 2, 77]), (6, [], [5, 3, 4])],
        [(50, [1], [1, 2]), (10**15, [], [50, 3, 4])],
        [(9, [1, 1], [1, 3, 2, 4]), (7, [3, -3], []), (8, [], [9, 9, 3, 4]), (3, [9], [])],
        # 2**31 - 1 is a new name for 1. Only the second of its two clauses has a resolvent.
        [
            (5, [2**31 - 1, -1], []),
            (6, [1 - 2**31, 1], [-5]),
            (7, [2**31 - 1], [5, 1, 2]),
            (8, [], [7, 6, 3, 4]),
        ],
        [(5, [1], [-3, 1, -4, 2]), (6, [], [5, 3, 4])],
        [(None, range(100, 30_000)), (5, [1], [1, 2]), (6, [], [5, 3, 4])],
        [*[(None, [99])] * 30_000, (5, [1], [1, 2]), (6, [], [5, 3, 4])],
    ],
    ids=["plain", "sparse ids", "loose", "definition", "rat with hints", "long deletion", "many"],
)
def test_a_good_proof_passes_only_for_its_formula(flaw, form, steps):
    assert flaw(SQUARE, form(steps), checking) is None
    assert flaw([*SQUARE[:3], (1, 2)], form(steps), checking)


@pytest.mark.parametrize(
    "proof",
    [f"o proof LRAT\nc note\n{GOOD}", GOOD.replace("\n", " \r\n")],
    ids=["header and comment", "line ends"],
)
def test_a_header_comments_and_line_ends(flaw, proof):
    assert flaw(SQUARE, proof, checking) is None


@pytest.mark.parametrize(
    ("proof", "said"),
    [
        pytest.param("5 1 0 1 2 0\n", "does not lead to the empty clause", id="no end"),
        pytest.param("5 1 0 1 2 0\n6 0 5 3", "step 2 is cut short", id="torn"),
        pytest.param("5 1 0 1 2 0\n6 0 5 three 0", "step 2 holds 'three'", id="word"),
        pytest.param(
            f"5 1 0 1 2 0\n6 0 {'9' * 5000} 0", "step 2 holds a huge number", id="long hint"
        ),
        pytest.param(
            "5 1 0 1 2 0\n6 -9999999999 0 5 0", "step 2 holds a huge number", id="huge literal"
        ),
        pytest.param("5 1 0 1 2 0\n-6 0 5 3 4 0", "step 2 is not a step", id="negative id"),
        pytest.param(
            "5 1 0 1 2 0\n6 0 5 3 999999999999 0",
            "step 2 of the proof names clause 999999999999",
            id="unknown hint",
        ),
        pytest.param(
            "5 1 0 1 2 0\n5 d 3 0\n6 0 5 3 4 0",
            "step 3 of the proof names clause 3",
            id="deleted hint",
        ),
        pytest.param("5 0 5 0", "step 1 of the proof names clause 5", id="own hint"),
        pytest.param("4 1 0 1 2 0", "step 1 of the proof uses the id 4 again", id="id in use"),
        pytest.param("5 1 0 1 0", "step 1 of the proof, (1), does not follow", id="too few hints"),
        pytest.param(
            "5 1 0 -3 1 0", "step 1 of the proof, (1), does not follow", id="too few rat hints"
        ),
        pytest.param(
            "5 1 -1 0 0\n6 0 5 3 4 0",
            "step 2 of the proof, (empty clause), does not follow",
            id="tautology as a hint",
        ),
        pytest.param(
            b"a\x0a\x02\0\x02\x04\0a\x0c\0" + b"\xff" * 10**6,
            "step 2 holds a huge number",
            id="binary, long number",
        ),
        pytest.param(
            b"a\x0a\x02\0\x02\x04\0x\x0c\0\0", "step 2 is not a step", id="binary, unknown step"
        ),
    ],
)
def test_a_damaged_proof_is_refused_with_its_step(flaw, proof, said):
    assert said in flaw(SQUARE, proof)


class Propagation(NamedTuple):
    """How unit propagation ended: in a conflict, or with a literal to branch on."""

    hints: list[int] | None = None
    """The ids of the unit clauses and then of the conflict, if there was one."""
    branch: int | None = None


def propagate(clauses_by_id, lemma):
    """Assume the lemma false, and propagate units through clauses that have no model."""
    false = set(lemma)
    hints = []
    while True:
        open_literals = {
            clause_id: set(clause) - false
            for clause_id, clause in clauses_by_id.items()
            if false.isdisjoint(-literal for literal in clause)
        }
        clause_id, shortest = min(open_literals.items(), key=lambda pair: len(pair[1]))
        if len(shortest) > 1:
            return Propagation(branch=min(shortest))
        hints.append(clause_id)
        if not shortest:
            return Propagation(hints=hints)
        false.add(-shortest.pop())


def refutation(clauses):
    """Return the steps of a tree resolution: a lemma for each branch that fails, with its hints."""
    clauses_by_id = dict(enumerate(clauses, 1))
    steps = []

    def derive(lemma):
        earlier_ids = set(clauses_by_id)
        propagation = propagate(clauses_by_id, lemma)
        while propagation.branch:
            derive([*lemma, propagation.branch])
            propagation = propagate(clauses_by_id, lemma)
        lemma_id = len(clauses) + len(steps) + 1
        spent_ids = sorted(clauses_by_id.keys() - earlier_ids)
        steps.append((lemma_id, lemma, propagation.hints))
        steps.append((None, spent_ids))
        for spent_id in spent_ids:
            del clauses_by_id[spent_id]
        clauses_by_id[lemma_id] = lemma

    derive([])
    return steps


def truth_table(clause):
    """Return the assignments that satisfy a clause over the six variables, a bit for each."""
    return reduce(or_, map(TRUTH_TABLES.get, clause), 0)


def has_a_model(clauses):
    return reduce(and_, map(truth_table, clauses), -1) != 0


def unsatisfiable_clauses(rng):
    """Return random clauses of three literals, just enough of them to leave no model."""
    clauses = []
    while has_a_model(clauses):
        clauses.append([variable * rng.choice((-1, 1)) for variable in rng.sample(VARIABLES, 3)])
    return clauses


def weakened(rng, clauses):
    """Return a copy of the clauses, changed at random until it has a model."""
    clauses = [list(clause) for clause in clauses]
    tables = [truth_table(clause) for clause in clauses]  # kept, since a walk can be very long
    while not reduce(and_, tables):
        index = rng.randrange(len(clauses))
        clauses[index][rng.randrange(3) :] = rng.choices(LITERALS, k=rng.randint(1, 3))
        tables[index] = truth_table(clauses[index])
    return clauses


def mutated(rng, steps, clauses):
    """Return a copy of a proof's steps, with up to three random changes."""
    steps = [[*step[:1], *map(list, step[1:])] for step in steps]
    for _ in range(rng.randrange(4)):
        step = rng.choice(steps)
        literal = rng.choice((-1, 1)) * rng.randint(1, 6)
        hint = rng.choice((-1, 1, 1)) * rng.randint(1, len(clauses) + len(steps))
        match rng.randrange(6):
            case 0 if step[0]:
                step[2].insert(rng.randint(0, len(step[2])), hint)
            case 1 if step[0]:
                step[1].insert(0, literal)
            case 2:
                del rng.choice(step[1:])[rng.randrange(3) :]
            case 3:
                rng.shuffle(step[-1])
            case 4:
                steps.insert(rng.randrange(len(steps)), [None, [abs(hint)]])
            case _:
                steps.insert(rng.randrange(len(steps)), [1000 + rng.randrange(999), [literal], []])
    return steps


@pytest.mark.parametrize("seed", range(20))
def test_no_proof_passes_for_a_formula_with_a_model(flaw, monkeypatch, seed):
    """Clauses are weakened until there is just a model, so that most of the proof still holds."""
    rng = random.Random(seed)
    monkeypatch.setattr(lrat_steps, "_BLOCK", rng.choice((20, 2**17)))
    monkeypatch.setattr(lrat, "_LITERALS_AT_ONCE", rng.choice((30, 2**15)))
    monkeypatch.setattr(lrat, "_MOST_CELLS", rng.choice((1, 2**22)))
    clauses = unsatisfiable_clauses(rng)
    steps = refutation(clauses)
    assert flaw(clauses, text(steps)) is None
    assert flaw(clauses, binary(steps)) is None
    for _ in range(8):
        satisfiable = weakened(rng, clauses)
        for _ in range(6):
            form = rng.choice((text, binary))
            assert flaw(satisfiable, form(mutated(rng, steps, satisfiable)))


def test_the_definition_alone_accepts_what_the_batches_do(flaw, monkeypatch):
    clauses = list(itertools.product((1, -1), (2, -2), (3, -3)))
    proof = text(refutation(clauses))
    with monkeypatch.context() as patch:
        patch.setattr(lrat, "follows", lambda *_: False)
        assert flaw(clauses, proof) is None
    monkeypatch.setattr(lrat, "_plainly_follow", lambda _, __, h: np.zeros(h.lengths.size, bool))
    assert flaw(clauses, proof) is None


@pytest.mark.parametrize(
    ("name", "version", "said"),
    [
        ("cadical", "1.7.3", "version 1.7.3, is too old for LRAT"),
        ("cadical", "sc2021", "is too old for LRAT"),
        ("picosat", "965", "picosat cannot be asked for LRAT"),
        ("ssc", "", "ssc cannot be asked for LRAT"),
    ],
)
def test_a_solver_that_cannot_write_it(bench, monkeypatch, name, version, said):
    bench.program(name, f"echo {version}")
    monkeypatch.setenv("PATH", str(bench.path))
    manifest = bench.suite("unsat", settings=f"solver: {{name: {name}, proof: lrat}}")
    with pytest.raises(UserError, match=rf"^my\.suite\.yaml, line 2: .*{said}"):
        Suite(manifest, Overrides(bench.path)).cases()


@pytest.mark.parametrize("checker", [None, "lrat-check"])
@pytest.mark.parametrize("args", ["[]", "[--no-binary]", "[--factor=true, --elimint=1]"])
def test_the_proofs_of_a_current_cadical(bench, args, checker):
    cadical = find_program("cadical", bench.path)
    if not (cadical and "2" < version_of(cadical) < "9"):
        pytest.skip("needs cadical 2")
    if checker and not shutil.which(checker):
        pytest.skip(f"needs {checker}")
    bench.write("empty-clause.cnf", "p cnf 1 2\n1 0\n0\n")
    bench.write("odd.cnf", "p cnf 9 5\n1 -1 0\n9 9 0\n-9 2 2 0\n-2 0\n3 0\n")
    settings = f"""
        solver: {{name: cadical, proof: lrat, args: {args}}}
        generate: [{{family: pigeonhole, holes: 7}}, {{family: tseitin, vertices: 20}}]
        {f"checker: {checker}" if checker else ""}
    """
    bench.suite("unsat", settings=settings)
    records = bench.records()
    assert [record.faults for record in records] == [()] * 5
    assert {record.certificate for record in records} == {"proof"}
