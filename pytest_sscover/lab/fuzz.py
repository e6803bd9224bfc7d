"""Looking for formulas on which a solver fails."""

import random
import time
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..core.record import Fault
from .draws import drawn, every_formula
from .formulas import Clauses, disguises, frozen
from .probe import Probe
from .shrink import Shrinker

_LEAST_SECONDS_TO_SHRINK = 2


class Find(NamedTuple):
    fault: Fault
    clauses: Clauses
    origin: str
    cause: str | None
    """Of a crash."""


Kin = dict[str, Clauses]
"""Formulas that must all get one verdict, each under a note of where it came from."""


def random_kin(seed: int, max_variables: int) -> Iterator[Kin]:
    rng = random.Random(seed)
    while True:
        family, clauses = drawn(rng, max_variables)
        yield {family: clauses} | {
            f"{family}, {how}": other for how, other in disguises(clauses, rng).items()
        }


def exhaustive_kin(max_size: int, max_variables: int) -> Iterator[Kin]:
    return ({"exhaustive search": clauses} for clauses in every_formula(max_size, max_variables))


class Fuzzer:
    def __init__(self, probe: Probe, seconds: float) -> None:
        self._probe = probe
        self._deadline = time.monotonic() + seconds
        self._found: set[tuple[Fault, Clauses]] = set()
        self.tried = self.failed = self.unverified = self.changed_verdicts = 0
        self.exhausted = False

    def run(self, stream: Iterable[Kin]) -> Iterator[Find | None]:
        """Yield each new find, shrunk; and None between formulas, so that progress can be shown."""
        for kin in stream:
            verdicts: set[str | None] = set()
            for origin, clauses in kin.items():
                if time.monotonic() > self._deadline:
                    return
                record = self._probe.run(clauses)
                faults = self._probe.faults_in(record, clauses)
                verdicts.add(record.verdict)
                self.tried += 1
                self.failed += bool(faults)
                self.unverified += record.verdict == "unsat" and not (record.reference or faults)
                yield self._shrunk(faults[0], clauses, origin) if faults else None
            self.changed_verdicts += {"sat", "unsat"} <= verdicts
        self.exhausted = True

    def _shrunk(self, fault: Fault, clauses: Clauses, origin: str) -> Find | None:
        seconds = max(self._deadline - time.monotonic(), _LEAST_SECONDS_TO_SHRINK)
        small = Shrinker(clauses, lambda c: fault in self._probe.faults(c), seconds=seconds).run()
        in_any_order = fault, frozen(sorted(map(sorted, small)))
        if in_any_order in self._found:
            return None
        self._found.add(in_any_order)
        cause = self._probe.run(small).details.get("crash") if fault == "crash" else None
        return Find(fault, small, origin, cause)
