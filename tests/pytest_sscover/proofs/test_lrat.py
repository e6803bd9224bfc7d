"""LRAT. Above all, no proof may pass for a formula that has a model."""

import itertools
import random
import shutil

import numpy as np
import pytest

from pytest_sscover.adapters.catalogue import version_of
from pytest_sscover.core.bundled import solver
from pytest_sscover.process.command_line import find_program
from pytest_sscover.proofs import checking, lrat, lrat_steps

SQUARE = [(1, 2), (1, -2), (-1, 2), (-1, -2)]
GOOD = "5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n"


def text(steps):
    """A step is (id, literals, hints), or (None, ids) for a deletion."""
    rows = ([9, "d", *s[1], 0] if s[0] is None else [s[0], *s[1], 0, *s[2], 0] for s in steps)
    return "".join(" ".join(map(str, row)) + "\n" for row in rows).encode()


def binary(steps):
    def number(value):
        code = 2 * abs(value) + (value < 0)
        groups = [code >> shift & 127 for shift in range(0, code.bit_length() or 1, 7)]
        return bytes([*(group | 128 for group in groups[:-1]), groups[-1]])

    rows = (
        (b"d", [*s[1], 0]) if s[0] is None else (b"a", [s[0], *s[1], 0, *s[2], 0]) for s in steps
    )
    return b"".join(kind + b"".join(map(number, row)) for kind, row in rows)


@pytest.fixture
def flaw(tmp_path):
    def check(clauses, proof, checker=lrat):
        (path := tmp_path / "proof").write_bytes(
            proof.encode() if isinstance(proof, str) else proof
        )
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


@pytest.mark.parametrize("proof", [f"o proof LRAT\nc note\n{GOOD}", GOOD.replace("\n", " \r\n")])
def test_a_header_comments_and_line_ends(flaw, proof):
    assert flaw(SQUARE, proof, checking) is None


@pytest.mark.parametrize(
    ("proof", "said"),
    [
        ("5 1 0 1 2 0\n", "does not lead to the empty clause"),
        ("5 1 0 1 2 0\n6 0 5 3", "step 2 is cut short"),
        ("5 1 0 1 2 0\n6 0 5 three 0", "step 2 holds 'three'"),
        (f"5 1 0 1 2 0\n6 0 {'9' * 5000} 0", "step 2 holds a huge number"),
        ("5 1 0 1 2 0\n6 -9999999999 0 5 0", "step 2 holds a huge number"),
        ("5 1 0 1 2 0\n-6 0 5 3 4 0", "step 2 is not a step"),
        ("5 1 0 1 2 0\n6 0 5 3 999999999999 0", "step 2 of the proof names clause 999999999999"),
        ("5 1 0 1 2 0\n5 d 3 0\n6 0 5 3 4 0", "step 3 of the proof names clause 3"),
        ("5 0 5 0", "step 1 of the proof names clause 5"),
        ("4 1 0 1 2 0", "step 1 of the proof uses the id 4 again"),
        ("5 1 0 1 0", "step 1 of the proof, (1), does not follow"),
        ("5 1 0 -3 1 0", "step 1 of the proof, (1), does not follow"),
        ("5 1 -1 0 0\n6 0 5 3 4 0", "step 2 of the proof, (empty clause), does not follow"),
        (b"a\x0a\x02\0\x02\x04\0a\x0c\0" + b"\xff" * 10**6, "step 2 holds a huge number"),
        (b"a\x0a\x02\0\x02\x04\0x\x0c\0\0", "step 2 is not a step"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "binary",
)
def test_a_damaged_proof_is_refused_with_its_step(flaw, proof, said):
    assert said in flaw(SQUARE, proof)


def refutation(clauses):
    """Tree resolution: a lemma for each branch that fails, with the units that show it."""
    known, steps = dict(enumerate(clauses, 1)), []

    def conflict(lemma):
        false, hints = set(lemma), []
        while open_ := [
            (n, set(c) - false) for n, c in known.items() if false.isdisjoint(-x for x in c)
        ]:
            number, left = min(open_, key=lambda pair: len(pair[1]))
            if len(left) != 1:
                return (None, min(left)) if left else ([*hints, number], None)
            false.add(-left.pop())
            hints.append(number)
        raise LookupError

    def derive(lemma):
        before = set(known)
        while (found := conflict(lemma))[1]:
            derive([*lemma, found[1]])
        steps.append((number := len(clauses) + len(steps) + 1, lemma, found[0]))
        steps.append((None, spent := sorted(known.keys() - before)))
        for old in spent:
            del known[old]
        known[number] = lemma

    derive([])
    return steps


def has_a_model(clauses):
    models = map(set, itertools.product(*((v, -v) for v in range(1, 7))))
    return any(all(not model.isdisjoint(clause) for clause in clauses) for model in models)


def mutated(rng, steps, clauses):
    steps = [[*step[:1], *map(list, step[1:])] for step in steps]
    for _ in range(rng.randrange(4)):
        step, literal = rng.choice(steps), rng.choice((-1, 1)) * rng.randint(1, 6)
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
    literals, clauses = [*range(-6, 0), *range(1, 7)], []
    while has_a_model(clauses):
        clauses.append([v * rng.choice((-1, 1)) for v in rng.sample(range(1, 7), 3)])
    steps = refutation(clauses)
    assert flaw(clauses, text(steps)) is flaw(clauses, binary(steps)) is None
    for _ in range(8):
        weak = list(map(list, clauses))
        while not has_a_model(weak):
            clause = rng.choice(weak)
            clause[rng.randrange(3) :] = rng.choices(literals, k=rng.randint(1, 3))
        for _ in range(6):
            assert flaw(weak, rng.choice((text, binary))(mutated(rng, steps, weak)))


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
def test_a_solver_that_cannot_write_it(project, monkeypatch, name, version, said):
    project.write(name, f"#!/bin/sh\necho {version}\n").chmod(0o755)
    monkeypatch.setenv("PATH", str(project.path))
    project.suite("unsat", settings=f"solver: {{name: {name}, proof: lrat}}")
    project.run().stdout.fnmatch_lines([f"my.suite.yaml, line 2: *{said}*"])


@pytest.mark.parametrize("checker", [None, "lrat-check"])
@pytest.mark.parametrize("args", ["[]", "[--no-binary]", "[--factor=true, --elimint=1]"])
def test_the_proofs_of_a_current_cadical(project, args, checker):
    if not (path := find_program("cadical", project.path)) or not "2" < version_of(path) < "9":
        pytest.skip("needs cadical 2")
    if checker and not shutil.which(checker):
        pytest.skip(f"needs {checker}")
    project.write("empty-clause.cnf", "p cnf 1 2\n1 0\n0\n")
    project.write("odd.cnf", "p cnf 9 5\n1 -1 0\n9 9 0\n-9 2 2 0\n-2 0\n3 0\n")
    settings = f"""
        solver: {{name: cadical, proof: lrat, args: {args}}}
        generate: [{{family: pigeonhole, holes: 7}}, {{family: tseitin, vertices: 20}}]
        {f"checker: {checker}" if checker else ""}
    """
    project.suite("unsat", settings=settings)
    project.run().assert_outcomes(passed=5)
    assert {record["certificate"] for record in project.records()} == {"proof"}
