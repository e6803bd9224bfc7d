"""Splitting generated formulas into sweeps, so that those of a sweep differ only in size and seed.

An entry's `grows` names the parameters that set the size. Without it, a built-in family knows its
own. For a user's family, the size is the number that the entry gives several values. An entry with
no such number has the size of the family's other entries, or else the number in which they differ.
Every other parameter but the seed splits the formulas.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..core.grouping import grouped
from ..utils.parsing import Parameter
from .families import FAMILIES
from .instances import name_with_parameters

_Parameters = Mapping[str, Parameter]


class ExpandedEntry(NamedTuple):
    """One entry of a manifest's `generate`, expanded into its formulas."""

    family: str
    formulas: Mapping[str, _Parameters]
    """The parameters of each formula, by the formula's name."""
    grows: Sequence[str]
    max_exponent: float | None


class Membership(NamedTuple):
    """The sweep that a formula belongs to."""

    sweep: str | None
    possible_sizes: tuple[str, ...] = ()
    """The parameters of which any could be the size, if the manifest leaves that unclear."""


class _Size(NamedTuple):
    """The parameters that set the size of an entry's formulas."""

    names: frozenset[str]
    is_stated: bool
    """Whether `grows` or a built-in family says so, and it is not inferred from the values."""

    @property
    def candidates(self) -> tuple[str, ...]:
        """The parameters of which any could be the size, or none if the size is clear."""
        is_clear = self.is_stated or len(self.names) < 2
        return () if is_clear else tuple(sorted(self.names))


def split_into_sweeps(entries: Sequence[ExpandedEntry]) -> dict[str, Membership]:
    """Return the sweep of each generated formula, by the formula's name."""
    memberships: dict[str, Membership] = {}
    # Formulas with different limits are never fitted together, so they need no different names.
    for alike in grouped(entries, lambda entry: (entry.family, entry.max_exponent)).values():
        memberships |= _split(alike)
    return memberships


def unsplit_name(family: str | None) -> str | None:
    """Return the name that a user's family has as one sweep, or None for any other family."""
    return name_with_parameters(family, {}) if family and family not in FAMILIES else None


def _split(entries: Sequence[ExpandedEntry]) -> dict[str, Membership]:
    """Return the sweep of each formula of one family. A sweep is named by its fixed parameters."""
    memberships = dict(_named_by_fixed_parameters(entries))
    plain_name = unsplit_name(entries[0].family)
    if not plain_name:
        return memberships
    is_split = len({membership.sweep for membership in memberships.values()}) > 1

    def renamed(membership: Membership) -> Membership:
        if not is_split:
            return membership._replace(sweep=plain_name)
        # A known failure under the plain name is of the whole family, so no part may have it.
        if membership.sweep == plain_name:
            return membership._replace(sweep=f"{plain_name}-default")
        return membership

    return {name: renamed(membership) for name, membership in memberships.items()}


def _named_by_fixed_parameters(
    entries: Sequence[ExpandedEntry],
) -> Iterator[tuple[str, Membership]]:
    for entry, size in zip(entries, _sizes(entries), strict=True):
        varying = size.names | {"seed"}
        for name, parameters in entry.formulas.items():
            fixed = {key: value for key, value in parameters.items() if key not in varying}
            yield name, Membership(name_with_parameters(entry.family, fixed), size.candidates)


def _sizes(entries: Sequence[ExpandedEntry]) -> list[_Size]:
    """Return the size of each of one family's entries."""
    own_sizes = [_own_size(entry) for entry in entries]
    shown = [size for size in own_sizes if size.names]
    if shown:
        names = frozenset(name for size in shown for name in size.names)
        shared = _Size(names, is_stated=all(size.is_stated for size in shown))
    else:
        formulas = [parameters for entry in entries for parameters in entry.formulas.values()]
        shared = _Size(_varying_numbers(formulas), is_stated=False)
    return [size if size.names else shared for size in own_sizes]


def _own_size(entry: ExpandedEntry) -> _Size:
    """Return the size as far as the entry alone shows it, which may be no parameter at all."""
    if entry.grows:
        return _Size(frozenset(entry.grows), is_stated=True)
    if entry.family in FAMILIES:
        return _Size(frozenset(FAMILIES[entry.family].sizes), is_stated=True)
    return _Size(_varying_numbers(entry.formulas.values()), is_stated=False)


def _varying_numbers(formulas: Iterable[_Parameters]) -> frozenset[str]:
    """Return the parameters, other than the seed, that have several values, all of them numbers."""
    given = (pair for parameters in formulas for pair in parameters.items())
    varying = set()
    for name, pairs in grouped(given, lambda pair: pair[0]).items():
        values = [value for _, value in pairs]
        are_numbers = all(type(value) in (int, float) for value in values)  # True is no number
        if are_numbers and len(set(values)) > 1:
            varying.add(name)
    return frozenset(varying - {"seed"})
