"""The layered family, whose clauses mostly join variables that are close to each other.

`sscover families` shows the docstring of `layered` to the user.
"""

from .base import Clauses, Dice, Generated, require_at_least, scaled_count

_LONGEST_CLAUSE = 12


def layered(layers: int, width: int = 20, ratio: float = 3.7, seed: int = 0) -> Generated:
    """Layers of `width` variables. A clause takes from its own layer, and less from each before."""
    require_at_least(1, layers=layers, width=width)
    clauses_per_layer = scaled_count(ratio, width)
    dice = Dice(seed)

    def literal(layer: int) -> int:
        while layer and dice.below(2):
            layer -= 1
        return dice.signed(layer * width + 1 + dice.below(width))

    def clauses() -> Clauses:
        for layer in range(layers):
            for _ in range(clauses_per_layer):
                length = 2 if dice.one_in(20) else 3
                while length < _LONGEST_CLAUSE and dice.one_in(4):
                    length += 1
                yield [literal(layer) for _ in range(length)]

    return Generated(
        variables=layers * width,
        literals=layers * clauses_per_layer * _LONGEST_CLAUSE,
        clauses=clauses(),
    )
