"""The layered family. Its docstring is what `sscover families` shows."""

from .base import Clauses, Dice, Generated, at_least, scaled

_WIDEST = 12


def layered(layers: int, width: int = 20, ratio: float = 3.7, seed: int = 0) -> Generated:
    """Layers of `width` variables. A clause takes from its own layer, and less from each before."""
    at_least(1, layers=layers, width=width)
    count, dice = scaled(ratio, width), Dice(seed)

    def literal(layer: int) -> int:
        while layer and dice.below(2):
            layer -= 1
        return dice.signed(layer * width + 1 + dice.below(width))

    def clauses() -> Clauses:
        for layer in range(layers):
            for _ in range(count):
                length = 2 if dice.below(20) == 0 else 3
                while length < _WIDEST and dice.below(4) == 0:
                    length += 1
                yield [literal(layer) for _ in range(length)]

    return Generated(layers * width, layers * count * _WIDEST, clauses())
