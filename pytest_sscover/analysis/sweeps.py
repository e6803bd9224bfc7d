"""The growth of each sweep, fitted and held against its limit."""

import hashlib
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..core.classify import classify_growth
from ..core.grouping import grouped, suite_titles
from ..core.record import Counted, Record
from ..core.text import percent
from .growth import DeclinedError, Fit, fit
from .known_failures import carried_over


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
    """A record with the outcome of its limit, which is assessed like that of a case."""
    doubt: str | None = None
    """Why its limit could not be judged. That is red if it has a `growth` all the same."""

    @property
    def broken(self) -> bool:
        """Whether it grows faster than its limit, be that known or new."""
        return bool(self.growth and self.growth.faults)

    @property
    def red(self) -> bool:
        return bool(self.growth and self.growth.red)

    @property
    def reports_no_count(self) -> bool:
        """Whether its solver was to give its own count, and never did."""
        return self.counted == "reported" and all(case.operations is None for case in self.cases)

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
        if first.max_exponent or any(record.count for record in cases):
            name, limit = first.sweep or "", first.max_exponent or 0
            found.append(Sweep(title(first), name, first.label, first.counted, limit, cases))
    found.sort(
        key=lambda sweep: (sweep.suite, sweep.name, sweep.solver, sweep.counted, sweep.limit)
    )
    fitted = list(map(_fitted, found))
    judged = {(sweep.suite, sweep.name) for sweep in fitted if sweep.limit and not sweep.doubt}
    return [
        sweep._replace(growth=None)
        if sweep.doubt and _is_excused(sweep, (sweep.suite, sweep.name) in judged)
        else sweep
        for sweep in fitted
    ]


def _sweep_key(case: Record) -> Hashable:
    return case.suite, case.manifest, case.sweep, case.label, case.counted, case.max_exponent


def _fitted(sweep: Sweep) -> Sweep:
    """A limit is judged only on the whole sweep, since a part of it may have another slope."""
    try:
        sweep, doubt = sweep._replace(fit=fit(sweep.cases)), None
    except DeclinedError as declined:
        doubt = f"not fitted: {'it reports no count' if sweep.reports_no_count else declined}"
    if not sweep.limit:
        return sweep
    # The latest record has the manifest and the known failure as they now are.
    latest = max(sweep.cases, key=lambda record: record.date)
    present, wanted = len(sweep.cases), latest.sweep_cases or 0
    if present < wanted:
        return sweep._replace(doubt=f"not judged: only {present} of its {wanted} cases ran")
    growth = _growth_record(sweep.cases, latest)
    if not sweep.fit:
        return sweep._replace(growth=growth, doubt=doubt)
    return _held_to_limit(sweep, sweep.fit, growth)


def _held_to_limit(sweep: Sweep, fit: Fit, growth: Record) -> Sweep:
    faults = classify_growth(fit.exponent, _remark(fit), sweep.limit)
    spread = max(case.count_spread for case in sweep.cases)
    if faults and spread and fit.curve and fit.curve.distance_at(sweep.limit) <= spread:
        doubt = f"not judged: its excess is within the {percent(spread)} of its unsteady counts"
        return sweep._replace(doubt=doubt)
    uncounted = sum(case.count is None for case in sweep.cases)
    if uncounted and not faults:
        doubt = f"not judged: {uncounted} of {len(sweep.cases)} cases have no count"
        return sweep._replace(growth=growth, doubt=doubt)
    if faults:
        growth = replace(growth.with_faults(faults), exponent=round(fit.exponent, 2))
    known = carried_over(growth, fit, sweep.limit)
    return sweep._replace(growth=replace(growth, known_failure=known))


def _remark(fit: Fit) -> str:
    interval = f"95% interval {fit.interval}"
    return f"the curve bends upward; {interval}" if fit.bends_upward else interval


def _is_excused(sweep: Sweep, judged_for_another: bool) -> bool:
    """Whether a limit that could not be checked leaves the run green."""
    uncounted = [case for case in sweep.cases if case.count is None]
    if sweep.growth and sweep.growth.known_failure:
        return True
    if uncounted and all(case.known for case in uncounted):
        return True
    # A yardstick or a guest with no counter is not the solver that the limit was written for.
    is_guest = "solver" in sweep.cases[0].overrides
    return sweep.reports_no_count and (judged_for_another or is_guest)


def _growth_record(cases: Sequence[Record], latest: Record) -> Record:
    digests = " ".join(sorted(str(record.digest) for record in cases if not record.run))
    return Record(
        suite=latest.suite,
        manifest=latest.manifest,
        instance=growth_name(latest),
        digest=hashlib.sha256(digests.encode()).hexdigest()[:16],
        solver=latest.solver,
        options=latest.options,
        counted=latest.counted,
        known_failure=latest.known_growth,
        faults=(),
    )
