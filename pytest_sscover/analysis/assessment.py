"""The one place that says what is red in a set of records, and why.

`classify` has named each case's faults. `assess` holds the records against each other, fits the
growth of their sweeps, applies the gates on cost, and decides which failures are excused. It reads
nothing but the records, so they get the same verdict in pytest, in a merge of several jobs and in
the fuzzer.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ..core.grouping import in_order
from ..core.record import Reason, Record
from ..core.text import percent
from ..storage.merging import one_for_each_case, without_surplus_runs
from .baselines import Contest, contests
from .causes import Cause, causes
from .cross_check import contradictions, cross_checked
from .known_failures import departure, failure_to_record, is_known
from .sweeps import Sweep, sweeps


@dataclass(frozen=True)
class Assessment:
    """The verdict on a set of records."""

    records: Sequence[Record]
    """One for each case, in order, with `why_red` and the excuses filled in."""
    sweeps: Sequence[Sweep]
    contests: Sequence[Contest] = ()

    @property
    def on_trial(self) -> list[Record]:
        """The cases of today's solvers, without those of their twins."""
        return [record for record in self.records if not record.is_of_twin]

    @property
    def growth(self) -> list[Record]:
        """One record for each limit on growth that was judged, or should have been."""
        return [sweep.growth for sweep in self.sweeps if sweep.growth]

    @property
    def slowdowns(self) -> list[Record]:
        """One record for each limit on a slowdown."""
        limited = (c for c in self.contests if c.gate.max_slowdown is not None)
        return list(map(slowdown_record, limited))

    @property
    def red(self) -> list[Record]:
        """The cases, and the limits on growth and on slowdowns, that fail the run."""
        return [record for record in (*self.records, *self.growth, *self.slowdowns) if record.red]

    @property
    def causes(self) -> list[Cause]:
        """All that is red, with the cases that fail alike taken together."""
        limits = (Cause(record, ()) for record in (*self.growth, *self.slowdowns) if record.red)
        return [*causes(self.records), *limits]


def assess(records: Iterable[Record], evidence: Iterable[Record] = ()) -> Assessment:
    """Judge the records. Those in `evidence` may settle a formula, and are not judged."""
    records = list(records)
    standing = in_order(without_surplus_runs(one_for_each_case(records)))
    # A record that has been superseded still shows what is true of its formula.
    checked = cross_checked(standing, [*records, *evidence])
    disputes = contradictions(checked)
    cases = [_judged(record, disputes.get(record.key)) for record in checked]
    fitted = list(map(_with_judged_growth, sweeps(cases)))
    return Assessment(cases, fitted, list(contests(cases)))


def with_failures_recorded(assessment: Assessment) -> Assessment:
    """The verdict on the same records, once their failures have become the known ones."""
    known_growth = {
        case.key: failure_to_record(sweep.growth)
        for sweep in assessment.sweeps
        if sweep.growth
        for case in sweep.cases
    }
    return assess(
        replace(
            record,
            known_failure=failure_to_record(record),
            known_growth=known_growth.get(record.key, record.known_growth),
        )
        for record in assessment.records
    )


def slowdown_record(contest: Contest) -> Record:
    """The record that stands for a contest. Its failure can never be a known one."""
    first, gate, measurement = contest.cases[0], contest.gate, contest.measurement
    why_red: dict[Reason, str] = {}
    if contest.exceeded and measurement.ratio:
        cost = f"{measurement.ratio.text(decimals=3)} in {measurement.unit}"
        why_red["slowdown"] = f"{cost}, and the limit is {percent(gate.max_slowdown or 0)}"
    if contest.unchecked:
        why_red["unchecked"] = measurement.doubt or ""
    kind = "" if first.counted == "reported" else "-in-instructions"
    return Record(
        suite=first.suite,
        manifest=first.manifest,
        instance=f"cost{kind}-against-{gate.baseline}",
        solver=first.solver,
        options=first.options,
        faults=(),
        why_red=why_red,
    )


def _with_judged_growth(sweep: Sweep) -> Sweep:
    if not sweep.growth:
        return sweep
    if sweep.doubt:
        why_red: dict[Reason, str] = {"unchecked": f"growth {sweep.doubt}"}
        return sweep._replace(growth=replace(sweep.growth, why_red=why_red))
    return sweep._replace(growth=_judged(sweep.growth))


def _judged(record: Record, dispute: str | None = None) -> Record:
    allowed = bool(record.failures) and set(record.failures) <= set(record.allow)
    if allowed != record.allowed:
        record = replace(record, allowed=allowed)
    known = is_known(record)
    why_red = dict(_reasons(record, dispute, known=known))
    if (known, why_red) == (record.known, record.why_red):
        return record
    return replace(record, known=known, why_red=why_red)


def _reasons(record: Record, dispute: str | None, *, known: bool) -> Iterator[tuple[Reason, str]]:
    if record.is_of_twin and record.finished:
        return  # mending a bug must not fail the run
    for fault in record.failures:
        if not (known or fault in record.allow):
            yield fault, record.details.get(fault, "")
    if change := departure(record):
        yield "out-of-date", change
    if dispute:
        yield "contradiction", dispute
    if record.require_verified and record.unverified:
        yield "unverified", record.details.get("unverified", "nothing settles its verdict")
    if record.require_verified and record.own_proof == "unchecked":
        yield "unchecked", record.warning or "its proof was not checked"
