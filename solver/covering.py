"""The paper's general problem: a special covering of any set (section 2)."""

from collections.abc import Hashable, Iterable, Sequence, Set
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from .engines import solve
from .meter import Operations
from .result import Reason

Element = TypeVar("Element", bound=Hashable)


class DecompositionError(ValueError):
    """The pairs are not a special decomposition of the set (Definition 2.1)."""


@dataclass(frozen=True, slots=True)
class Covering(Generic[Element]):
    """The answer of `find_covering`. As a bool, it is `found`.

    A "no" can be trusted only when `proved` is true.
    """

    found: bool
    proved: bool
    choices: tuple[int, ...] | None
    """The index, 0 or 1, of each pair's chosen component, or None on "no"."""
    subsets: tuple[frozenset[Element], ...] | None
    """The chosen component of each pair (Definition 2.2), or None on "no"."""
    reason: Reason | None
    """Where the search stopped on "no". `vertex` numbers a pair and `clause` an element, from 1."""
    operations: Operations

    def __bool__(self) -> bool:
        return self.found


def find_covering(
    elements: Iterable[Element],
    pairs: Iterable[Sequence[Iterable[Element]]],
    engine: str = "ssc",
    **options: Any,
) -> Covering[Element]:
    """Search for one component of each pair such that together they cover `elements`.

    The algorithm's answer depends on the order of the elements, so a set is sorted first.
    `engine` and `options` are those of `solve`, and the count is that of the equivalent formula.

    Raises:
        DecompositionError: The pairs break Definition 2.1.
    """
    clauses: dict[Element, list[int]] = {element: [] for element in _in_order(elements)}
    components = [tuple(map(frozenset, pair)) for pair in pairs]
    for number, pair in enumerate(components, 1):
        _check_pair(number, pair, clauses.keys())
        for literal, component in zip((-number, number), pair, strict=True):
            for element in component:
                clauses[element].append(literal)
    if missing := [element for element, clause in clauses.items() if not clause]:
        raise DecompositionError(f"no pair holds the element {missing[0]!r} (Definition 2.1.3)")

    result = solve(clauses.values(), engine, **options)
    choices = subsets = None
    if result.model is not None:
        choices = tuple(int(literal > 0) for literal in result.model)
        subsets = tuple(pair[choice] for pair, choice in zip(components, choices, strict=True))
    return Covering(
        result.satisfiable, result.proved, choices, subsets, result.reason, result.operations
    )


def _in_order(elements: Iterable[Any]) -> Iterable[Any]:
    if not isinstance(elements, set | frozenset):
        return elements
    try:
        return sorted(elements)
    except TypeError:
        return sorted(elements, key=repr)


def _check_pair(number: int, pair: Sequence[frozenset[Element]], elements: Set[Element]) -> None:
    try:
        first, second = pair
    except ValueError:
        raise DecompositionError(f"pair {number} has {len(pair)} components, not 2") from None
    if shared := first & second:
        raise DecompositionError(
            f"both components of pair {number} hold {min(shared, key=repr)!r} (Definition 2.1.1)"
        )
    if not first and not second:
        raise DecompositionError(f"both components of pair {number} are empty (Definition 2.1.2)")
    if strangers := [element for element in first | second if element not in elements]:
        raise DecompositionError(
            f"pair {number} holds {min(strangers, key=repr)!r}, which is not in the set "
            "(Definition 2.1.3)"
        )
