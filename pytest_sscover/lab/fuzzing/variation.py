"""What the fuzzer varies beside the formula: the quirks, and the solver's options."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from random import Random
from typing import NamedTuple

from ..fuzz_input import FuzzInput

# Each input draws one of these shares, and then gets about that share of the options.
_SHARES_OF_THE_USERS_OPTIONS = (0, 0.05, 0.25, 0.5, 0.5, 0.9)
# A random value mostly switches a technique off, so few inputs get many.
_SHARES_OF_RANDOM_VALUES = (0, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5)
_SHARES_OF_EAGER_VALUES = (0, 0.5, 0.8, 0.9, 1, 1)
# Under listed options a hang is excused, so some inputs must get none.
_SHARE_WITH_DEFAULTS = 0.1


class ListedOption(NamedTuple):
    """The ways to set an option that a solver's help lists. A repeated one is picked more often."""

    values: Sequence[str]
    eager_values: Sequence[str] = ()
    """The ways that make a technique run sooner, more often or longer than it does by default."""


@dataclass(frozen=True)
class Variation:
    """The quirks and solver options from which each input gets a random few."""

    quirks: Sequence[str] = ()
    options: Sequence[Sequence[str]] = ()
    """Groups of alternative solver options. An input gets at most one of each group."""
    listed: Sequence[ListedOption] = ()
    """The options from the solver's help, which may rightly make it very slow or very large."""
    dropped: set[str] = field(default_factory=set)
    """The quirks and options that are no longer used, as the solver fails on or refuses them."""

    def applied(self, fuzz_input: FuzzInput, rng: Random) -> FuzzInput:
        """Return the input with a random choice of quirks and of solver options."""
        quirks = []
        if self.quirks:
            quirks = rng.sample(self.quirks, min(rng.choice((0, 1, 1, 2, 4)), len(self.quirks)))
        share_of_groups = rng.choice(_SHARES_OF_THE_USERS_OPTIONS)
        options = [rng.choice(group) for group in self.options if rng.random() < share_of_groups]
        options += self._listed_values(rng)
        # Filtering comes last, so that dropping a quirk or an option changes no other choice.
        return replace(
            fuzz_input,
            quirks=tuple(sorted(set(quirks) - self.dropped)),
            options=tuple(option for option in options if option not in self.dropped),
        )

    def _listed_values(self, rng: Random) -> Iterator[str]:
        """Yield values for some of the listed options: a few at random, and many eager ones."""
        if rng.random() < _SHARE_WITH_DEFAULTS:
            return
        random_share = rng.choice(_SHARES_OF_RANDOM_VALUES)
        eager_share = rng.choice(_SHARES_OF_EAGER_VALUES)
        for option in self.listed:
            if rng.random() < random_share:
                yield rng.choice(option.values)
            elif option.eager_values and rng.random() < eager_share:
                yield rng.choice(option.eager_values)
