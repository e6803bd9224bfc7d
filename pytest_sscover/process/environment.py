"""The environment in which a solver's processes start, as far as it differs from the harness's."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple, TypeVar

from .fence import Fence

T = TypeVar("T")
Variables = tuple[tuple[str, str], ...]
"""The names and values of some environment variables."""


class Environment(NamedTuple):
    """What a solver's build and runs have in place of what they would inherit."""

    variables: tuple[tuple[str, str | None], ...] = ()
    """The name and value of each variable that differs. None stands for one that is removed."""
    folder: Path | None = None
    """The working folder of a process that is given none, if it is not the harness's."""
    fence: Fence | None = None

    def applied_to(self, inherited: Mapping[str, str]) -> dict[str, str]:
        """Return all the variables of a process that would otherwise have the `inherited` ones."""
        merged = {**inherited, **dict(self.variables)}
        return {name: value for name, value in merged.items() if value is not None}

    def with_variables(self, variables: Mapping[str, str]) -> "Environment":
        """Return this environment with more variables, which replace any of the same names."""
        merged = {**dict(self.variables), **variables}
        return self._replace(variables=tuple(sorted(merged.items())))

    def value_of(self, name: str) -> str | None:
        """Return the value that this environment gives a variable, or None if it gives none."""
        return dict(self.variables).get(name)

    def call_inside(self, action: Callable[[], T]) -> T:
        """Call `action` behind any fence, so that the processes which it starts are fenced."""
        return self.fence.call_inside(action) if self.fence else action()


INHERITED = Environment()
"""The environment that differs in nothing from the harness's."""
