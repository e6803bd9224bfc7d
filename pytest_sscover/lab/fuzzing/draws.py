"""The inputs that the fuzzer tries, in order: random draws, or every small formula."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

from ..edge_cases import OPENING
from ..formulas import Clauses, flipped, frozen, highest_variable, renamed, reordered
from ..fuzz_input import FuzzInput
from .generators import GENERATORS, SEQUENCE_GENERATORS
from .mutations import MUTATIONS
from .schedule import Schedule, SizeLevel
from .small_formulas import every_formula
from .variation import Variation

_SHARE_WITH_UNUSED_VARIABLES = 0.1


@dataclass(frozen=True)
class Draw:
    """An input to try, and where it came from."""

    fuzz_input: FuzzInput
    origin: str
    """Where the input came from, in words, for a comment in the file if it is saved."""
    soft_timeout: float | None = None
    """The seconds to wait for an answer. None stands for the user's full timeout."""
    level: SizeLevel | None = None
    """The generator and size that gave the input, or None if it is not random."""
    steady: bool = False
    """Whether the solver should take about as long on this input as on others of its size."""


def exhaustive(max_size: int, variables: int, variation: Variation, seed: int) -> Iterator[Draw]:
    """Yield every formula of up to `max_size` literals and `variables` variables.

    `seed` decides only the quirks and the solver options that each formula gets.
    """
    rng = Random(seed)
    for clauses in every_formula(max_size, variables):
        fuzz_input = variation.applied(FuzzInput(clauses), rng)
        yield Draw(fuzz_input, "exhaustive search")


class RandomDraws:
    """An endless series of draws: a few trivial formulas, and then random ones.

    The random inputs come in numbered rounds. An input's clauses depend only on the seed, the round
    and the level, and not on earlier inputs. No input has more than `variables` variables, if that
    limit is given.
    """

    def __init__(
        self,
        seed: int,
        variables: int | None,
        variation: Variation,
        timeout: float,
        *,
        sequences: bool = False,
    ) -> None:
        self._seed = seed
        self._max_variables = variables
        self._variation = variation
        self._blank = FuzzInput.blank(sequence=sequences)
        generators = SEQUENCE_GENERATORS if sequences else GENERATORS
        self.schedule = Schedule(generators, variables, timeout)

    def __iter__(self) -> Iterator[Draw]:
        for trivial in OPENING:
            if self._fits(trivial):
                yield Draw(trivial.run_like(self._blank), "a trivial formula", soft_timeout=1)
        for round_number, level in self.schedule:
            draw = self.draw(round_number, level)
            if draw:
                yield draw

    def draw(self, round_number: int, level: SizeLevel) -> Draw | None:
        """Return a level's random input for one round, or None if it has too many variables."""
        rng = Random(f"{self._seed} {round_number} {level.name}")
        generator = level.generator
        clauses = frozen(generator.build(rng, level.size))
        steady = generator.steady
        if rng.random() < generator.mutated_share:
            mutated = _mutated(rng, clauses)
            if self._fits(FuzzInput(mutated)):
                clauses = mutated
                steady = False
        if rng.random() < generator.disguised_share:
            clauses = _disguised(rng, clauses)
        fuzz_input = self._blank.with_lines(clauses)
        if rng.random() < _SHARE_WITH_UNUSED_VARIABLES:
            with_unused = replace(fuzz_input, unused=rng.randint(1, 3))
            if self._fits(with_unused):
                fuzz_input = with_unused
        if not self._fits(fuzz_input):
            return None
        fuzz_input = self._variation.applied(fuzz_input, rng)
        return Draw(
            fuzz_input,
            origin=f"{level.name}, round {round_number} of seed {self._seed}",
            soft_timeout=self.schedule.soft_timeout(level),
            level=level,
            steady=steady and not fuzz_input.options,  # an option may rightly slow the solver down
        )

    def _fits(self, fuzz_input: FuzzInput) -> bool:
        return self._max_variables is None or fuzz_input.variables <= self._max_variables


def _mutated(rng: Random, clauses: Clauses) -> Clauses:
    """Return the formula after one to four random mutations."""
    mutable = [list(clause) for clause in clauses]
    mutation_count = rng.choice((1, 1, 2, 2, 3, 4))
    for mutation in rng.sample(MUTATIONS, mutation_count):
        highest = highest_variable(mutable)
        if highest:
            mutation(rng, mutable, highest)
    return frozen(mutable)


def _disguised(rng: Random, clauses: Clauses) -> Clauses:
    """Return the formula with signs flipped to hide its model, and perhaps renamed or reordered.

    The numbering and the order are often kept, since they carry the formula's structure.
    """
    for disguise in (renamed, reordered):
        if rng.random() < 0.4:
            clauses = disguise(clauses, rng)
    return flipped(clauses, rng)
