"""The inputs that the fuzzer tries, in order."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

from .draws import every_formula
from .edge_cases import OPENING
from .formulas import Clauses, flipped, frozen, highest_variable, renamed, reordered
from .fuzz_input import FuzzInput
from .generators import GENERATORS, SEQUENCE_GENERATORS
from .mutations import MUTATIONS
from .schedule import Schedule, SizeLevel
from .variation import Variation


@dataclass(frozen=True)
class Draw:
    """An input to try, and where it came from."""

    fuzz_input: FuzzInput
    origin: str
    soft_timeout: float | None = None
    """How long an answer is worth waiting for, if not the whole timeout."""
    level: SizeLevel | None = None
    steady: bool = False
    """Whether the solver's time on it compares with that on others of its level."""


def exhaustive(max_size: int, variables: int, variation: Variation, seed: int) -> Iterator[Draw]:
    rng = Random(seed)
    for clauses in every_formula(max_size, variables):
        yield Draw(variation.applied(FuzzInput(clauses), rng), "exhaustive search")


class RandomDraws:
    """An endless series of draws. Each follows from the seed, the round and the size alone."""

    def __init__(
        self,
        seed: int,
        variables: int | None,
        variation: Variation,
        timeout: float,
        *,
        sequences: bool = False,
    ) -> None:
        self._seed, self._variables, self._variation = seed, variables, variation
        self._blank = FuzzInput.blank(sequence=sequences)
        generators = SEQUENCE_GENERATORS if sequences else GENERATORS
        self.schedule = Schedule(generators, variables, timeout)

    def __iter__(self) -> Iterator[Draw]:
        for trivial in filter(self._fits, OPENING):
            yield Draw(trivial.run_like(self._blank), "a trivial formula", soft_timeout=1)
        for number, level in self.schedule:
            if draw := self.draw(number, level):
                yield draw

    def draw(self, number: int, level: SizeLevel) -> Draw | None:
        """None if it came out with too many variables."""
        rng, generator = Random(f"{self._seed} {number} {level.name}"), level.generator
        clauses = frozen(generator.build(rng, level.size))
        steady = generator.steady
        if rng.random() < generator.mutated and self._fits(
            FuzzInput(more := _mutated(rng, clauses))
        ):
            clauses, steady = more, False
        fuzz_input = self._blank.with_lines(
            _disguised(rng, clauses) if rng.random() < generator.disguised else clauses
        )
        if rng.random() < 0.1 and self._fits(
            wider := replace(fuzz_input, unused=rng.randint(1, 3))
        ):
            fuzz_input = wider
        if not self._fits(fuzz_input):
            return None
        fuzz_input = self._variation.applied(fuzz_input, rng)
        return Draw(
            fuzz_input,
            f"{level.name}, round {number} of seed {self._seed}",
            self.schedule.soft_timeout(level),
            level,
            steady=steady and not fuzz_input.options,  # an option may rightly make it much slower
        )

    def _fits(self, fuzz_input: FuzzInput) -> bool:
        return self._variables is None or fuzz_input.variables <= self._variables


def _mutated(rng: Random, clauses: Clauses) -> Clauses:
    draft = list(map(list, clauses))
    for mutation in rng.sample(MUTATIONS, rng.choice((1, 1, 2, 2, 3, 4))):
        if top := highest_variable(draft):
            mutation(rng, draft, top)
    return frozen(draft)


def _disguised(rng: Random, clauses: Clauses) -> Clauses:
    """Signs always change, to hide the model. Numbers and order often keep their structure."""
    for disguise in (renamed, reordered):
        if rng.random() < 0.4:
            clauses = disguise(clauses, rng)
    return flipped(clauses, rng)
