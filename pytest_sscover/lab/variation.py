"""What the fuzzer varies beside the formula: the layout of its file, and the solver's options."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from random import Random

from .fuzz_input import FuzzInput


@dataclass(frozen=True)
class Variation:
    """The odd DIMACS layouts and solver options from which each fuzzed input gets a random few."""

    quirks: Sequence[str] = ()
    options: Sequence[Sequence[str]] = ()
    """Groups of alternative solver options. A fuzzed input gets at most one of each group."""
    extreme: bool = False
    """Whether the fuzzed options may rightly make the solver very slow, or use much memory."""
    dropped: set[str] = field(default_factory=set)
    """The DIMACS layouts and options that the fuzzer has given up, as the solver fails on them.

    An option that the solver refuses counts too.
    """

    def applied(self, fuzz_input: FuzzInput, rng: Random) -> FuzzInput:
        """Return the input with a random choice of odd DIMACS layouts and of solver options."""
        quirks = []
        if self.quirks:
            quirks = rng.sample(self.quirks, min(rng.choice((0, 1, 1, 2, 4)), len(self.quirks)))
        share_of_groups = rng.choice((0, 0.05, 0.25, 0.5, 0.5, 0.9))
        options = [rng.choice(group) for group in self.options if rng.random() < share_of_groups]
        # Filtering comes last, so that dropping a quirk or an option changes no other choice.
        return replace(
            fuzz_input,
            quirks=tuple(sorted(set(quirks) - self.dropped)),
            options=tuple(option for option in options if option not in self.dropped),
        )
