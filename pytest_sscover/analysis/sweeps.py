"""The growth of each sweep, fitted and held against its limit."""

import hashlib
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..core.classify import classify_growth
from ..core.grouping import grouped, suite_titles
from ..core.record import Counted, Record
from .growth import DeclinedError, Fit, fit


class Sweep(NamedTuple):
    """One solver's growth over formulas that differ only in size and seed."""

    suite: str
    name: str
    solver: str
    counted: Counted
    limit: float
    """0 if it has none."""
    cases: Sequence[Record]
    fit: Fit | None = None
    growth: Record | None = None
    """If its limit was judged: a record with the outcome, which is assessed like that of a case."""
    doubt: str | None = None
    """If its limit could not be judged: why not."""

    @property
    def broken(self) -> bool:
        """Whether it grows faster than its limit, be that known or new."""
        return bool(self.growth and self.growth.faults)

    @property
    def red(self) -> bool:
        return bool(self.growth and self.growth.red)

    @property
    def rising_to(self) -> float | None:
        return self.fit.rising_to if self.fit else None

    @property
    def notable(self) -> bool:
        """Whether it is shown without -v."""
        return bool(self.limit or (self.fit and (self.rising_to or self.counted != "reported")))


def growth_name(case: Record) -> str:
    """The instance that stands for the growth of the case's sweep, in items and known failures."""
    return f"growth-of-{case.sweep}-within-{case.max_exponent:g}"


def sweeps(records: Sequence[Record]) -> list[Sweep]:
    """The sweeps among the records that have a limit or a count."""
    title, found = suite_titles(records), []
    for cases in grouped((record for record in records if record.sweep), _sweep_key).values():
        first = cases[0]
        if first.max_exponent or any(record.operations for record in cases):
            name, limit = first.sweep or "", first.max_exponent or 0
            found.append(Sweep(title(first), name, first.label, first.counted, limit, cases))
    found.sort(
        key=lambda sweep: (sweep.suite, sweep.name, sweep.solver, sweep.counted, sweep.limit)
    )
    return list(map(_fitted, found))


def _sweep_key(case: Record) -> Hashable:
    return case.suite, case.manifest, case.sweep, case.label, case.counted, case.max_exponent


def _fitted(sweep: Sweep) -> Sweep:
    """A limit is judged only on the whole sweep, since a part of it may have another slope."""
    # The latest record has the manifest and the known failure as they now are.
    latest = max(sweep.cases, key=lambda record: record.date)
    present, wanted = len(sweep.cases), latest.sweep_cases or 0
    doubt = f"not judged: only {present} of its {wanted} cases ran" if present < wanted else None
    try:
        line = fit(sweep.cases)
    except DeclinedError as declined:
        return sweep._replace(doubt=doubt or f"not fitted: {declined}") if sweep.limit else sweep
    sweep = sweep._replace(fit=line, doubt=doubt)
    if doubt or not sweep.limit:
        return sweep

    growth = _growth_record(sweep.cases, latest)
    if faults := classify_growth(line.exponent, line.interval, sweep.limit):
        broken = replace(growth.with_faults(faults), exponent=round(line.exponent, 2))
        return sweep._replace(growth=broken)
    if uncounted := sum(record.operations is None for record in sweep.cases):
        return sweep._replace(doubt=f"not judged: {uncounted} of {present} cases have no count")
    return sweep._replace(growth=growth)


def _growth_record(cases: Sequence[Record], latest: Record) -> Record:
    digests = " ".join(sorted(str(record.digest) for record in cases if not record.run))
    return Record(
        suite=latest.suite,
        manifest=latest.manifest,
        instance=growth_name(latest),
        digest=hashlib.sha256(digests.encode()).hexdigest()[:16],
        solver=latest.solver,
        options=latest.options,
        known_failure=latest.known_growth,
        faults=(),
    )
