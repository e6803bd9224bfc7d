"""Fitting the growth of each sweep, and checking the exponent against the sweep's limit."""

import hashlib
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..core.classify import classify_growth
from ..core.grouping import grouped, suite_titles
from ..core.record import Counted, Record
from ..core.text import percent
from .growth import DeclinedError, Fit, fit
from .known_failures import known_growth_for_fit

_DIGEST_LENGTH = 16


class Sweep(NamedTuple):
    """One solver's growth over formulas that differ only in size and seed."""

    suite: str
    name: str
    solver: str
    counted: Counted
    limit: float
    """The highest exponent that the manifest allows, or 0 for no limit."""
    cases: Sequence[Record]
    fit: Fit | None = None
    """The fitted growth, or None if the counted sizes are too few or too close."""
    growth: Record | None = None
    """A record with the outcome of the limit, which is assessed like the record of a case.

    None if the sweep has no limit, or the limit is skipped.
    """
    doubt: str | None = None
    """Why the limit could not be judged. A sweep with both a `doubt` and a `growth` is red."""

    @property
    def broken(self) -> bool:
        """Whether the count grows faster than the limit allows, as a known or a new failure."""
        return bool(self.growth and self.growth.faults)

    @property
    def red(self) -> bool:
        """Whether the sweep's limit on growth fails the run."""
        return bool(self.growth and self.growth.red)

    @property
    def reports_no_count(self) -> bool:
        """Whether the solver was to report its own count, and did so in no case of the sweep."""
        return self.counted == "reported" and all(case.operations is None for case in self.cases)

    @property
    def rising_to(self) -> float | None:
        """The slope at the largest sizes if no single power fits the counts, and otherwise None."""
        return self.fit.rising_to if self.fit else None

    @property
    def notable(self) -> bool:
        """Whether a summary shows the sweep without -v."""
        if self.limit or self.rising_to:
            return True
        return self.fit is not None and self.counted != "reported"


def growth_name(case: Record) -> str:
    """Return the instance name of the growth limit of a case's sweep.

    The limit goes by this name in pytest's items and in known failures.
    """
    return f"growth-of-{case.sweep}-within-{case.max_exponent:g}"


def sweeps(records: Sequence[Record]) -> list[Sweep]:
    """Return each sweep among the records that has a limit or a count, with its growth fitted."""
    fitted = [_fitted(sweep) for sweep in sorted(_unfitted_sweeps(records), key=_report_order)]
    judged = {(sweep.suite, sweep.name) for sweep in fitted if sweep.limit and not sweep.doubt}

    def skip_if_excused(sweep: Sweep) -> Sweep:
        judged_for_another = (sweep.suite, sweep.name) in judged
        if sweep.doubt and _is_excused(sweep, judged_for_another=judged_for_another):
            return sweep._replace(growth=None)
        return sweep

    return [skip_if_excused(sweep) for sweep in fitted]


def _unfitted_sweeps(records: Sequence[Record]) -> Iterator[Sweep]:
    suite_title = suite_titles(records)
    in_sweeps = [record for record in records if record.sweep]
    for cases in grouped(in_sweeps, _sweep_key).values():
        first = cases[0]
        if first.max_exponent or any(case.count for case in cases):
            yield Sweep(
                suite=suite_title(first),
                name=first.sweep or "",
                solver=first.label,
                counted=first.counted,
                limit=first.max_exponent or 0,
                cases=cases,
            )


def _sweep_key(case: Record) -> Hashable:
    return case.suite, case.manifest, case.sweep, case.label, case.counted, case.max_exponent


def _report_order(sweep: Sweep) -> tuple[str, str, str, str, float]:
    return sweep.suite, sweep.name, sweep.solver, sweep.counted, sweep.limit


def _fitted(sweep: Sweep) -> Sweep:
    """Return the sweep with its fit, and with the outcome of any limit.

    A limit is judged only on the whole sweep, since a part of the sweep may have another slope.
    """
    doubt = None
    try:
        sweep = sweep._replace(fit=fit(sweep.cases))
    except DeclinedError as error:
        reason = "it reports no count" if sweep.reports_no_count else str(error)
        doubt = f"not fitted: {reason}"
    if not sweep.limit:
        return sweep

    # The latest record has the current state of the manifest and of the known failure.
    latest = max(sweep.cases, key=lambda record: record.date)
    present = len(sweep.cases)
    expected = latest.sweep_cases or 0
    if present < expected:
        return sweep._replace(doubt=f"not judged: only {present} of its {expected} cases ran")
    growth = _growth_record(sweep.cases, latest)
    if not sweep.fit:
        return sweep._replace(growth=growth, doubt=doubt)
    return _checked_against_limit(sweep, sweep.fit, growth)


def _checked_against_limit(sweep: Sweep, fit: Fit, growth: Record) -> Sweep:
    """Return the sweep with the outcome of its limit in `growth`, or with a `doubt`."""
    faults = classify_growth(fit.exponent, _remark(fit), sweep.limit)
    spread = max(case.count_spread for case in sweep.cases)
    if faults and spread and fit.curve and fit.curve.largest_error_at(sweep.limit) <= spread:
        doubt = f"not judged: its excess is within the {percent(spread)} of its unsteady counts"
        return sweep._replace(doubt=doubt)
    uncounted = sum(case.count is None for case in sweep.cases)
    if uncounted and not faults:
        doubt = f"not judged: {uncounted} of {len(sweep.cases)} cases have no count"
        return sweep._replace(growth=growth, doubt=doubt)
    if faults:
        growth = replace(growth.with_faults(faults), exponent=round(fit.exponent, 2))
    known = known_growth_for_fit(growth, fit, sweep.limit)
    return sweep._replace(growth=replace(growth, known_failure=known))


def _remark(fit: Fit) -> str:
    interval = f"95% interval {fit.interval}"
    return f"the curve bends upward; {interval}" if fit.bends_upward else interval


def _is_excused(sweep: Sweep, *, judged_for_another: bool) -> bool:
    """Return whether a limit that could not be checked is skipped, and does not fail the run.

    `judged_for_another` is whether the same sweep's limit was judged for some other solver.
    """
    if sweep.growth and sweep.growth.known_failure:
        return True
    uncounted = [case for case in sweep.cases if case.count is None]
    if uncounted and all(case.known for case in uncounted):
        return True
    # A solver with no counter, which runs only for comparison or by --sscover-solver, is not the
    # solver that the limit was written for.
    is_from_command_line = "solver" in sweep.cases[0].overrides
    return sweep.reports_no_count and (judged_for_another or is_from_command_line)


def _growth_record(cases: Sequence[Record], latest: Record) -> Record:
    """Return a record with no faults for a sweep's limit. Its digest covers all the formulas."""
    digests = sorted(str(record.digest) for record in cases if not record.run)
    sweep_digest = hashlib.sha256(" ".join(digests).encode()).hexdigest()
    return Record(
        suite=latest.suite,
        manifest=latest.manifest,
        instance=growth_name(latest),
        digest=sweep_digest[:_DIGEST_LENGTH],
        solver=latest.solver,
        options=latest.options,
        counted=latest.counted,
        known_failure=latest.known_growth,
        faults=(),
    )
