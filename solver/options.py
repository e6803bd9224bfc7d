"""The places where the paper can be read in more than one way."""

from dataclasses import dataclass
from typing import Literal

Order = Literal["ascending", "descending"]


@dataclass(frozen=True, slots=True)
class Options:
    """One reading of the paper. `solve` documents each option."""

    order: Order = "ascending"
    alpha: int = 0
    revive: bool = False
    early_exit: bool = False
    rescan: bool = False
    per_parent: bool = False

    def __post_init__(self) -> None:
        if self.order not in ("ascending", "descending"):
            raise ValueError(f"order must be 'ascending' or 'descending', not {self.order!r}")
        if self.alpha not in (0, 1):
            raise ValueError(f"alpha must be 0 or 1, not {self.alpha!r}")
        for name in ("revive", "early_exit", "rescan", "per_parent"):
            if getattr(self, name) not in (False, True):
                raise ValueError(f"{name} must be True or False, not {getattr(self, name)!r}")
