"""What may change from run to run beside the formula: its spelling, and a command's options."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from random import Random

from .fuzz_input import FuzzInput


@dataclass(frozen=True)
class Variation:
    """The quirks and options that a run may get."""

    quirks: Sequence[str] = ()
    options: Sequence[Sequence[str]] = ()
    """Groups, of each of which a run gets one or none."""
    extreme: bool = False
    """Whether the options may rightly make the solver very slow, or very large."""
    dropped: set[str] = field(default_factory=set)
    """The quirks that the solver cannot read, and the options that it refuses."""

    def applied(self, fuzz_input: FuzzInput, rng: Random) -> FuzzInput:
        quirks = rng.sample(self.quirks, rng.choice((0, 1, 1, 2, 4))) if self.quirks else []
        share = rng.choice((0, 0.05, 0.25, 0.5, 0.5, 0.9))
        options = [rng.choice(group) for group in self.options if rng.random() < share]
        return replace(
            fuzz_input,
            quirks=tuple(sorted(set(quirks) - self.dropped)),
            options=tuple(option for option in options if option not in self.dropped),
        )
