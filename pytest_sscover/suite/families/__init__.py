"""The built-in families.

A family is a function that checks its parameters at once, and builds its clauses only when they are
read. Known-failure files hold digests of the formulas, so a family's output must never change.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from .base import Generated
from .circuits import factoring, miter
from .hidden import few_models, xor_chains
from .patterns import PATTERN_FAMILY, clause_pattern
from .randomised import dual_horn, horn, layered, planted_ksat, random_ksat
from .structured import colouring, extensions, ladder, pigeonhole, queens, restarts, tseitin


class Family(NamedTuple):
    """A built-in family."""

    build: Callable[..., Generated]
    """The function that builds the family's formula. `sscover families` shows its docstring."""
    sizes: tuple[str, ...]
    """The parameters that set a formula's size, over which growth is fitted."""


FAMILIES: Mapping[str, Family] = {
    "random-ksat": Family(random_ksat, ("variables", "clauses")),
    "planted-ksat": Family(planted_ksat, ("variables", "clauses")),
    "horn": Family(horn, ("variables", "clauses")),
    "dual-horn": Family(dual_horn, ("variables", "clauses")),
    "pigeonhole": Family(pigeonhole, ("holes", "pigeons")),
    "tseitin": Family(tseitin, ("vertices",)),
    "colouring": Family(colouring, ("vertices",)),
    "queens": Family(queens, ("size",)),
    "restarts": Family(restarts, ("copies",)),
    "ladder": Family(ladder, ("rungs",)),
    "extensions": Family(extensions, ("rounds",)),
    "few-models": Family(few_models, ("variables",)),
    "xor-chains": Family(xor_chains, ("variables",)),
    "layered": Family(layered, ("layers", "width")),
    "miter": Family(miter, ("inputs", "gates")),
    "factoring": Family(factoring, ("bits",)),
    PATTERN_FAMILY: Family(clause_pattern, ("k",)),
}
