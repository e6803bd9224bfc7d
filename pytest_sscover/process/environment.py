"""The environment in which a solver's processes start, as far as it differs from the harness's."""

from collections.abc import Mapping
from typing import NamedTuple


class Environment(NamedTuple):
    """What a solver's build and runs have in place of what they would inherit."""

    variables: tuple[tuple[str, str | None], ...] = ()
    """The name and value of each variable that differs. None stands for one that is removed."""

    def applied_to(self, inherited: Mapping[str, str]) -> dict[str, str]:
        """Return all the variables of a process that would otherwise have the `inherited` ones."""
        merged = {**inherited, **dict(self.variables)}
        return {name: value for name, value in merged.items() if value is not None}

    def value_of(self, name: str) -> str | None:
        """Return the value that this environment gives a variable, or None if it gives none."""
        return dict(self.variables).get(name)


INHERITED = Environment()
"""The environment that differs in nothing from the harness's."""
