"""Fitting the growth of each sweep, and checking any limit on it."""

import hashlib
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..core.classify import Faults, classify_growth
from ..core.grouping import grouped, suite_titles
from ..core.record import Counted, Record
from ..utils.text import percent
from .growth import DeclinedError, Fit, fit
from .known_failures import known_growth_for_fit

_DIGEST_LENGTH = 16


class Sweep(NamedTuple):
    """One solver's cases on a sweep, with their growth and any limit on it."""

    suite: str
    name: str
    solver: str
    counted: Counted
    limit: float
    """The highest exponent that the manifest allows, or 0 for no limit."""
    cases: Sequence[Record]
    fit: Fit | None = None
    """The fitted growth, or None if the sizes are too few or too close."""
    growth: Record | None = None
    """A record of whether the growth kept its limit, which is judged like a case's record.

    None if the sweep has no limit, or the limit is skipped.
    """
    doubt: str | None = None
    """Why the limit could not be judged.

    That is red unless the limit is skipped, in which case `growth` is None.
    """

    @property
    def broken(self) -> bool:
        """Whether the growth is above its limit, as a known or a new failure."""
        return bool(self.growth and self.growth.faults)

    @property
    def red(self) -> bool:
        """Whether the limit on growth is red."""
        return bool(self.growth and self.growth.red)

    @property
    def reports_no_count(self) -> bool:
        """Whether the solver was to report its operations, and did so on none of these formulas."""
        return self.counted == "reported" and all(case.operations is None for case in self.cases)

    @property
    def possible_sizes(self) -> list[str]:
        """The parameters of which any could be the size, if the manifest leaves that unclear."""
        return sorted({name for case in self.cases for name in case.possible_sizes})

    @property
    def rising_to(self) -> float | None:
        """The fit's `rising_to`, or None if there is no fit."""
        return self.fit.rising_to if self.fit else None

    @property
    def notable(self) -> bool:
        """Whether the summary shows this sweep even without the option -v."""
        if self.limit or self.rising_to:
            return True
        return self.fit is not None and self.counted != "reported"


def growth_name(case: Record) -> str:
    """Return the name of the limit on a case's sweep, as items and known failures have it."""
    return f"growth-of-{case.sweep}-within-{case.max_exponent:g}"


def sweeps(records: Sequence[Record]) -> list[Sweep]:
    """Return each solver's sweeps, fitted and checked against their limits.

    A sweep is left out if it has neither a limit nor any count.
    """
    fitted = [_fitted(sweep) for sweep in sorted(_unfitted_sweeps(records), key=_report_order)]
    judged = {
        (sweep.suite, case.instance)
        for sweep in fitted
        if sweep.limit and not sweep.doubt
        for case in sweep.cases
    }

    def skip_if_excused(sweep: Sweep) -> Sweep:
        judged_for_another = all((sweep.suite, case.instance) in judged for case in sweep.cases)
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
    """Return a copy of the sweep with its growth fitted, and checked against any limit.

    A limit is judged only if all the sweep's cases ran, since a part of it may grow at another
    rate.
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
    """Check the fitted growth against the sweep's limit.

    Return the sweep with the outcome in `growth`, or with a `doubt` that says why the limit could
    not be judged.
    """
    faults = _faults(fit, sweep.limit)
    spread = max(case.count_spread for case in sweep.cases)
    if faults and spread and fit.curve and fit.curve.largest_error_at(sweep.limit) <= spread:
        doubt = f"not judged: its excess is within the {percent(spread)} of its unsteady counts"
        return sweep._replace(doubt=doubt)
    uncounted = sum(case.count is None for case in sweep.cases)
    if uncounted and not faults:
        doubt = f"not judged: {uncounted} of {len(sweep.cases)} cases have no count"
        return sweep._replace(growth=growth, doubt=doubt)
    if sweep.possible_sizes and not faults and not _holds_whichever_is_the_size(sweep):
        doubt = f"not judged: it is unclear whether the size is {' or '.join(sweep.possible_sizes)}"
        return sweep._replace(growth=growth, doubt=doubt)
    if faults:
        growth = replace(growth.with_faults(faults), exponent=round(fit.exponent, 2))
    known = known_growth_for_fit(growth, fit, sweep.limit)
    return sweep._replace(growth=replace(growth, known_failure=known))


def _holds_whichever_is_the_size(sweep: Sweep) -> bool:
    """Return whether the limit would hold whichever of the possible sizes `grows` were to name.

    A parameter that gives too few sizes is passed over, but one must give a fit for every part.
    """
    fits_by_size = [list(_fits_if_size_is(name, sweep)) for name in sweep.possible_sizes]
    if any(fit and _faults(fit, sweep.limit) for fits in fits_by_size for fit in fits):
        return False
    return any(all(fits) for fits in fits_by_size)


def _fits_if_size_is(size: str, sweep: Sweep) -> Iterator[Fit | None]:
    """Yield the fit of each part into which `grows: size` would split the sweep, or else None."""
    others = [name for name in sweep.possible_sizes if name != size]

    def other_values(case: Record) -> Hashable:
        parameters = case.parameters or {}
        return tuple(parameters.get(name) for name in others)

    for part in grouped(sweep.cases, other_values).values():
        try:
            yield fit(part)
        except DeclinedError:
            yield None


def _faults(fit: Fit, limit: float) -> Faults:
    return classify_growth(fit.exponent, _remark(fit), limit, steepens=fit.steepens)


def _remark(fit: Fit) -> str:
    remarks = []
    if fit.bends_upward:
        remarks.append("the curve bends upward")
    if fit.bounds:
        remarks.append(f"95% interval {fit.interval}")
    if fit.has_few_sizes:
        remarks.append("this rests on only three sizes, so add more")
    return "; ".join(remarks)


def _is_excused(sweep: Sweep, *, judged_for_another: bool) -> bool:
    """Return whether a limit that could not be judged is skipped, and not red.

    `judged_for_another` is whether the limit on the same formulas was judged for another solver.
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
    """Return a record, with no faults yet, for the limit on the growth of `cases`.

    Its `digest` is a hash of all their formulas.
    """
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
