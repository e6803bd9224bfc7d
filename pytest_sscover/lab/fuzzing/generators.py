"""The tables of the fuzzer's generators, which say how large and how often each is drawn."""

from typing import NamedTuple

from . import formula_generators, sequence_generators
from .formula_generators import GeneratorFunction


class Generator(NamedTuple):
    """One kind of random input, with its sizes and how often it is drawn."""

    name: str
    build: GeneratorFunction
    sizes: tuple[int, ...]
    """The sizes, roughly in variables, at which it is drawn.

    Each should cost a solver about twice as much as the last.
    """
    rarity: int
    """The usual number of rounds between its draws, at a size that costs the solver little."""
    mutated_share: float = 0.5
    """The share of its formulas that are mutated."""
    disguised_share: float = 1
    """The share of its formulas whose signs are flipped, and which may be renamed or reordered.

    The rest keep their signs, as a Horn formula must.
    """
    deep: bool = False
    """Whether a solver's time goes on conflicts for its formulas.

    If so, long runs are worth their cost, and the schedule allows them more time.
    """
    steady: bool = False
    """Whether its formulas of one size all take a similar time, even for a weak solver.

    That need not hold once they are mutated.
    """


def _ladder(first: int, last: int, factor: float) -> tuple[int, ...]:
    """Return sizes that start at `first`, grow by `factor`, and do not pass `last`."""
    sizes = []
    size = first
    while size <= last:
        sizes.append(size)
        size = round(size * factor)
    return tuple(sizes)


GENERATORS = (
    Generator(
        "small",
        formula_generators.classic,
        (4, 6, 8, 10, 12),
        rarity=1,
        mutated_share=0.1,
        disguised_share=0.5,
    ),
    Generator("loose", formula_generators.loose, _ladder(6, 120, 1.8), rarity=4),
    Generator(
        "3-SAT",
        formula_generators.few_models(3),
        _ladder(10, 330, 1.2),
        rarity=8,
        mutated_share=0.3,
        deep=True,
        steady=True,
    ),
    Generator(
        "4-SAT",
        formula_generators.few_models(4),
        _ladder(12, 110, 1.2),
        rarity=16,
        mutated_share=0.3,
        deep=True,
        steady=True,
    ),
    Generator(
        "5-SAT",
        formula_generators.few_models(5),
        _ladder(12, 60, 1.2),
        rarity=64,
        mutated_share=0.3,
        steady=True,
    ),
    Generator(
        "random 3-SAT",
        formula_generators.threshold,
        _ladder(14, 280, 1.25),
        rarity=32,
        mutated_share=0.3,
        steady=True,
    ),
    Generator("implications", formula_generators.implications, _ladder(10, 700, 1.4), rarity=16),
    Generator(
        "bounds", formula_generators.bounds, _ladder(20, 900, 1.5), rarity=8, mutated_share=0.3
    ),
    Generator("layered", formula_generators.layered, _ladder(15, 700, 1.5), rarity=32),
    Generator("circuit", formula_generators.circuit, _ladder(10, 700, 1.4), rarity=16),
    Generator("miter", formula_generators.miter, _ladder(20, 500, 1.5), rarity=32),
    Generator("factoring", formula_generators.factoring, _ladder(36, 900, 1.5), rarity=64),
    Generator(
        "xor-chains", formula_generators.xor_chains, _ladder(10, 240, 1.3), rarity=16, deep=True
    ),
    Generator("choices", formula_generators.choices, _ladder(12, 400, 1.4), rarity=32),
    Generator(
        "exact cover",
        formula_generators.exact_cover,
        _ladder(14, 300, 1.4),
        rarity=16,
        mutated_share=0.3,
    ),
    Generator(
        "crafted",
        formula_generators.crafted,
        _ladder(16, 400, 1.5),
        rarity=32,
        disguised_share=0.5,
        deep=True,
    ),
    Generator(
        "wide", formula_generators.wide, _ladder(12, 700, 1.75), rarity=16, mutated_share=0.2
    ),
    Generator(
        "sparse",
        formula_generators.sparse,
        (80, 300, 1100, 4200, 33_000, 66_000, 132_000),
        rarity=16,
        mutated_share=0,
    ),
)
"""The generators of formulas, which are used unless --incremental is given."""


def _of_sequences(
    name: str,
    generate: GeneratorFunction,
    sizes: tuple[int, ...],
    rarity: int,
    *,
    deep: bool = False,
) -> Generator:
    """Return a generator of sequences whose signs are flipped at random.

    The mutations and reordering that plain formulas get are switched off, since they would move
    clauses past calls.
    """
    build = sequence_generators.disguised(generate)
    return Generator(name, build, sizes, rarity, mutated_share=0, disguised_share=0, deep=deep)


SEQUENCE_GENERATORS = (
    _of_sequences(
        "random calls",
        sequence_generators.at_random,
        (4, 6, 8, 10, *range(12, 41, 4), 60),
        rarity=1,
    ),
    _of_sequences("activation", sequence_generators.activation, _ladder(8, 300, 1.8), rarity=32),
    _of_sequences("blocking", sequence_generators.blocking, _ladder(12, 200, 1.8), rarity=16),
    _of_sequences("cores", sequence_generators.cores, _ladder(12, 700, 1.8), rarity=32),
    _of_sequences("pieces", sequence_generators.in_pieces, _ladder(12, 400, 1.5), rarity=16),
    _of_sequences("cubes", sequence_generators.cubes, _ladder(12, 330, 1.4), rarity=32),
    _of_sequences(
        "returning", sequence_generators.returning, (40, 64, 90, 128, 200), rarity=4, deep=True
    ),
    _of_sequences(
        "many calls", sequence_generators.many_calls, _ladder(40, 5200, 2.8), rarity=16, deep=True
    ),
    _of_sequences(
        "high numbers", sequence_generators.with_high_numbers, (300, 4200, 66_000), rarity=32
    ),
)
"""The generators of sequences, for `sscover fuzz --incremental`."""
